// Where recent slices of a nested integral had something narrow. Near the rim of a disc the chord is too
// thin for a slice to find by itself, but it is still about where the nearest slice saw it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>

#include "quadrec/detail/mesh.hpp"

namespace quadrec::detail {

template <class Real, std::size_t Dimensions>
class SliceMemory {
 public:
  using Point = std::array<Real, Dimensions>;

  static constexpr std::size_t marks = 3;
  using Hints = std::array<Real, 2 * marks>;  ///< NaN where unused

  /// The marks of the nearest slice, as they are and as the next nearest suggests that they move.
  /// Variables that do not place the slice are zero in `point`.
  [[nodiscard]] Hints hints_at(const Point& point) const {
    Hints hints;
    hints.fill(not_a_number<Real>);
    const Slice* first = nearest(point, [](const Slice& /*any*/) { return true; });
    if (first == nullptr) return hints;
    std::copy(first->at.begin(), first->at.end(), hints.begin());
    // Two slices too close together would give a slope made of their errors.
    const Real apart = distance(point, first->point) / 4;
    const Slice* second =
        nearest(point, [&](const Slice& slice) { return distance(slice.point, first->point) > apart; });
    if (second == nullptr) return hints;
    const Real length = distance(first->point, second->point);
    Real along = 0;
    for (std::size_t k = 0; k < Dimensions; ++k) {
      along += ((point[k] - first->point[k]) / length) * ((first->point[k] - second->point[k]) / length);
    }
    for (std::size_t m = 0; m < marks; ++m) {
      const Real moved = first->at[m] + along * (first->at[m] - second->at[m]);
      if (moved != first->at[m]) hints[marks + m] = moved;
    }
    return hints;
  }

  /// Marks the centre of mass, and the middles of the two narrowest gaps between jumps or, for want of
  /// them, of the narrowest panel. False if the slice had nothing to mark.
  template <class Value>
  bool remember(const Point& point, const Mesh<Real, Value>& mesh) {
    if (mesh.pieces().size() < 2 || !(mesh.totals().mass > 0)) return false;
    Slice slice{point, {0, not_a_number<Real>, not_a_number<Real>}};
    std::array<Real, 32> jumps;
    std::size_t jump_count = 0;
    std::array<Real, 2> narrowest{infinity<Real>, infinity<Real>};
    for (const auto& piece : mesh.pieces()) {
      if (piece.kind == Kind::sliver && jump_count < jumps.size()) jumps[jump_count++] = piece.location();
      if (piece.kind != Kind::panel) continue;
      const Real centre = piece.map().node(0, points_at(0) / 2);
      slice.at[0] += piece.mass / mesh.totals().mass * centre;
      if (piece.width() < narrowest[0]) {
        narrowest[0] = piece.width();
        slice.at[1] = centre;
      }
    }
    narrowest[0] = infinity<Real>;
    std::sort(jumps.begin(), jumps.begin() + jump_count);
    for (std::size_t i = 1; i < jump_count; ++i) {
      const Real gap = jumps[i] - jumps[i - 1];
      if (gap >= narrowest[1]) continue;
      narrowest[1] = gap;
      slice.at[2] = midpoint(jumps[i - 1], jumps[i]);
      if (gap < narrowest[0]) {
        std::swap(narrowest[0], narrowest[1]);
        std::swap(slice.at[1], slice.at[2]);
      }
    }
    slice.gap = narrowest[0];
    slices_[count_ < capacity ? count_++ : to_evict(slice)] = slice;
    return true;
  }

 private:
  static constexpr std::size_t capacity = 128;

  struct Slice {
    Point point;
    std::array<Real, marks> at;
    Real gap = 0;  ///< the narrowest
  };

  // The nearest, so that the whole range stays covered; but one that got further into a tip is precious.
  [[nodiscard]] std::size_t to_evict(const Slice& slice) const {
    const Slice* victim = nearest(slice.point, [&](const Slice& old) { return old.gap >= slice.gap; });
    if (victim == nullptr) victim = nearest(slice.point, [](const Slice& /*any*/) { return true; });
    return static_cast<std::size_t>(victim - slices_.data());
  }

  static Real distance(const Point& a, const Point& b) {
    return norm(Packet<Real, Dimensions>{a} - Packet<Real, Dimensions>{b});
  }

  template <class Eligible>
  [[nodiscard]] const Slice* nearest(const Point& point, Eligible eligible) const {
    const Slice* best = nullptr;
    Real least = infinity<Real>;
    for (std::size_t i = 0; i < count_; ++i) {
      const Real away =
          sum_of_magnitudes(Packet<Real, Dimensions>{point} - Packet<Real, Dimensions>{slices_[i].point});
      if ((best == nullptr || away < least) && eligible(slices_[i])) {
        least = away;
        best = &slices_[i];
      }
    }
    return best;
  }

  std::array<Slice, capacity> slices_;
  std::size_t count_ = 0;
};

}  // namespace quadrec::detail
