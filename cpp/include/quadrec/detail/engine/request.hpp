// What is asked of the engine, and what it answers.
#pragma once

#include <cmath>
#include <span>
#include <type_traits>
#include <vector>

#include "quadrec/detail/engine/remedy.hpp"
#include "quadrec/detail/mesh/context.hpp"
#include "quadrec/detail/support/function_ref.hpp"
#include "quadrec/detail/support/ledger.hpp"
#include "quadrec/detail/support/packet.hpp"
#include "quadrec/options.hpp"
#include "quadrec/result.hpp"

namespace quadrec::detail {

/// Spent on looking for mass, if every sample is zero.
inline constexpr int usual_search_calls = 10'000;

/// Of an L1 norm: in a larger one, underflow cannot matter on any likely range.
template <class Real>
inline constexpr Real may_underflow = smallest<Real> / (epsilon<Real> * epsilon<Real>);

/// Is told the value so far and its error. False ends the run.
template <class Real>
using Reporter = FunctionRef<bool(Real, Real)>;

/// The one rule for success: the error is within the tolerance, or the value is zero to working precision,
/// which means that cancellation has left nothing that the rounding of `l1_norm` could not account for.
template <class Real>
bool is_success(Real size, Real error, Real tolerance, Real l1_norm) {
  constexpr Real most_rounding = 1024 * epsilon<Real>;  // leaves room for an f that rounds its own argument
  return math::isfinite(error) && (error <= tolerance || (size <= error && error <= most_rounding * l1_norm));
}

/// What one run of the engine is to reach, and how.
template <class Real>
struct Goal {
  Real abs_tol = 0;
  Real rel_tol = default_tolerance<Real>;
  Real unit = 1;                  ///< the scale to try first on a huge range
  std::span<const Real> hints{};  ///< points to sample, because something may be there
  int search_calls = usual_search_calls;
  Real resolution = 0;
  Policy policy{};
  /// On an infinite range, an integral far below `abs_tol` still gets about two digits, if they are cheap.
  /// Programs scale such tails up, and count on what QUADPACK happens to give them.
  bool sizes_up_faint_tails = false;
  Real l1_tol = 0;                 ///< a tolerance relative to the integral of |f|
  Ledger<Real>* ledger = nullptr;  ///< receives the final pieces
  const Reporter<Real>* progress = nullptr;
  std::int64_t most_calls = INT64_MAX;  ///< of this run, which leaves the rest of the budget to others
  const Tracer<Real>* trace = nullptr;  ///< is told of every step
  std::int64_t batch_size = 0;  ///< if above 1, samples are taken ahead, to fill batches to about this size

  /// The error that is allowed in a value of this size.
  [[nodiscard]] Real tolerance(Real size) const { return math::max(abs_tol, rel_tol * size); }
  [[nodiscard]] bool is_met(Real size, Real error, Real l1_norm) const {
    return is_success(size, error, tolerance(size), l1_norm);
  }
};

template <class Value, class Real>
struct Outcome : Result<Value, Real> {
  Real l1_norm = 0;  ///< the integral of |f|
};

template <class Value, class Real>
Outcome<Value, Real> refusal(Status status, Real where = not_a_number<Real>) {
  return {{filled_with<Value>(not_a_number<Real>), infinity<Real>, 0, status, where}};
}

template <class Real>
bool valid(const Goal<Real>& goal, const Budget& budget) {
  return goal.abs_tol >= 0 && goal.rel_tol >= 0 && goal.resolution >= 0 && goal.batch_size >= 0 &&
         budget.limit >= 0;
}

/// A caller's options, in the form that every language shares. The engine takes it as its goal.
template <class Real>
struct Request : Goal<Real> {
  Budget& budget;
  std::span<const Real> break_points;

  [[nodiscard]] Request with_tolerances(Real absolute, Real relative) const {
    Request other = *this;
    other.abs_tol = absolute;
    other.rel_tol = relative;
    other.sizes_up_faint_tails = false;  // the library knows what its own tolerances are for
    return other;
  }
  /// For a part of the job, which has a budget of its own and does not report to the caller.
  [[nodiscard]] Request for_a_part(Budget& own) const {
    Request part{*this, own, break_points};
    part.ledger = nullptr;
    part.progress = nullptr;
    return part;
  }
  /// The same for an integrand of another precision, which must be given its own `progress`.
  template <class Other>
  [[nodiscard]] Request<Other> in_precision(std::span<const Other> points) const {
    return {{.abs_tol = static_cast<Other>(this->abs_tol),
             .rel_tol = static_cast<Other>(this->rel_tol),
             .resolution = static_cast<Other>(this->resolution),
             .policy = this->policy,
             .sizes_up_faint_tails = this->sizes_up_faint_tails},
            budget,
            points};
  }
  void report(Real value, Real error) const {
    if (this->progress != nullptr && !budget.halted() && !(*this->progress)(value, error))
      budget.stop(Status::stopped);
  }
};

/// The one way from a caller's options to the engine. C++'s and C's name their fields alike.
template <class Real, class AnyOptions>
QUADREC_INLINE inline Request<Real> request_from(const AnyOptions& options, Budget& budget,
                                                 std::span<const Real> break_points) {
  return {{.abs_tol = static_cast<Real>(options.abs_tol),
           .rel_tol = static_cast<Real>(options.rel_tol),
           .resolution = static_cast<Real>(options.resolution),
           .policy = {.explore = static_cast<bool>(options.explore)},
           .sizes_up_faint_tails = true},
          budget,
          break_points};
}

template <class Real>
bool valid(const Request<Real>& request) {
  return valid(request, request.budget);
}

template <class Real>
QUADREC_COLD void list_panels(const Ledger<Real>& ledger, std::vector<quadrec::Panel<Real>>& panels) {
  panels.clear();
  for (const auto& entry : ledger.entries) {
    if (entry.low < entry.high) panels.push_back({entry.low, entry.high, entry.error, entry.points});
  }
  sort_by(panels.data(), panels.data() + panels.size(), [](const auto& panel) { return panel.left; });
}

/// Runs `compute(request)` with a fresh budget, and serves the options `progress` and `panels`.
template <template <class> class AnyOptions, class Real, class Compute>
QUADREC_INLINE inline auto with_request(const AnyOptions<Real>& options, Compute compute) {
  Budget budget{options.max_evaluations};
  Request<Real> request = request_from<Real>(options, budget, options.break_points);
  const auto tell = [&](Real value, Real error) {
    if (!options.progress(budget.used, value, error)) budget.stop(Status::stopped);
    return budget.halt != Status::stopped;
  };
  const Reporter<Real> reporter(tell);
  if (options.progress) request.progress = &reporter;
  if constexpr (requires { options.panels; }) {
    Ledger<Real> ledger;
    if (options.panels != nullptr) request.ledger = &ledger;
    if constexpr (std::is_void_v<decltype(compute(request))>) {
      compute(request);
      if (options.panels != nullptr) list_panels(ledger, *options.panels);
    } else {
      auto result = compute(request);
      if (options.panels != nullptr) list_panels(ledger, *options.panels);
      return result;
    }
  } else {
    return compute(request);
  }
}

/// The same for a function that knows only the Euclidean norm. The request is invalid if a list needs
/// another.
template <class Types, class Real, class Compute>
auto with_request_for(const Options<Real>& options, Compute compute) {
  return with_request(options, [&](Request<Real> request) {
    if (Types::is_a_list && options.norm != Norm::euclidean) request.rel_tol = not_a_number<Real>;
    return compute(request);
  });
}

}  // namespace quadrec::detail
