// Chooses points in the box of a family's parameters. A fitted rule errs most on the faces of the box, so the
// draws crowd there.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "quadrec/detail/support/scrambled.hpp"

namespace quadrec::detail {

class ParameterBox {
 public:
  ParameterBox(std::span<const double> lower, std::span<const double> upper) : lower_(lower), upper_(upper) {
    for (std::size_t k = 0; k < size(); ++k) free_ += is_free(k) ? 1 : 0;
  }

  [[nodiscard]] bool is_valid() const {
    for (std::size_t k = 0; k < size(); ++k) {
      if (!(lower_[k] <= upper_[k] && math::isfinite(lower_[k]) && math::isfinite(upper_[k]))) return false;
    }
    return size() > 0;
  }

  [[nodiscard]] std::size_t size() const { return lower_.size(); }
  /// The parameters whose bounds differ.
  [[nodiscard]] std::size_t dimensions() const { return free_; }

  /// All the corners of up to eight dimensions, and as many at random of more.
  [[nodiscard]] std::size_t corners() const { return std::size_t{1} << math::min(free_, listed_dimensions); }

  void corner(std::size_t index, double* p) {
    for (std::size_t k = 0, place = 0; k < size(); ++k) {
      const bool high = place < listed_dimensions ? (index >> place & 1U) != 0 : uniform() < 0.5;
      p[k] = high ? upper_[k] : lower_[k];
      place += is_free(k) ? 1 : 0;
    }
  }

  /// A point on an edge, on a face or inside, with faces of every dimension about as likely.
  void draw(double* p) {
    const double on_a_face = math::max(1.5 * uniform() - 0.5, 0.0);  // a third of the draws touch none
    const auto kept_inside = static_cast<std::size_t>(uniform() * static_cast<double>(free_));
    for (std::size_t k = 0, place = 0; k < size(); ++k) {
      const bool from_lower = uniform() < 0.5;
      const double face = from_lower ? lower_[k] : upper_[k];
      const double share = place != kept_inside && uniform() < on_a_face ? 0 : share_from(face, k);
      p[k] = inside(k, face + (from_lower ? share : -share) * half_width(k));
      place += is_free(k) ? 1 : 0;
    }
  }

  /// A point near `centre`, at a distance that is even in its logarithm.
  void draw_near(const double* centre, double* p) {
    constexpr double octaves = 16;  // a smaller part of the box is hardly ever asked for
    const double reach = math::exp2(-uniform() * octaves);
    for (std::size_t k = 0; k < size(); ++k) {
      const double face = centre[k] / 2 - lower_[k] / 2 < half_width(k) / 2 ? lower_[k] : upper_[k];
      const double share = (centre[k] - face) / half_width(k);
      if (share != 0 && math::abs(share) < math::min(reach, math::exp2(-least_octaves))) {
        // So close to a face, it is the logarithm of the distance that matters.
        const double octave = math::log2(math::abs(share)) + (uniform() - 0.5) * octaves;
        p[k] = inside(
            k, face + math::copysign(math::exp2(math::max(octave, -deepest_octave)), share) * half_width(k));
        continue;
      }
      const double step = (2 * uniform() - 1) * reach * half_width(k);
      p[k] = inside(k, centre[k] + step);
      if (p[k] == centre[k] && uniform() * static_cast<double>(free_) < 1) p[k] = inside(k, centre[k] - step);
    }
  }

  /// A number between 0 and 1.
  double uniform() { return share_of<double>(scrambled(next_++)); }

  /// Moves p uphill on `height(p)`, which is `level` at the start, by a compass search of so many trials.
  template <class Height>
  void climb(double* p, double level, std::size_t trials, Height height) const {
    for (double step = 0.25; trials > 0 && step > epsilon<double>;) {
      const double level_before = level;
      for (std::size_t move = 0; move < 2 * size() && trials > 0; ++move) {
        const std::size_t k = move / 2;
        const double from = p[k];
        p[k] = inside(k, from + (move % 2 == 0 ? step : -step) * half_width(k));
        if (p[k] == from) continue;
        --trials;
        const double there = height(p);
        if (there > level) {
          level = there;
          move |= 1U;  // the way back is known to be lower
        } else {
          p[k] = from;
        }
      }
      if (!(level > level_before)) step /= 3;
    }
  }

 private:
  static constexpr std::size_t listed_dimensions = 8;
  /// Of the distance from a face: those that are drawn often, and the last that is drawn at all, which leaves
  /// a dozen bits of the distance from a face that is not zero.
  static constexpr double least_octaves = 12, deepest_octave = 40;

  [[nodiscard]] bool is_free(std::size_t k) const { return lower_[k] < upper_[k]; }
  [[nodiscard]] double half_width(std::size_t k) const { return upper_[k] / 2 - lower_[k] / 2; }
  [[nodiscard]] double inside(std::size_t k, double x) const { return math::clamp(x, lower_[k], upper_[k]); }

  // Of the way from a face to the centre. A scale such as a width from 0.001 to 1 changes the integrand as
  // much in its first thousandth as in all the rest, so a third of the shares are even in their logarithm.
  // Some go much deeper, since log(x + p) differs from log(x) however small p is.
  double share_from(double face, std::size_t k) {
    const double lot = uniform();
    if (lot < 2.0 / 3 || !is_free(k)) return uniform();
    if (lot < 3.0 / 4) return math::exp2(-least_octaves - uniform() * (deepest_octave - least_octaves));
    const double octaves = face == 0 ? 0 : math::log2(half_width(k)) - math::log2(math::abs(face)) + 2;
    return math::exp2(-uniform() * math::max(octaves, least_octaves));
  }

  std::span<const double> lower_, upper_;
  std::size_t free_ = 0;
  std::uint64_t next_ = 0;
};

}  // namespace quadrec::detail
