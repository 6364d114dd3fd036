// Every sample of log f that one integral takes. None is taken twice, and each may show a mode.
#pragma once

#include <algorithm>

#include "quadrec/detail/engine/request.hpp"

namespace quadrec::detail {

template <class Real>
struct LogSample {
  Real x = not_a_number<Real>;
  Real log_f = -infinity<Real>;
  /// The logarithm of f times the distance from the nearest limit or zero. Unlike f, this peaks where the
  /// mass is, and not at an integrable singularity there. It is minus infinity wherever log f is not finite.
  Real height = -infinity<Real>;
  bool examined = false;  ///< as a possible peak
  bool scouts = false;    ///< it was taken to look for modes
};

template <class Real>
class LogSamples {
 public:
  using Sample = LogSample<Real>;

  LogSamples(const Sampler<Real, Real>& log_f, Real low, Real high, const Request<Real>& request)
      : a(low), b(high), log_f_(log_f), request_(request) {}

  const Real a, b;
  SmallVector<Sample, 64> all;  ///< in order of x up to the last `sort`, and then as they were taken

  [[nodiscard]] bool is_inside(Real x) const { return a < x && x < b; }
  [[nodiscard]] bool halted() const { return log_f_.halted(); }

  /// Takes no sample at a break point, outside the range or after a halt, and gives minus infinity there.
  Sample at(Real x) {
    const auto given = request_.break_points;
    return is_inside(x) && std::find(given.begin(), given.end(), x) == given.end() ? at_node(x) : Sample{x};
  }

  /// For an x that may be sampled.
  Sample at_node(Real x) {
    const Sample* known = std::lower_bound(all.begin(), all.begin() + sorted_, x,
                                           [](const Sample& one, Real place) { return one.x < place; });
    return known != all.begin() + sorted_ && known->x == x ? *known : take(x);
  }

  /// Marks the sample that was taken last, if it is this one.
  Sample scout(Sample one) {
    if (all.size() > sorted_ && all.back().x == one.x) all.back().scouts = true;
    return one;
  }

  void sort() {
    std::sort(all.begin(), all.end(), [](const Sample& p, const Sample& q) {
      return p.x < q.x || (p.x == q.x && p.examined && !q.examined);
    });
    const auto is_repeat = [](const Sample& p, const Sample& q) { return p.x == q.x; };
    all.truncate(sorted_ =
                     static_cast<std::size_t>(std::unique(all.begin(), all.end(), is_repeat) - all.begin()));
  }

  template <class Vector, class Element>
  void keep(Vector& vector, const Element& element) const {
    if (!vector.push(element)) request_.budget.stop(Status::out_of_memory);
  }

  Real log_mass = -infinity<Real>;  ///< roughly, of the heaviest mode so far
  bool reports = true;              ///< progress; the engine does so itself while it runs

 private:
  Sample take(Real x) {
    const Real log_f = log_f_(x);
    if (halted()) return {x};
    const Real distance = math::min(x - a, b - x, a < 0 && 0 < b ? math::abs(x) : infinity<Real>);
    const Real height = log_f + math::log(math::min(distance, largest<Real>));
    const Sample taken{x, log_f, height < infinity<Real> ? height : -infinity<Real>};
    keep(all, taken);
    if (reports && request_.budget.used % points_at(0) == 0) request_.report(log_mass, infinity<Real>);
    return taken;
  }

  const Sampler<Real, Real>& log_f_;
  const Request<Real>& request_;
  std::size_t sorted_ = 0;
};

}  // namespace quadrec::detail
