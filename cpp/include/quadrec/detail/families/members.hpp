// The members of a family that have been drawn, each with its integral from the engine.
#pragma once

#include <algorithm>
#include <span>

#include "quadrec/detail/families/candidates.hpp"
#include "quadrec/detail/families/layer_hints.hpp"
#include "quadrec/detail/families/member_integral.hpp"

namespace quadrec::detail {

/// Fills y with f(x, p) at `count` points x.
template <class Value>
using Family = FunctionRef<void(const double* x, Value* y, int count, const double* p)>;

template <class Value>
class Members {
 public:
  struct Member {
    Value integral{};
    double error = 0;       ///< of that integral
    double allowed = 0;     ///< the error that a rule may make on it
    std::size_t hints = 0;  ///< how many there were when it was integrated
    bool fitted = false;
    bool is_zero = false;  ///< or so small that it underflows, which leaves nothing to fit
  };

  /// `report` is called after every few samples.
  Members(Family<Value> f, const RuleDomain& domain, const Request<double>& request,
          FunctionRef<void()> report)
      : f_(f),
        domain_(domain),
        request_(request),
        report_(report),
        stride_(domain.lower.size()),
        hints_(domain, request.break_points) {}

  [[nodiscard]] std::size_t size() const { return members_.size(); }
  Member& operator[](std::size_t i) { return members_[i]; }
  [[nodiscard]] const double* parameters(std::size_t i) const { return &parameters_[i * stride_]; }

  /// Yields zeros once the making has halted.
  void sample(const double* p, const double* x, Value* y, std::size_t count) const {
    auto at_p = [&](const double* points, Value* values, int n) { f_(points, values, n, p); };
    Sampler<double, Value>(at_p, request_.budget)(x, y, static_cast<int>(count));
    if (count > 0) report_();
  }

  /// Integrates the member at p, and keeps it as the last. One that is to be fitted needs `points`, which
  /// receives those where it has mass. If the member fails, so does the making, and `failure` tells how.
  bool add(const double* p, Abscissae* points = nullptr) {
    Budget& budget = request_.budget;
    if (budget.halted()) return false;
    const std::size_t hints = hints_.points().size();
    Outcome<Value, double> found = integrate(p, precision, hints_.points(), points);
    // Asked for more than it can reach, the engine may give up on a method that would have been good enough.
    // And a hint may lie where f is mere noise.
    if (!is_usable(found) && !budget.halted()) found = integrate(p, 1 / least_margin, {}, points);
    if (budget.halted()) return false;
    if (found.status == Status::only_zeros) zeros_ = math::min(zeros_ + 1, least_search_calls);
    if (!is_usable(found)) {
      failure = {as_one_number(found.value), found.error, 0,
                 found.converged() ? Status::round_off : found.status, found.where};
      budget.stop(failure.status);
    }
    Member member{found.value, found.error};
    member.hints = hints;
    member.is_zero = is_zero(found);
    member.allowed = math::max(tolerance_of(found.value, found.l1_norm, points != nullptr),
                               least_margin * found.error, member.is_zero ? may_underflow<double> : 0);
    double* place = parameters_.extend(stride_);
    if (place == nullptr || !members_.push(member)) return budget.stop(Status::out_of_memory), false;
    std::copy_n(p, stride_, place);
    return !budget.halted();
  }

  /// Whether later members have shown a layer where this one was not sampled.
  [[nodiscard]] bool is_stale(std::size_t i) const { return members_[i].hints < hints_.points().size(); }

  /// Lets the last member take the place of an earlier one with the same parameters.
  void replace_by_last(std::size_t i) {
    members_.back().fitted = members_[i].fitted;
    members_[i] = members_.back();
    members_.truncate(size() - 1);
    parameters_.truncate(size() * stride_);
  }

  Result<double> failure;
  /// Holds the members that are fitted from now on to the tolerance of one whose integral cancels.
  bool fits_as_if_cancelled = false;

 private:
  /// Of the tolerance: what the engine is asked for, so that its own errors hardly disturb the fit.
  static constexpr double precision = 1.0 / 64;
  /// A rule cannot be fitted or judged to less than so many times the error of a member's integral.
  static constexpr double least_margin = 8;
  static constexpr int least_search_calls = 200;  // about what an ordinary member costs

  [[nodiscard]] double tolerance_of(const Value& integral, double l1_norm, bool is_fitted) const {
    return tolerance_of_member(request_, is_fitted && fits_as_if_cancelled ? 0 : norm(integral),
                               math::max(l1_norm, norm(integral)));
  }

  static bool is_zero(const Outcome<Value, double>& found) { return found.l1_norm < may_underflow<double>; }

  // Noise is forgiven only as far as cancellation accounts for it.
  [[nodiscard]] bool is_usable(const Outcome<Value, double>& found) const {
    const double uncancelled = math::max(found.l1_norm, norm(found.value));
    return (found.converged() || found.status == Status::only_zeros || found.status == Status::round_off) &&
           least_margin * found.error <=
               math::max(request_.tolerance(uncancelled), is_zero(found) ? may_underflow<double> : 0);
  }

  Outcome<Value, double> integrate(const double* p, double share, std::span<const double> hints,
                                   Abscissae* points) {
    auto at_p = [&](const double* x, Value* y, int count) { f_(x, y, count, p); };
    const Sampler<double, Value> f(at_p, request_.budget);
    const auto look = [&](const Mesh<double, Value>& mesh) {
      if (request_.policy.explore && !hints_.learn_from(mesh)) request_.budget.stop(Status::out_of_memory);
      if (points == nullptr) return;
      const double l1_norm = mesh.totals().l1_norm;  // a large abs_tol must still leave some points
      const double negligible =
          share * math::min(tolerance_of(mesh.totals().value, l1_norm, true), l1_norm / 16);
      points->truncate(0);
      if (!add_points_of(mesh, f, negligible, *points)) request_.budget.stop(Status::out_of_memory);
    };
    const auto tell = [this](double /*value*/, double /*error*/) {
      return report_(), !request_.budget.halted();
    };
    const Reporter<double> reporter(tell);
    Request<double> part = request_.with_tolerances(share * request_.abs_tol, share * request_.rel_tol);
    part.l1_tol = deepest_cancellation * part.rel_tol;
    if (points != nullptr && fits_as_if_cancelled) part.rel_tol = part.l1_tol;
    part.hints = hints;
    if (part.progress != nullptr) part.progress = &reporter;
    // A family may vanish on whole faces of its box, and a full search of each such member would take the
    // budget.
    part.search_calls = math::max(request_.search_calls / (1 + zeros_ * zeros_), least_search_calls);
    return run_engine<double, Value>(f, domain_.a, domain_.b, part.break_points, part, {look});
  }

  Family<Value> f_;
  const RuleDomain& domain_;
  const Request<double>& request_;
  FunctionRef<void()> report_;
  std::size_t stride_;
  LayerHints hints_;
  SmallVector<Member, 0> members_;
  SmallVector<double, 0> parameters_;
  int zeros_ = 0;
};

}  // namespace quadrec::detail
