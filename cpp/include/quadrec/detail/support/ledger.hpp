// The final pieces and what each adds to the integral, for callers that report them.
#pragma once

#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

template <class Real>
class Ledger {
 public:
  struct Entry {
    Real low, high;
    Real value;  ///< its first part
    Real error;
  };

  SmallVector<Entry, 32> entries;
  bool pinched = false;     ///< some piece has closed in on a point inside the range
  bool incomplete = false;  ///< memory ran out

  void clear() {
    entries.truncate(0);
    pinched = incomplete = false;
  }
};

}  // namespace quadrec::detail
