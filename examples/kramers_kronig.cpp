// Recovers a refractive index from a measured absorption spectrum.
#include <algorithm>
#include <cstdio>
#include <quadrec/quadrec.hpp>

#include "lorentz_oscillator.hpp"

int main() {
  const Measurement measured(400);
  const auto n = quadrec::spectrum_n_from_k(measured.energy, measured.k);
  double worst = 0;
  for (std::size_t i = 0; i < n.points.size(); ++i) {
    worst = std::max(worst, std::abs(n.points[i].value - refractive_index(measured.energy[i]).real()));
  }
  std::printf("%s; n is within %.4f of the exact curve\n", n.message(), worst);
}
