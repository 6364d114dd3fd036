// The final pieces and what each adds to the integral, for callers that report them.
#pragma once

#include <algorithm>

#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

template <class Real>
class Ledger {
 public:
  struct Entry {
    Real low, high;
    Real value;  ///< its first part
    Real error;
    int points = 0;  ///< of its rule, if it is a panel
  };

  SmallVector<Entry, 32> entries;
  bool pinched = false;     ///< some piece has closed in on a point inside the range
  bool incomplete = false;  ///< memory ran out

  void add_to_worst(Real amount) {
    const auto lesser = [](const Entry& a, const Entry& b) { return a.error < b.error; };
    if (!entries.empty()) std::max_element(entries.begin(), entries.end(), lesser)->value += amount;
  }

  void clear() {
    entries.truncate(0);
    pinched = incomplete = false;
  }
};

}  // namespace quadrec::detail
