// Shares one tolerance among the components of a vector that are integrated apart, and joins their results.
#pragma once

#include <span>

#include "quadrec/detail/engine/request.hpp"

namespace quadrec::detail {

/// Where the integrals of a vector go.
template <class Real>
struct Components {
  std::span<Real> values;
  Real* errors = nullptr;  ///< as many, if they are wanted
  bool each = false;       ///< the tolerance is for each one, not for their Euclidean norm
};

template <class Real>
class ComponentSum {
 public:
  ComponentSum(const Request<Real>& request, std::size_t count, bool each)
      : request_(request), count_(count), each_(each) {}

  /// What to ask of the next component, if the norm of them all is at least `size`.
  [[nodiscard]] Request<Real> share(Real size = 0) const {
    if (each_ || count_ == 1) return request_;
    const Real part = 1 / (2 * math::sqrt(static_cast<Real>(count_)));
    return request_.with_tolerances(part * request_.tolerance(math::max(whole_.value, size)),
                                    request_.rel_tol / 2);
  }

  [[nodiscard]] bool saw_life() const { return saw_life_; }

  void add(const Result<Real>& part, Real l1_norm) {
    whole_.value = math::hypot(whole_.value, part.value);
    whole_.error = math::hypot(whole_.error, part.error);
    l1_norm_ += l1_norm;
    if (part.status == Status::only_zeros) return;
    saw_life_ = true;
    if (!part.converged() && !(part.error < worst_.error)) worst_ = part;
  }

  /// Its value is the norm.
  [[nodiscard]] Result<Real> result() const {
    Result<Real> whole = whole_;
    const bool met = request_.is_met(whole.value, whole.error, l1_norm_);
    // A component that could get no better may be good enough beside the others.
    const bool forgiven = !each_ && count_ > 1 && met &&
                          (worst_.status == Status::round_off || worst_.status == Status::budget_spent) &&
                          request_.resolution == 0;
    if (!forgiven) whole.status = worst_.status, whole.where = worst_.where;
    if (!saw_life_ && count_ > 0) whole.status = Status::only_zeros;
    if (request_.budget.halt == Status::stopped) whole.status = Status::stopped;
    whole.evaluations = request_.budget.used;
    return whole;
  }

 private:
  const Request<Real>& request_;
  std::size_t count_;
  bool each_;
  Result<Real> whole_, worst_;
  Real l1_norm_ = 0;
  bool saw_life_ = false;
};

}  // namespace quadrec::detail
