// The Fourier coefficients of one line of a periodic f. The trapezoid rule on n nodes errs by those of
// frequency n.
#pragma once

#include <algorithm>
#include <span>

#include "quadrec/detail/support/real.hpp"

namespace quadrec::detail {

/// The discrete Fourier transform, in place, of a power of two of complex numbers.
template <class Real>
void fourier_transform(std::span<Real> real, std::span<Real> imaginary) {
  const std::size_t count = real.size();
  for (std::size_t i = 1, mirrored = 0; i < count; ++i) {
    for (std::size_t bit = count / 2; ((mirrored ^= bit) & bit) == 0;) bit /= 2;
    if (i < mirrored) std::swap(real[i], real[mirrored]), std::swap(imaginary[i], imaginary[mirrored]);
  }
  for (std::size_t half = 1; half < count; half *= 2) {
    for (std::size_t j = 0; j < half; ++j) {
      const Real angle = pi<Real> * static_cast<Real>(j) / static_cast<Real>(half);
      const Real cosine = math::cos(angle), sine = math::sin(angle);
      for (std::size_t i = j; i < count; i += 2 * half) {
        const Real a = cosine * real[i + half] + sine * imaginary[i + half];
        const Real b = cosine * imaginary[i + half] - sine * real[i + half];
        real[i + half] = real[i] - a, imaginary[i + half] = imaginary[i] - b;
        real[i] += a, imaginary[i] += b;
      }
    }
  }
}

/// For each frequency up to half the samples, the amplitude of the largest wave of that or any higher one, in
/// the Euclidean norm of the components. `samples` holds the components of one node after another, and `room`
/// two numbers for each node.
template <class Real>
void envelope_of_waves(std::span<const Real> samples, std::size_t components, Real* room,
                       std::span<Real> envelope) {
  const std::size_t count = samples.size() / components;
  const std::span real(room, count), imaginary(room + count, count);
  std::fill(envelope.begin(), envelope.end(), Real(0));
  for (std::size_t c = 0; c < components; ++c) {
    for (std::size_t i = 0; i < count; ++i)
      real[i] = samples[i * components + c] / static_cast<Real>(count), imaginary[i] = 0;
    fourier_transform(real, imaginary);
    for (std::size_t m = 1; m <= count / 2; ++m)
      envelope[m] = math::hypot(envelope[m], 2 * real[m], 2 * imaginary[m]);
  }
  // The highest is seen in one phase only, so its neighbour speaks for it too, as it does for all beyond.
  std::fill(envelope.begin() + count / 2, envelope.end(),
            math::max(envelope[count / 2] / 2, envelope[count / 2 - 1]));
  for (std::size_t m = count / 2; m-- > 0;) envelope[m] = math::max(envelope[m], envelope[m + 1]);
}

}  // namespace quadrec::detail
