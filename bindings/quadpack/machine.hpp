#pragma once

#include <array>
#include <cstdint>
#include <limits>

namespace quadrec::quadpack {

/// Zero for a number outside 1..5.
template <class Number>
Number machine_constant(std::int64_t which) {
  constexpr double log10_of_two = 0.30102999566398120;
  using Limits = std::numeric_limits<Number>;
  constexpr std::array<Number, 5> all{Limits::min(), Limits::max(), Limits::epsilon() / 2, Limits::epsilon(),
                                      static_cast<Number>(log10_of_two)};
  return which >= 1 && which <= 5 ? all[static_cast<std::size_t>(which - 1)] : 0;
}

}  // namespace quadrec::quadpack
