// The paper's algorithm through the Fortran 77 symbol, and inlined from C++, beside the Fortran reference.
#include <cstdio>
#include <quadrec/gauss_legendre.hpp>
#include <quadrec/recursive.hpp>

#include "timing.hpp"

// The paper's main program in paper_run.f90, built twice. The reference's copy has no trailing underscores.
extern "C" double paper_run_(const int* order);
extern "C" double paper_run(const int* order);

int main(int argc, char** argv) {
  static constexpr int orders[] = {6, 10, 24};
  for (const int& order : orders) {
    const auto name = std::to_string(order);
    timing::add(name + "/symbol", [&order] { return paper_run_(&order); });
    timing::add(name + "/reference", [&order] { return paper_run(&order); });
    timing::add(name + "/inlined", [rule = quadrec::GaussLegendre<double>(order)] {
      const auto f = [](double x) {
        return 1 / ((x - 0.3) * (x - 0.3) + 1e-8) + 1 / ((x - 0.9) * (x - 0.9) + 1e-8) - 6;
      };
      return quadrec::recursive(f, timing::opaque(0), timing::opaque(1), rule).value;
    });
  }
  const timing::Times times(argc, argv);
  std::puts(
      "| order | reference, ns | QUADREC over reference | `recursive` over reference |\n|---|---|---|---|");
  for (const int order : orders) {
    const auto name = std::to_string(order);
    const double reference = times[name + "/reference"];
    std::printf("| %d | %.0f | %.2f | %.2f |\n", order, reference, times[name + "/symbol"] / reference,
                times[name + "/inlined"] / reference);
  }
}
