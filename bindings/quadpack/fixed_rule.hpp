#pragma once

#include "quadpack/symbols.hpp"
#include "quadrec/detail/rules/kronrod_pair.hpp"

namespace quadrec::quadpack {

template <class Number>
void publish(const detail::PairSums<Number>& sums, Number* result, Number* abserr, Number* resabs,
             Number* resasc) {
  *result = sums.value;
  *abserr = sums.error;
  *resabs = sums.l1_norm;
  *resasc = sums.spread;
}

}  // namespace quadrec::quadpack
