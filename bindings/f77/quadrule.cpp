#include <algorithm>
#include <array>
#include <atomic>
#include <cstdio>

#include "f77/symbols.hpp"
#include "quadrec/detail/rules/apply_rule.hpp"

namespace quadrec::f77 {
namespace {

// One mistake reaches QuadRule several times, and earns one line.
std::atomic<bool> already_reported{false};

const char* defect_of_rule() {
  if (F77_XW.n < 1 || F77_XW.n > XwBlock::capacity) return "is outside 1..100";
  const bool unset = std::all_of(F77_XW.w, F77_XW.w + F77_XW.n, [](double weight) { return weight == 0; });
  return unset ? "but its weights are all zero" : nullptr;
}

double refuse(const char* defect) {
  if (!already_reported.exchange(true)) {
    (void)std::fprintf(stderr, "quadrec: N = %lld in COMMON /XW/ %s: set N and call GAULEG before QUADRULE\n",
                       static_cast<long long>(F77_XW.n), defect);
  }
  ++F77_IP.raw_int;
  return detail::not_a_number<double>;
}

QUADREC_INLINE inline double apply(Function* fun, double left, double right, const double* nodes,
                                   const double* weights, Integer order) {
  auto f = [fun](double x) { return fun(&x); };
  return detail::apply_rule(f, left, right, nodes, weights, static_cast<int>(order));
}

QUADREC_NOINLINE double apply_with_care(Function* fun, double left, double right) {
  if (const char* defect = defect_of_rule()) return refuse(defect);
  already_reported = false;
  const auto nodes = std::to_array(F77_XW.x);
  const auto weights = std::to_array(F77_XW.w);
  return apply(fun, left, right, nodes.data(), weights.data(), F77_XW.n);
}

}  // namespace

Real F77_QUADRULE(Function* fun, const Real* left, const Real* right) {
  const double from = *left;
  const double to = *right;
  const Integer order = F77_XW.n;
  const bool routine = order >= 1 && order <= XwBlock::capacity && F77_XW.w[0] != 0 &&
                       !already_reported.load(std::memory_order_relaxed);
  if (routine) {
    const double sum = apply(fun, from, to, F77_XW.x, F77_XW.w, order);
    if (F77_XW.n == order) return sum;
    // An inner integral has loaded another rule into /XW/, which left the sum a mixture of the two.
  }
  return apply_with_care(fun, from, to);
}

}  // namespace quadrec::f77
