#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <cstdint>

#include "quadrec/detail/support/real.hpp"
#include "quadrec/status.hpp"

namespace quadrec {

/// The best value found, and how far it can be trusted.
template <class Value, class Real = Value>
struct Result {
  Value value{};
  Real error = 0;  ///< estimate of |value - integral|
  std::int64_t evaluations = 0;
  Status status = Status::converged;
  Real where = detail::not_a_number<Real>;  ///< the x of the trouble; NaN if there is none

  [[nodiscard]] bool converged() const { return status == Status::converged; }
  [[nodiscard]] const char* message() const { return quadrec::message(status); }
};

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
