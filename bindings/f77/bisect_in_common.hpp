// Runs the core's bisection with its state mirrored in COMMON /IP/.
#pragma once

#include <algorithm>
#include <cstdint>

#include "f77/symbols.hpp"
#include "quadrec/detail/recursive/bisection.hpp"

namespace quadrec::f77 {

/// Bisections per call, after which the intervals left count as raw: sixteen times what the paper's
/// costliest integral takes.
inline constexpr std::int64_t max_bisections = std::int64_t{1} << 22;

/// The true state is private, because an integrand that calls QUADREC overwrites /IP/. It is published
/// before each use of the rule, so that an integrand sees what the paper's routine would show it.
class CommonQuadrature {
 public:
  static constexpr bool rule_is_out_of_line = true;

  explicit CommonQuadrature(Function* fun) : fun_(fun) {}

  double estimate(double left, double right, int level, detail::Tally<double>& tally) {
    publish(level, tally);
    const Integer published = F77_IP.raw_int;
    const double value = F77_QUADRULE(fun_, &left, &right);
    // An inner integral's raw intervals count too; its reset of RawInt does not erase ours.
    if (F77_IP.raw_int > published) foreign_raw_ += F77_IP.raw_int - published;
    return value;
  }

  bool can_afford_two() { return bisections_++ < max_bisections; }

  void publish(int level, const detail::Tally<double>& tally) const {
    F77_IP.result = tally.total;
    F77_IP.rec_cur = static_cast<Integer>(entry_level_ + level);
    F77_IP.raw_int = static_cast<Integer>(foreign_raw_ + tally.raw_intervals);
  }

 private:
  Function* fun_;
  std::int64_t entry_level_ = F77_IP.rec_cur;
  std::int64_t foreign_raw_ = F77_IP.raw_int;
  std::int64_t bisections_ = 0;
};

inline void bisect_in_common(Function* fun, double left, double right, double estimation, double abs_tol,
                             double rel_tol) {
  const double levels_left = static_cast<double>(F77_IP.rec_max) - static_cast<double>(F77_IP.rec_cur);
  const auto max_depth = static_cast<int>(std::clamp<double>(levels_left, 0, detail::deepest_level));
  CommonQuadrature quadrature(fun);
  detail::Bisection<double, CommonQuadrature> bisection(quadrature, {abs_tol, rel_tol, 1, max_depth},
                                                        F77_IP.result);
  quadrature.publish(0, bisection.refine(left, right, estimation));
}

}  // namespace quadrec::f77
