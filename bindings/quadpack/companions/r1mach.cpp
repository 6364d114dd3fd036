#include "quadpack/machine.hpp"
#include "quadpack/symbols.hpp"

namespace quadrec::quadpack {

F77_EXPORT float QUADPACK_SYMBOL(r1mach, R1MACH)(const Integer* i) { return machine_constant<float>(*i); }

}  // namespace quadrec::quadpack
