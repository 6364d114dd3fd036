#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <cstdint>
#include <functional>
#include <vector>

#include "quadrec/detail/support/real.hpp"

namespace quadrec {

/// One part of the final mesh.
template <class Real = double>
struct Panel {
  Real left;   ///< the lower end, whatever the order of the limits
  Real right;  ///< the upper end
  Real error;  ///< this part's share of the error
  int points;  ///< 21, 43 or 87; 0 for an extrapolated end, or the sliver around a located feature
};

namespace detail {
inline constexpr std::int64_t default_budget = 1'000'000;
inline constexpr std::int64_t default_nested_budget = 100'000'000;
}  // namespace detail

/// What the tolerance applies to, if the integrand has several components.
enum class Norm {
  euclidean = 0,  ///< the vector of all components, so a small one may have no correct digit
  each = 1,  ///< each component; for `integrate`, `integrate_batch`, `Integrator` and the vector functions
};

/// Is told the calls so far, the value and its error. The value of several components is their norm.
/// Returning false stops the run.
template <class Real = double>
using Monitor = std::function<bool(std::int64_t calls, Real value, Real error)>;

/// What to ask of an integral in one dimension. Success means error <= max(abs_tol, rel_tol |value|), or a
/// value that is zero to working precision. Threads may share one, unless `panels` is set or `progress` keeps
/// state.
template <class Real = double>
struct Options {
  Real abs_tol = 0;  ///< the absolute error that is enough
  /// The relative error that is enough: 1e-10 in double, and about two thirds of the digits in other types.
  Real rel_tol = detail::default_tolerance<Real>;
  std::int64_t max_evaluations = detail::default_budget;  ///< a hard cap on the calls of f
  std::vector<Real> break_points{};  ///< in any order; f is never evaluated at one; those outside are ignored
  std::vector<Panel<Real>>* panels = nullptr;  ///< if set, receives the final mesh, from left to right
  Real resolution = 0;  ///< if positive, samples are no further apart, so no feature this wide is missed
  bool explore = true;  ///< if false, takes only the samples that the value needs, and all zeros is a success
  Norm norm = Norm::euclidean;  ///< what the tolerance applies to
  Monitor<Real> progress{};     ///< if set, is called every few dozen samples, and may stop the run
  /// For `integrate_batch` only. If above 1, points that may soon be needed are sampled ahead, so that there
  /// are fewer batches, of up to about this size. The value and the error stay the same.
  std::int64_t batch_size = 0;
};

/// What to ask of an integral in several dimensions. Success means the same as for `Options`.
template <class Real = double>
struct NestedOptions {
  Real abs_tol = 0;                                ///< the absolute error that is enough
  Real rel_tol = detail::default_tolerance<Real>;  ///< the relative one, with the default of `Options`
  std::int64_t max_evaluations = detail::default_nested_budget;  ///< a hard cap, for all levels together
  std::vector<Real> break_points{};                              ///< in the outermost variable
  Real resolution = 0;                                           ///< as in `Options`, along every axis
  bool explore = true;       ///< if false, takes only the samples that the value needs
  Monitor<Real> progress{};  ///< if set, is told of the run, and may stop it
};

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
