#include "linkage.hpp"
#include "quadrec/detail/poles/principal_values.hpp"
#include "quadrec/detail/weights/end_powers.hpp"
#include "quadrec/detail/weights/fourier.hpp"

namespace quadrec::detail {

QUADREC_WAVES(double);
QUADREC_END_POWERS(double);
QUADREC_POLES(double);

}  // namespace quadrec::detail
