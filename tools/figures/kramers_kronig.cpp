// The example's refractive index beside the exact one.
#include <quadrec/kramers_kronig.hpp>

#include "chart.hpp"
#include "lorentz_oscillator.hpp"

int main() {
  using namespace figures;
  const Measurement measured(400);
  const auto n = quadrec::spectrum_n_from_k(measured.energy, measured.k);
  Points k, exact, recovered, errors, estimates;
  for (std::size_t i = 0; i < n.points.size(); ++i) {
    const double energy = measured.energy[i];
    k.emplace_back(energy, measured.k[i]);
    exact.emplace_back(energy, refractive_index(energy).real());
    if (energy > 1.5 || i % 8 == 0) recovered.emplace_back(energy, n.points[i].value);
    errors.emplace_back(energy, std::max(std::abs(n.points[i].value - exact.back().second), 1e-6));
    estimates.emplace_back(energy, n.points[i].error);
  }
  const Axis energies{"photon energy, eV", {0, 1, 2, 3, 4, 5, 6}};
  Figure figure;
  figure.chart("A Lorentz oscillator, from 400 values of k", energies,
               {"n and k", {0, 0.5, 1, 1.5, 2, 2.5, 3}});
  figure.line(k, grey);
  figure.line(exact, blue);
  figure.dots(recovered, orange, 2);
  figure.note(4, 2.7, "k, given", grey);
  figure.note(4, 2.4, "n, exact", blue);
  figure.note(4, 2.1, "n, recovered", orange);
  figure.chart("", energies, {"error in n", {1e-6, 1e-4, 1e-2, 1}, true}, 130);
  figure.line(errors, orange);
  figure.line(estimates, grey);
  figure.note(4, 0.3, "reported", grey);
  figure.note(4, 0.04, "actual", orange);
  return figure.save("kramers_kronig.svg") ? 0 : 1;
}
