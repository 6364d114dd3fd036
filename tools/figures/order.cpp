// The paper's lost figure: calls and depth against the order of the rule.
#include <quadrec/optimal_order.hpp>

#include "chart.hpp"
#include "paper/experiments.hpp"

int main() {
  using namespace figures;
  const auto scan = quadrec::optimal_order(paper::two_peaks(1e-9, 4e-9).f, 0, 1, {.rel_tol = 1e-10});
  Points calls;
  Points depths;
  for (const auto& [order, result] : scan.trials) {
    calls.emplace_back(order, result.evaluations);
    depths.emplace_back(order, result.depth);
  }
  const auto best = calls[scan.best_order - 2];
  const Axis orders{"Gauss points", {0, 5, 10, 15, 20, 25, 30, 35, 40}};

  Figure figure;
  figure.chart("Two peaks, widths 1e-9 and 4e-9, relative tolerance 1e-10", orders,
               {"calls", {1000, 2000, 5000, 10000, 20000}, true});
  figure.line(calls, blue);
  figure.dots(calls, blue);
  figure.dots({best}, orange, 5);
  figure.note(best.first, 1170,
              std::to_string(std::lround(best.second)) + " calls at order " + std::to_string(scan.best_order),
              orange, "middle");
  figure.chart("", orders, {"deepest level", {10, 15, 20, 25}}, 130);
  figure.line(depths, blue);
  figure.dots(depths, blue);
  return figure.save("order.svg") ? 0 : 1;
}
