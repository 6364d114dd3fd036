#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "quadrec/detail/support/real.hpp"
#include "quadrec/status.hpp"

namespace quadrec {

namespace detail {
template <class Value>
inline constexpr bool has_components = false;
template <class T, std::size_t N>
inline constexpr bool has_components<std::array<T, N>> = true;
template <class T>
inline constexpr bool has_components<std::vector<T>> = true;
}  // namespace detail

/// The best value found, and how far it can be trusted.
template <class Value, class Real = Value>
struct Result {
  Value value{};                            ///< the integral; after a failure, the best value found, or NaN
  Real error = 0;                           ///< estimate of |value - integral|
  std::int64_t evaluations = 0;             ///< the calls of f
  Status status = Status::converged;        ///< how the run ended
  Real where = detail::not_a_number<Real>;  ///< the x of the trouble; NaN if there is none

  /// @return whether the tolerance was met, or the integral is zero to working precision.
  [[nodiscard]] bool converged() const { return status == Status::converged; }
  /// @return a sentence about `status`, in static storage.
  [[nodiscard]] const char* message() const { return quadrec::message(status); }
};

/// The result for an array or a vector, which adds the error of each component.
template <class Value, class Real>
requires detail::has_components<Value>
struct Result<Value, Real> {
  Value value{};                            ///< the integral of each component
  Real error = 0;                           ///< of the Euclidean norm
  std::int64_t evaluations = 0;             ///< the calls of f
  Status status = Status::converged;        ///< how the run ended
  Real where = detail::not_a_number<Real>;  ///< the x of the trouble; NaN if there is none
  Value errors{};                           ///< of each number in `value`

  /// @return whether the tolerance was met, in the norm that the options name.
  [[nodiscard]] bool converged() const { return status == Status::converged; }
  /// @return a sentence about `status`, in static storage.
  [[nodiscard]] const char* message() const { return quadrec::message(status); }
};

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
