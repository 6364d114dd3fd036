// Numbers that pass for random, and are the same in every run.
#pragma once

#include <cstdint>

#include "quadrec/detail/support/real.hpp"

namespace quadrec::detail {

/// A fraction in 64 bits, as a number strictly between 0 and 1.
template <class Real>
Real share_of(std::uint64_t fraction) {
  constexpr int bits = math::min(digits<Real> - 1, 52);
  return (static_cast<Real>(fraction >> (64 - bits)) + Real(0.5)) /
         static_cast<Real>(std::uint64_t{1} << bits);
}

/// Mixes the bits of a seed, so that neighbouring seeds give unrelated results.
constexpr std::uint64_t scrambled(std::uint64_t seed) {
  constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;
  std::uint64_t bits = (seed + 1) * golden;
  for (int round = 0; round < 3; ++round) bits = (bits ^ bits >> 31U) * golden;
  return bits;
}

}  // namespace quadrec::detail
