#include <array>
#include <limits>

#include "quadpack/symbols.hpp"

namespace quadrec::quadpack {

F77_EXPORT Integer QUADPACK_SYMBOL(i1mach, I1MACH)(const Integer* i) {
  using Whole = std::numeric_limits<Integer>;
  using Single = std::numeric_limits<float>;
  using Double = std::numeric_limits<double>;
  // The units for input, output, punch and errors come first.
  constexpr std::array<Integer, 16> all{5,
                                        6,
                                        7,
                                        0,
                                        Whole::digits + 1,
                                        sizeof(Integer),
                                        2,
                                        Whole::digits,
                                        Whole::max(),
                                        2,
                                        Single::digits,
                                        Single::min_exponent,
                                        Single::max_exponent,
                                        Double::digits,
                                        Double::min_exponent,
                                        Double::max_exponent};
  return *i >= 1 && *i <= 16 ? all[static_cast<std::size_t>(*i - 1)] : 0;
}

}  // namespace quadrec::quadpack
