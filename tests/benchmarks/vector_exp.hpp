// One integrand, a sum of eight bells, with glibc's scalar exp and with its vector exp.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

// glibc declares its vector functions only under -ffast-math. This one line asks for just exp.
#ifndef __clang__
extern "C" double exp(double) noexcept __attribute__((simd("notinbranch"), const));
#endif

inline constexpr int bell_count = 8;

inline double bell_exponent(double x, int k) { return -900 * (x - k / 7.0) * (x - k / 7.0); }

inline double bells(double x) {
  static double (*volatile scalar_exp)(double) = exp;  // or the compiler would vectorise this form too
  double sum = 0;
  for (int k = 0; k < bell_count; ++k) sum += scalar_exp(std::max(bell_exponent(x, k), -700.0));
  return sum;
}

inline void vector_bells(std::span<const double> x, std::span<double> y) {
  std::fill(y.begin(), y.end(), 0.0);
  for (int k = 0; k < bell_count; ++k) {
#pragma omp simd
    for (std::size_t i = 0; i < x.size(); ++i) y[i] += exp(std::max(bell_exponent(x[i], k), -700.0));
  }
}
