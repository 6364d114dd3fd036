// A program's integrand, as the engine samples it.
#pragma once

#include <algorithm>
#include <utility>

#include "quadpack/solve.hpp"
#include "quadrec/detail/engine/first_glance.hpp"

namespace quadrec::quadpack {

namespace math = detail::math;

template <class Real>
struct Integrand {
  Callback<Real> f;
  bool folded;
  mutable const detail::FirstGlance<Real>* glance = nullptr;  ///< whose samples are not yet paid for
  bool is_rough = false;  ///< so the original's first rule comes next, and gets those samples

  QUADREC_INLINE void operator()(const Real* x, Real* y, int count) const {
    if (glance != nullptr && is_rough) {
      std::copy_n(std::exchange(glance, nullptr)->samples(), count, y);
      if (x[count - 1] < x[0]) std::reverse(y, y + count);
    } else if (glance != nullptr && glance->recall(x, y, count)) {
      glance = nullptr;
    } else if (auto* const function = f.by_reference) {
      sample([function](Real copy) { return function(&copy); }, x, y, count);
    } else {
      sample([here = f](Real at) { return here.with_data(at, here.data); }, x, y, count);
    }
  }

 private:
  template <class Function>
  QUADREC_INLINE void sample(Function at, const Real* x, Real* y, int count) const {
    if (folded) {
      for (int i = 0; i < count; ++i) {
        const Real ahead = at(x[i]);
        y[i] = ahead + at(-x[i]);
      }
    } else {
      for (int i = 0; i < count; ++i) y[i] = at(x[i]);
    }
  }
};

}  // namespace quadrec::quadpack
