#pragma once

#include <cfenv>

#if defined(__x86_64__) && defined(__GNUC__)
#include <xmmintrin.h>

#include <cstdint>
#endif

namespace quadrec::binding {

/// Probing meets overflow and 0/0 by design. While one of these lives nothing traps, and afterwards the
/// flags are as they were, so that a clean Fortran program prints no note at STOP.
class QuietFloatingPoint {
 public:
  QuietFloatingPoint(const QuietFloatingPoint&) = delete;
  QuietFloatingPoint& operator=(const QuietFloatingPoint&) = delete;

#if defined(__x86_64__) && defined(__GNUC__)
  // By hand, because MinGW's feholdexcept forgets SSE, and because saving the x87 unit costs more than a
  // cheap integral. That is needed only if it traps or has flags to keep.
  QuietFloatingPoint() {
    std::uint16_t control = 0;
    __asm__ volatile("fnstcw %0" : "=m"(control));
    x87_in_use_ = (control & x87_exceptions) != x87_exceptions || x87_flags() != 0;
    if (x87_in_use_) (void)std::feholdexcept(&saved_);
    if (x87_in_use_ || (sse_ & sse_masks) != sse_masks) _mm_setcsr(sse_ | sse_masks);
  }

  ~QuietFloatingPoint() {
    if (x87_in_use_) {
      (void)std::fesetenv(&saved_);
    } else if (x87_flags() != 0) {
      __asm__ volatile("fnclex");
    }
    if (_mm_getcsr() != sse_) _mm_setcsr(sse_);
  }

 private:
  static constexpr unsigned x87_exceptions = 0x3F;
  static constexpr unsigned sse_masks = 0x1F80;

  static unsigned x87_flags() {
    std::uint16_t status = 0;
    __asm__ volatile("fnstsw %0" : "=a"(status));
    return status & x87_exceptions;
  }

  unsigned sse_ = _mm_getcsr();
  bool x87_in_use_ = false;
#else
  QuietFloatingPoint() { (void)std::feholdexcept(&saved_); }
  ~QuietFloatingPoint() { (void)std::fesetenv(&saved_); }

 private:
#endif
  std::fenv_t saved_{};
};

}  // namespace quadrec::binding
