#pragma once

#include <cmath>
#include <random>

/// Seeded numbers that are the same under every standard library. Draw one in each statement, since compilers
/// differ in the order of a call's arguments.
class Uniform {
 public:
  explicit Uniform(unsigned seed) : engine_(seed) {}

  double operator()(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) / 0x1p53;
  }
  double decades(double low, double high) { return std::pow(10.0, (*this)(low, high)); }

 private:
  std::mt19937_64 engine_;
};
