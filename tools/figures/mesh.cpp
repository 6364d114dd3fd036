// Where `integrate` samples an integrand with a singular end, a jump, a cusp and a narrow peak.
#include <quadrec/integrate.hpp>

#include "chart.hpp"

int main() {
  using namespace figures;
  const auto f = [](double x) {
    const double from_peak = (x - 0.83) / 2e-4;
    return 0.2 / std::sqrt(x) + (x > 0.29 ? 1 : 0) + 2 * std::sqrt(std::abs(x - 0.57)) +
           2.5 / (1 + from_peak * from_peak);
  };
  std::vector<double> samples;
  std::vector<quadrec::Panel<double>> panels;
  const auto r =
      quadrec::integrate([&](double x) { return samples.push_back(x), f(x); }, 0, 1, {.panels = &panels});

  const Axis x_axis{"x", {0, 0.2, 0.4, 0.6, 0.8, 1}};
  Figure figure;
  figure.chart("The integrand, and the edges of the " + std::to_string(panels.size()) + " final pieces",
               x_axis, {"f(x)", {0, 2, 4, 6}}, 180);
  for (const auto& panel : panels) figure.line({{panel.right, 0}, {panel.right, 6}}, orange, 0.8);
  Points curve;
  for (int i = 4; i <= 2000; ++i) curve.emplace_back(i / 2000.0, f(i / 2000.0));
  figure.line(curve, blue);

  figure.chart("The " + std::to_string(r.evaluations) + " samples, in the order taken", x_axis,
               {"call", {0, 200, 400, 600, 800, 1000}}, 260);
  Points calls;
  for (const double x : samples) calls.emplace_back(x, calls.size());
  figure.dots(calls, blue, 1.3);
  return r.converged() && figure.save("mesh.svg") ? 0 : 1;
}
