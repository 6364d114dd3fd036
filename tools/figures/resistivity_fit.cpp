// The example's fit, and its tailored rule. The argument names the file that the example wrote.
#include "chart.hpp"

namespace {

/// The example's integrand, as a fraction of its largest value.
figures::Points shape_of_member(double z, double n) {
  figures::Points points;
  double top = 0;
  for (int i = 1; i <= 400; ++i) {
    const double u = i / 400.0;
    points.emplace_back(u, std::pow(u, n) / std::pow(std::sinh(z * u / 2), 2));
    top = std::fmax(top, points.back().second);
  }
  for (auto& point : points) point.second /= top;
  return points;
}

}  // namespace

int main(int count, char** arguments) {
  using namespace figures;
  if (count != 2) return 1;
  std::ifstream table(arguments[1]);
  int rows = 0;
  table >> rows;
  Points data, guess, fit, nodes;
  for (double t = 0, rho = 0, first = 0, last = 0; rows-- > 0 && table >> t >> rho >> first >> last;) {
    data.emplace_back(t, rho);
    guess.emplace_back(t, first);
    fit.emplace_back(t, last);
  }
  for (double u = 0; table >> u;) nodes.emplace_back(u, 0);
  if (nodes.empty()) return 1;

  Figure figure;
  figure.chart("A fit of the Bloch-Grüneisen law, with an integral at each point",
               {"temperature, K", {10, 30, 100, 300}, true}, {"resistivity", {0.01, 0.1, 1, 10}, true});
  figure.line(guess, grey);
  figure.dots(data, orange, 2.5);
  figure.line(fit, blue);
  figure.note(11, 0.1 * 1.3, "first guess", grey);
  figure.note(105, 0.2, "made-up data", orange);
  figure.note(105, 0.13, "fit", blue);

  figure.chart("One rule of " + std::to_string(nodes.size()) +
                   " nodes serves z from 0.5 to 45, and n from 3 (grey) to 5.5 (blue)",
               {"u = x / z", {0, 0.2, 0.4, 0.6, 0.8, 1}}, {"integrand, over its largest", {0, 0.5, 1}}, 160);
  for (const double z : {0.5, 8.0, 20.0, 45.0}) {
    figure.line(shape_of_member(z, 3), grey, 1);
    figure.line(shape_of_member(z, 5.5), blue, 1);
  }
  figure.dots(nodes, orange);
  return figure.save("resistivity_fit.svg") ? 0 : 1;
}
