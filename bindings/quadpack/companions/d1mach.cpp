#include "quadpack/machine.hpp"
#include "quadpack/symbols.hpp"

namespace quadrec::quadpack {

F77_EXPORT double QUADPACK_SYMBOL(d1mach, D1MACH)(const Integer* i) { return machine_constant<double>(*i); }

}  // namespace quadrec::quadpack
