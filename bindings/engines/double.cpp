#include "linkage.hpp"
#include "quadrec/detail/engine/front_end.hpp"

namespace quadrec::detail {

QUADREC_ENGINE(double, double);
template void estimate_first_panel(Panel<double, double>&, const double*);

}  // namespace quadrec::detail
