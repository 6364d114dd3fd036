// Where earlier slices of a nested integral had something narrow. Near the rim of a disc the chord is too
// thin for a slice to find by itself, but it is still about where the nearest slice saw it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>

#include "quadrec/detail/mesh/mesh.hpp"
#include "quadrec/detail/support/sort.hpp"

namespace quadrec::detail {

template <class Real, std::size_t Dimensions>
class SliceMemory {
  static constexpr std::size_t marks = 5;          // the centre of mass and four gaps
  static constexpr std::size_t most_advisers = 6;  // both sides, for three numbers of jumps

 public:
  static constexpr std::size_t most_jumps = 32;  // more are a staircase, not a shape
  using Point = std::array<Real, Dimensions>;

  struct Hints {
    std::array<Real, 2 * marks * most_advisers + 16> at;  ///< with room for some of the caller's own
    std::size_t count = 0;

    void add(Real x) {
      if (count < at.size() && !math::isnan(x) &&
          std::find(at.begin(), at.begin() + count, x) == at.begin() + count)
        at[count++] = x;
    }
    [[nodiscard]] std::span<const Real> all() const { return {at.data(), count}; }
  };

  /// The marks of the nearest slice. That one may have lost a feature that is about to end, such as a hole
  /// in a disc, so the nearest on each side with each number of jumps advises too.
  /// Variables that do not place the slice are zero in `point`.
  [[nodiscard]] Hints hints_at(const Point& point) const {
    Hints hints;
    const Distances away = distances_from(point);
    Distances unheard = away;
    for (std::size_t heard = 0; heard < most_advisers; ++heard) {
      const Slice* adviser =
          nearest(unheard, [heard](const Slice& slice) { return heard == 0 || slice.has_gaps(); });
      if (adviser == nullptr) break;
      advise(*adviser, point, away, hints);
      if (!adviser->has_gaps()) continue;  // its like are not eligible again anyway
      for (std::size_t i = 0; i < count_; ++i) {
        if (slices_[i].jumps != adviser->jumps) continue;
        const bool same_side = away[i] == 0 || projection(point, adviser->point, slices_[i].point) > 0;
        if (same_side) unheard[i] = not_a_number<Real>;
      }
    }
    return hints;
  }

  /// Some slices had narrow peaks that others lacked, and may have missed.
  [[nodiscard]] bool saw_peaks_come_and_go() const { return fewest_peaks_ < most_peaks_; }
  void note_a_plain_slice() { fewest_peaks_ = 0; }

  /// Marks the centre of mass, and the middles of the narrowest gaps between jumps or, for want of them, of
  /// the narrowest panel. A narrow peak counts as such a gap. False if the slice, which is so long, had
  /// nothing to mark.
  template <class Value>
  bool remember(const Point& point, const Mesh<Real, Value>& mesh, Real length) {
    if (mesh.pieces().size() < 2 || !(mesh.totals().l1_norm > 0)) return note_a_plain_slice(), false;
    Slice slice{point};
    slice.at.fill(not_a_number<Real>);
    slice.at[0] = 0;
    std::array<Real, most_jumps> jumps;
    Real narrowest = infinity<Real>;
    for (const auto& piece : mesh.pieces()) {
      if (piece.is_bracket() && slice.jumps < most_jumps) jumps[slice.jumps++] = piece.location();
      if (piece.panel() == nullptr) continue;
      const Real centre = piece.panel()->centre();
      slice.at[0] += piece->l1_norm / mesh.totals().l1_norm * centre;
      if (piece->width() < narrowest) {
        narrowest = piece->width();
        slice.at[1] = centre;
      }
    }
    if (slice.has_gaps()) {
      mark_gaps(slice, jumps);
    } else {
      mark_peaks(slice, mesh, length);
    }
    store(slice);
    return true;
  }

 private:
  static constexpr std::size_t capacity = 128;  // every slice scans them all

  using Distances = std::array<Real, capacity>;

  struct Slice {
    Point point;
    std::array<Real, marks> at{};  ///< NaN where unused
    Real gap = infinity<Real>;     ///< the narrowest
    std::size_t jumps = 0;
    Real worth = 0;  ///< too low if its best substitute has been evicted since

    [[nodiscard]] bool has_gaps() const { return jumps > 1; }
  };

  // In order of position, so that a mark means the same gap in the next slice.
  static void mark_gaps(Slice& slice, std::array<Real, most_jumps>& jumps) {
    std::sort(jumps.begin(), jumps.begin() + slice.jumps);
    const std::size_t gaps = slice.jumps - 1;
    const auto width = [&](std::size_t i) { return jumps[i + 1] - jumps[i]; };
    for (std::size_t i = 0, mark = 1; i < gaps && mark < marks; ++i) {
      std::size_t narrower = 0;
      for (std::size_t k = 0; k < gaps; ++k) narrower += width(k) < width(i) ? 1 : 0;
      if (narrower < marks - 1) slice.at[mark++] = midpoint(jumps[i], jumps[i + 1]);
      slice.gap = math::min(slice.gap, width(i));
    }
  }

  // A peak is a narrow panel, on which |f| is clearly higher than somewhere before the next peak on either
  // side.
  template <class Value>
  void mark_peaks(Slice& slice, const Mesh<Real, Value>& mesh, Real length) {
    struct Bar {
      Real centre, width, height;
    };
    SmallVector<Bar, 16> bars;
    // On an infinite range, samples are about as far apart as they are from the origin.
    const auto share_of_range = [length](const Bar& bar) {
      return bar.width / (math::isinf(length) ? 2 * math::abs(bar.centre) : length);
    };
    for (const auto& piece : mesh.pieces()) {
      if (piece.panel() == nullptr || math::isinf(piece->width())) continue;
      if (!bars.push({piece.panel()->centre(), piece->width(), piece->l1_norm / piece->width()})) return;
    }
    sort_by(bars.begin(), bars.end(), [](const Bar& bar) { return bar.centre; });
    constexpr Real clearly = Real(1.25), narrow = Real(1) / 16;
    std::array<const Bar*, marks - 1> peaks{};
    std::size_t count = 0;
    const Bar* top = nullptr;
    Real valley = infinity<Real>;
    for (const Bar& bar : bars) {
      if (bar.height > (top == nullptr ? clearly * valley : top->height)) top = &bar;
      if (top != nullptr && clearly * bar.height < top->height) {
        if (share_of_range(*top) < narrow && count++ < peaks.size()) peaks[count - 1] = top;
        top = nullptr;
        valley = bar.height;
      }
      valley = math::min(valley, bar.height);
    }
    if (count > peaks.size()) return;  // those are waves
    fewest_peaks_ = math::min(fewest_peaks_, count);
    constexpr Real easily_missed = narrow / 4;
    if (std::any_of(peaks.begin(), peaks.begin() + count,
                    [&](const Bar* peak) { return share_of_range(*peak) < easily_missed; }))
      most_peaks_ = math::max(most_peaks_, count);
    if (count < 2) return;
    slice.jumps = 2 * count;
    for (std::size_t i = 0; i < count; ++i)
      slice.at[i + 1] = peaks[i]->centre, slice.gap = math::min(slice.gap, peaks[i]->width);
  }

  // The marks of `first`, as they are and as the next slice like it suggests that they move.
  void advise(const Slice& first, const Point& point, const Distances& away, Hints& hints) const {
    for (const Real x : first.at) hints.add(x);
    // Two slices too close together would give a slope made of their errors.
    const Real apart = distance(point, first.point) / 4;
    const Slice* second = nearest(away, [&](const Slice& slice) {
      return (!first.has_gaps() || slice.jumps == first.jumps) && distance(slice.point, first.point) > apart;
    });
    if (second == nullptr) return;
    const Real along = projection(first.point, second->point, point);
    for (std::size_t m = 0; m < marks; ++m) hints.add(first.at[m] + along * (second->at[m] - first.at[m]));
  }

  void store(const Slice& slice) {
    Slice& stored = count_ < capacity ? slices_[count_++] : to_evict(slice);
    stored = slice;
    if (!slice.has_gaps()) return;
    stored.worth = worth_of(stored);
    for (Slice& old : std::span(slices_.data(), count_))
      old.worth = math::min(old.worth, worth_beside(old, stored));
  }

  Slice& to_evict(const Slice& newcomer) {
    if (!newcomer.has_gaps()) {
      // The nearest, so that the whole range stays covered.
      const Slice* like =
          nearest(distances_from(newcomer.point), [](const Slice& old) { return !old.has_gaps(); });
      if (like != nullptr) return slices_[static_cast<std::size_t>(like - slices_.data())];
    }
    const auto by_worth = [](const Slice& a, const Slice& b) { return a.worth < b.worth; };
    for (;;) {
      Slice& least = *std::min_element(slices_.begin(), slices_.end(), by_worth);
      const Real worth = least.has_gaps() ? worth_of(least) : 0;
      if (!(worth > least.worth)) return least;
      least.worth = worth;
    }
  }

  // A slice is worth little if a like one is near, as measured in gaps. None stands in for a narrower one,
  // which got further into a tip.
  static Real worth_beside(const Slice& slice, const Slice& other) {
    if (&other == &slice || other.jumps != slice.jumps || other.gap > slice.gap) return infinity<Real>;
    return distance(slice.point, other.point) / slice.gap;
  }

  [[nodiscard]] Real worth_of(const Slice& slice) const {
    Real worth = infinity<Real>;
    for (std::size_t i = 0; i < count_; ++i) worth = math::min(worth, worth_beside(slice, slices_[i]));
    return worth;
  }

  static Real distance(const Point& a, const Point& b) {
    return sum_of_magnitudes(Packet<Real, Dimensions>{a} - Packet<Real, Dimensions>{b});
  }

  // Where `point` lies along the line on which `zero` is 0 and `one` is 1.
  static Real projection(const Point& zero, const Point& one, const Point& point) {
    const Real unit = distance(zero, one);
    Real along = 0;
    Real length = 0;
    for (std::size_t k = 0; k < Dimensions; ++k) {
      const Real step = (one[k] - zero[k]) / unit;
      along += step * ((point[k] - zero[k]) / unit);
      length += step * step;
    }
    return along / length;
  }

  [[nodiscard]] Distances distances_from(const Point& point) const {
    Distances away;
    for (std::size_t i = 0; i < count_; ++i)
      away[i] = math::min(distance(point, slices_[i].point), largest<Real>);
    return away;
  }

  // Slices at a distance of NaN are passed over.
  template <class Eligible>
  [[nodiscard]] const Slice* nearest(const Distances& away, Eligible eligible) const {
    const Slice* best = nullptr;
    Real least = infinity<Real>;
    for (std::size_t i = 0; i < count_; ++i) {
      if (away[i] < least && eligible(slices_[i])) {
        least = away[i];
        best = &slices_[i];
      }
    }
    return best;
  }

  std::array<Slice, capacity> slices_;
  std::size_t count_ = 0;
  std::size_t fewest_peaks_ = marks, most_peaks_ = 0;
};

}  // namespace quadrec::detail
