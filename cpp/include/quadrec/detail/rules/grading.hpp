// The changes of variable. A graded panel of W octaves puts its nodes, s in [0, 1], at
//   x = near + (far - near) (2^(W s) - 1) / (2^W - 1),
// which is uniform in the logarithm of the distance from a point just beyond `near`. Powers of that
// distance become exponentials in s, whatever the exponent and the scale. An infinite panel has
//   x = near + unit s / (1 - s),
// which turns an algebraic tail into a power of 1 - s.
#pragma once

#include <array>
#include <cmath>

#include "quadrec/detail/rules/nested_rules.hpp"
#include "quadrec/detail/support/real.hpp"

namespace quadrec::detail {

/// A grade is an index into this ladder. Grade 0 is the linear map, and half a panel is two grades lower.
/// The top is as far as float's exponent reaches.
inline constexpr std::array<int, 13> octaves_of{0, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96};
inline constexpr int top_grade = octaves_of.size() - 1;

constexpr int grade_of_half(int grade) { return grade > 2 ? grade - 2 : 0; }

/// The lowest grade that spans so many octaves, or else the top one.
template <class Number>
constexpr int grade_spanning(Number octaves) {
  int grade = 0;
  while (grade < top_grade && static_cast<Number>(octaves_of[grade]) < octaves) ++grade;
  return grade;
}

/// 2^-t for t >= 0, to a little more than the precision of Real. std::exp2 is not constexpr.
template <class Real>
constexpr Wide halvings(Wide t) {
  const int whole = static_cast<int>(t);
  const Wide exponent = (whole - t) * ln2<Wide>;
  Wide sum = 1;
  for (int k = digits<Real> / 4 + 6; k > 0; --k) sum = 1 + sum * exponent / k;
  for (int left = whole; left > 0; left -= 32) sum /= static_cast<Wide>(1LL << (left < 32 ? left : 32));
  return sum;
}

/// The map, tabulated as the height 2^(-W (1 - s)) of each node; for the linear map, as s itself.
template <class Real>
struct Grading {
  std::array<Real, all_points> height;
  std::array<Real, points_at(0) + 3> opening;  ///< the first rule again, both guards, and padding
  std::array<Real, most_points - points_at(0)>
      added;  ///< the nodes that the second rule adds, then the third
  Real base;  ///< the height at s = 0
  Real near_guard, far_guard;
  Real stretch;  ///< 1 / (1 - base)
  Real growth;   ///< W ln 2, the logarithmic derivative of the height
};

template <class Real>
constexpr Grading<Real> make_grading(int octaves) {
  const auto height = [octaves](Wide s, Wide complement) {
    return static_cast<Real>(octaves == 0 ? s : halvings<Real>(octaves * complement));
  };
  Grading<Real> grading{};
  for (int level = 0; level <= top_level; ++level) {
    for (int i = 0; i < points_at(level); ++i) {
      grading.height[first_of(level) + i] =
          height(position_of(level, i), position_of(level, points_at(level) - 1 - i));
    }
  }
  const Wide guard = halvings<Real>(tables::guard_octaves);
  grading.base = height(0, 1);
  grading.near_guard = height(guard, 1 - guard);
  grading.far_guard = height(1 - guard, guard);
  for (int i = 0; i < points_at(0); ++i) grading.opening[i] = grading.height[i];
  for (int level = 1, next = 0; level <= top_level; ++level) {
    for (int i = 0; i < points_at(level); i += 2) grading.added[next++] = grading.height[first_of(level) + i];
  }
  grading.opening[points_at(0)] = grading.near_guard;
  grading.opening[points_at(0) + 1] = grading.far_guard;
  grading.stretch = 1 / (1 - grading.base);
  grading.growth = static_cast<Real>(octaves * ln2<Wide>);
  return grading;
}

/// By itself, so that code which needs no other is spared the time of computing them all.
template <class Real>
inline constexpr Grading<Real> linear_grading = make_grading<Real>(0);

template <class Real>
inline constexpr auto gradings = [] {
  std::array<Grading<Real>, top_grade + 1> all{};
  for (int grade = 0; grade <= top_grade; ++grade) all[grade] = make_grading<Real>(octaves_of[grade]);
  return all;
}();

/// Map::density at the nodes of an infinite panel.
template <class Real>
inline constexpr auto infinite_densities = [] {
  std::array<Real, all_points> all{};
  for (int i = 0; i < all_points; ++i)
    all[i] = 1 / ((1 - rules<Real>.position[i]) * (1 - rules<Real>.position[i]));
  return all;
}();

/// The map of one panel. Its integral is scale() times the mean over s of f(x) * density(height).
template <class Real>
class Map {
 public:
  /// If `far` is infinite, the grade is 0 and `unit` is the signed distance to the centre node.
  Map(Real near, Real far, int grade, Real unit = 0)
      : table_(&gradings<Real>[grade]),
        near_(near),
        reach_(unit != 0 ? unit : (far - near) * table_->stretch),
        graded_(grade > 0),
        infinite_(unit != 0) {}

  /// The linear map.
  Map(Real near, Real far)
      : table_(&linear_grading<Real>), near_(near), reach_(far - near), graded_(false), infinite_(false) {}

  [[nodiscard]] bool graded() const { return graded_; }
  [[nodiscard]] bool infinite() const { return infinite_; }
  [[nodiscard]] const Grading<Real>& table() const { return *table_; }
  [[nodiscard]] const Real* heights(int level) const { return table_->height.data() + first_of(level); }

  /// Never fused into x, so that a node is the same number wherever it is computed.
  [[nodiscard]] Real offset(Real height) const { return rounded_product(height - table_->base, reach_); }
  [[nodiscard]] Real x(Real height) const {
    return near_ + offset(infinite_ ? height / (1 - height) : height);
  }
  [[nodiscard]] Real node(int level, int i) const { return x(heights(level)[i]); }

  template <int Count>
  QUADREC_INLINE void place(const Real* __restrict height, Real* __restrict points) const {
    if (infinite_) {
      for (int i = 0; i < Count; ++i) points[i] = near_ + offset(height[i] / (1 - height[i]));
    } else {
      for (int i = 0; i < Count; ++i) points[i] = near_ + offset(height[i]);
    }
  }

  [[nodiscard]] Real height_at(Real x) const {
    const Real reaches = (x - near_) / reach_;
    return infinite_ ? reaches / (1 + reaches) : reaches + table_->base;
  }
  [[nodiscard]] Real position_at(Real x) const {
    return graded_ ? 1 + math::log(height_at(x)) / table_->growth : height_at(x);
  }

  /// For a graded panel, the distance from the point that it is graded towards.
  [[nodiscard]] Real distance(Real height) const { return math::abs(reach_) * height; }
  [[nodiscard]] Real density(Real height) const {
    return graded_ ? distance(height) : infinite_ ? 1 / ((1 - height) * (1 - height)) : 1;
  }
  [[nodiscard]] Real scale() const { return graded_ ? table_->growth : math::abs(reach_); }

 private:
  const Grading<Real>* table_;
  Real near_;
  Real reach_;
  bool graded_;
  bool infinite_;
};

}  // namespace quadrec::detail
