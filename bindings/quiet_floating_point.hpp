#pragma once

#include <cfenv>

namespace quadrec::binding {

/// Probing meets overflow and 0/0 by design. While one of these lives nothing traps, and afterwards the
/// flags are as they were, so that a clean Fortran program prints no note at STOP.
class QuietFloatingPoint {
 public:
  QuietFloatingPoint() { (void)std::feholdexcept(&saved_); }
  ~QuietFloatingPoint() { (void)std::fesetenv(&saved_); }
  QuietFloatingPoint(const QuietFloatingPoint&) = delete;
  QuietFloatingPoint& operator=(const QuietFloatingPoint&) = delete;

 private:
  std::fenv_t saved_{};
};

}  // namespace quadrec::binding
