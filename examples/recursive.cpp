// The paper's algorithm from C++, on the integrand of paper_integrand.f.
#include <cstdio>
#include <quadrec/quadrec.hpp>

int main() {
  const auto peaks = [](double x) {
    return 1 / ((x - 0.3) * (x - 0.3) + 1e-4) + 1 / ((x - 0.9) * (x - 0.9) + 4e-4) - 6;
  };
  const auto r = quadrec::recursive(peaks, 0, 1, quadrec::GaussLegendre<double>(10), {.rel_tol = 1e-14});
  std::printf("%.13f in %lld calls, depth %d: %s\n", r.value, static_cast<long long>(r.evaluations), r.depth,
              r.message());
}
