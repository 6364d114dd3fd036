#include <algorithm>
#include <array>
#include <atomic>
#include <cstdio>

#include "f77/symbols.hpp"
#include "quadrec/detail/apply_rule.hpp"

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

[[gnu::noinline]] double apply_private_copy(Function* fun, double left, double right) {
  if (const char* defect = defect_of_rule()) return refuse(defect);
  const auto nodes = std::to_array(F77_XW.x);
  const auto weights = std::to_array(F77_XW.w);
  auto f = [fun](double x) { return fun(&x); };
  return detail::apply_rule(f, left, right, nodes.data(), weights.data(), static_cast<int>(F77_XW.n));
}

}  // namespace

Real F77_QUADRULE(Function* fun, const Real* left, const Real* right) {
  if (const char* defect = defect_of_rule()) return refuse(defect);
  if (already_reported.load(std::memory_order_relaxed)) already_reported = false;

  const double from = *left;
  const double to = *right;
  const Integer order = F77_XW.n;
  Integer order_changes = 0;
  auto f = [fun, order, &order_changes](double x) {
    const double value = fun(&x);
    order_changes |= F77_XW.n ^ order;
    return value;
  };
  const double sum = detail::apply_rule(f, from, to, F77_XW.x, F77_XW.w, static_cast<int>(order));
  // An inner integral that loaded another rule into /XW/ has left the sum a mixture of the two.
  return order_changes == 0 ? sum : apply_private_copy(fun, from, to);
}

}  // namespace quadrec::f77
