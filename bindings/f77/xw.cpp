#include "f77/symbols.hpp"

namespace quadrec::f77 {

// Weak, so that it yields to the program's own COMMON or BLOCK DATA.
[[gnu::weak, gnu::aligned(common_alignment)]] XwBlock F77_XW{};

}  // namespace quadrec::f77
