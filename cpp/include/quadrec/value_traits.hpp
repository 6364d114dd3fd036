// Lets an integrand return a type of the user's own.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

namespace quadrec {

/// Lets an integrand return a type T of your own that is a fixed number of reals. Specialise it with `static
/// std::array<Real, N> parts(const T&)` and `static T from_parts(const std::array<Real, N>&)`.
template <class T>
struct ValueTraits {};

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
