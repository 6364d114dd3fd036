// The points from which a tailored rule takes its nodes. They come from the engine's meshes for some members,
// and need not be a rule themselves, since the engine also gives each member's integral.
#pragma once

#include <algorithm>
#include <span>

#include "quadrec/detail/families/stored_rule.hpp"
#include "quadrec/detail/mesh/mesh.hpp"

namespace quadrec::detail {

using Abscissae = SmallVector<double, 0>;

/// Points towards an end that the engine reached by a power law, at depths that grow geometrically.
/// Members with other powers differ only down there. They stop where `has_mass(x, distance)` is false.
template <class HasMass>
bool add_ladder(Abscissae& points, const Route<double>& route, HasMass has_mass) {
  constexpr double growth = 1.2;  // exp(-p t) is as well resolved at every depth t
  for (double depth = 1; depth < route.floor(); depth = math::max(depth + 1, growth * depth)) {
    if (!has_mass(route.at(depth), route.distance_at(depth))) break;
    if (!points.push(route.at(depth))) return false;
  }
  return true;
}

/// Adds the points where a mesh has mass, in no order. False if memory runs out.
template <class Value>
bool add_points_of(const Mesh<double, Value>& mesh, const Sampler<double, Value>& f, double negligible,
                   Abscissae& points) {
  const auto has_mass = [&](double x, double distance) {
    const double mass = norm(f(x)) * distance;
    return negligible < mass && math::isfinite(mass);
  };
  for (const auto& piece : mesh.pieces()) {
    if (!(piece->l1_norm > negligible)) continue;
    if (const auto* tail = piece.tail()) {
      if (!add_ladder(points, tail->route(), has_mass)) return false;
      continue;
    }
    const auto* panel = piece.panel();
    if (panel == nullptr) {
      if (!piece.is_bracket() && !points.push(piece->middle())) return false;
      continue;
    }
    const Map<double> map = panel->map();
    // The nodes crowd at both ends of a panel, which a rule needs only at the ends of the range.
    const double* position = rules<double>.position.data() + first_of(panel->level);
    constexpr double least_gap = 1.2;  // in mean gaps; that at the centre is pi / 2
    double last = -1;
    for (int i = 0; i < points_at(panel->level); ++i) {
      const double gap = (position[i] - last) * points_at(panel->level);
      if (gap < least_gap && panel->end(position[i] < 0.5).known()) continue;
      last = position[i];
      if (!points.push(map.node(panel->level, i))) return false;
    }
    for (const bool near : {true, false}) {
      const bool outward = math::isinf(panel->end(near).x);
      if (!outward && panel->power(near) == 0) continue;
      const double anchor = outward ? panel->near.x : panel->end(near).x;
      const double outermost = map.node(panel->level, panel->node_from(near, 0));
      if (!add_ladder(points, {anchor, outermost - anchor, outward}, has_mass)) return false;
    }
  }
  return true;
}

class Candidates {
 public:
  /// Five for each node of the largest rule. Every member that the rule is fitted to is sampled at all of
  /// them.
  static constexpr std::size_t most = 1000;

  Candidates(const RuleDomain& domain, std::span<const double> break_points)
      : domain_(domain), break_points_(break_points) {}

  [[nodiscard]] std::size_t size() const { return points_.size(); }
  /// In the order of their arrival, so that the samples at them stay in place.
  [[nodiscard]] double operator[](std::size_t i) const { return points_[i]; }
  [[nodiscard]] const double* data() const { return points_.begin(); }

  /// Takes those of a member's points around which there is no candidate yet.
  void offer(Abscissae& points) {
    constexpr std::size_t most_of_a_member = 200;  // more resolve what the members share, such as a table
    sort_numbers(points.begin(), points.end());
    const std::size_t stride = points.size() / most_of_a_member + 1;
    const std::size_t known = size();
    const std::size_t reach = 2 * stride;  // the engine's points are more than twice as dense as a rule's
    for (std::size_t i = 0; i < points.size(); i += stride) {
      const double low = points[i >= reach ? i - reach : i];
      const double high = points[i + reach < points.size() ? i + reach : i];
      const double* next = std::lower_bound(sorted_.begin(), sorted_.begin() + known, low);
      if (next < sorted_.begin() + known && *next <= high) continue;
      add(points[i]);
      if (known > 0) i += stride;
    }
    sort();
  }

  /// Puts a new one between every two. False if there is no room for that.
  bool densify() {
    const std::size_t known = size();
    for (std::size_t i = 1; i < known && 2 * known <= most; ++i) add(midpoint(sorted_[i - 1], sorted_[i]));
    sort();
    return size() > known;
  }

  /// The geometric mean of the distances to its neighbours, which on a ladder differ by many octaves.
  [[nodiscard]] double spacing_at(std::size_t i) const {
    const double* here = std::lower_bound(sorted_.begin(), sorted_.end(), points_[i]);
    const double left = here > sorted_.begin() ? here[0] - here[-1] : 0;
    const double right = here + 1 < sorted_.end() ? here[1] - here[0] : 0;
    return left > 0 && right > 0 ? math::sqrt(left) * math::sqrt(right) : left + right;
  }

 private:
  void add(double x) {
    const auto has = [x](const auto& list) { return std::find(list.begin(), list.end(), x) != list.end(); };
    if (size() < most && strictly_between(x, domain_.a, domain_.b) && !has(break_points_) && !has(points_))
      *points_.extend(1) = x;
  }

  void sort() {
    sorted_.truncate(0);
    std::copy(points_.begin(), points_.end(), sorted_.extend(size()));
    sort_numbers(sorted_.begin(), sorted_.end());
  }

  const RuleDomain& domain_;
  std::span<const double> break_points_;
  SmallVector<double, most> points_, sorted_;
};

}  // namespace quadrec::detail
