// A singular integrand on an infinite range, with no hints. The integral is sqrt(pi).
#include <cmath>
#include <cstdio>
#include <quadrec/quadrec.hpp>

int main() {
  const auto r = quadrec::integrate([](double x) { return std::exp(-x) / std::sqrt(x); }, 0, INFINITY);
  std::printf("%.10f +- %.0e in %lld calls: %s\n", r.value, r.error, static_cast<long long>(r.evaluations),
              r.message());
}
