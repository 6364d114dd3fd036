// A simplex as a cube, by Duffy's map. It collapses one face onto a vertex, which cancels a singularity
// there.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "quadrec/detail/cubature/box.hpp"

namespace quadrec::detail {

template <class Real>
class Simplex {
 public:
  /// `vertices` holds the points one after another.
  Simplex(const Field<Real>& field, std::span<const Real> vertices, const Request<Real>& request)
      : field_(field),
        vertices_(vertices),
        request_(request),
        space_(field.dimensions),
        count_(space_ > 0 ? vertices.size() / space_ : 0) {}

  QUADREC_COLD Result<Real> run(const Components<Real>& out) {
    std::fill(out.values.begin(), out.values.end(), not_a_number<Real>);
    const bool finite =
        std::all_of(vertices_.begin(), vertices_.end(), [](Real x) { return math::isfinite(x); });
    if (count_ < 2 || count_ > space_ + 1 || !finite || !valid(request_) || !request_.break_points.empty())
      return refusal<Real, Real>(Status::invalid_argument);
    if (count_ > most_dimensions + 1) return refusal<Real, Real>(Status::too_many_dimensions);
    if (!points_.make_room(most_at_once * space_) || !values_.make_room(most_at_once * field_.components))
      return refusal<Real, Real>(Status::out_of_memory);
    sort_vertices();
    measure();
    if (volume_ == 0) return std::fill(out.values.begin(), out.values.end(), Real(0)), Result<Real>{};
    for (std::size_t v = 0; v < count_ && count_ > 2; ++v) {
      if (is_singular_at(v)) apexes_[pieces_++] = v;
    }
    const Advice advice = pieces_ == 0 && count_ == 3 ? Advice::nest : Advice::none;
    const bool has_a_pole = pieces_ > 0;
    pieces_ = math::max(pieces_, std::size_t{1});

    Budget& budget = request_.budget;
    Budget own{(budget.limit - budget.used) / static_cast<std::int64_t>(pieces_), 0, budget.halt};
    const auto on_cube = [&](const Real* s, Real* y, std::size_t count) {
      std::fill_n(y, count * field_.components, Real(0));
      for (std::size_t piece = 0; piece < pieces_; ++piece) add_piece(apexes_[piece], s, y, count);
      if (budget.halted()) own.stop(budget.halt);
    };
    Request<Real> request = request_.for_a_part(own);
    request.break_points = {};
    request.resolution /= longest_;
    request.progress = request_.progress;
    Field<Real> field{count_ - 1, field_.components, on_cube, {}};
    field.has_an_apex = has_a_pole;
    Point<Real> low{}, high;
    high.fill(1);
    Result<Real> result =
        integrate_box<Real>(field, {low.data(), count_ - 1}, {high.data(), count_ - 1}, request, out, advice);
    result.evaluations = budget.used;
    result.where = not_a_number<Real>;
    return result;
  }

 private:
  using Shares = std::array<Real, most_dimensions + 1>;  ///< barycentric coordinates

  [[nodiscard]] Real coordinate(std::size_t vertex, std::size_t k) const {
    return vertices_[order_[vertex] * space_ + k];
  }

  // So that the order in which the caller lists them changes nothing.
  void sort_vertices() {
    std::iota(order_.begin(), order_.end(), std::size_t{0});
    const auto comes_first = [this](std::size_t a, std::size_t b) {
      return std::ranges::lexicographical_compare(vertices_.subspan(a * space_, space_),
                                                  vertices_.subspan(b * space_, space_));
    };
    for (std::size_t v = 0; v < count_; ++v)
      std::swap(order_[v], *std::min_element(order_.begin() + v, order_.begin() + count_, comes_first));
  }

  // The volume of the parallelepiped on the edges, by Gram and Schmidt. It is zero if rounding could explain
  // it.
  void measure() {
    // Axes in very different units would make it look flat. If it fills its space, each may have its own.
    std::array<int, most_dimensions> octaves{};
    for (std::size_t k = 0; k < space_ && count_ > space_; ++k) {
      Real extent = smallest<Real>;
      for (std::size_t v = 1; v < count_; ++v)
        extent = math::max(extent, math::abs(coordinate(v, k) - coordinate(0, k)));
      octaves[k] = math::ilogb(math::min(extent, largest<Real>));
    }
    for (std::size_t i = 0; i + 1 < count_; ++i) {
      Real* edge = points_.begin() + i * space_;
      const auto length = [&] {
        Real sum = 0;
        for (std::size_t k = 0; k < space_; ++k) sum = math::hypot(sum, edge[k]);
        return sum;
      };
      for (std::size_t k = 0; k < space_; ++k) edge[k] = coordinate(i + 1, k) - coordinate(0, k);
      longest_ = math::max(longest_, 2 * length());
      for (std::size_t k = 0; k < space_ && count_ > space_; ++k) edge[k] = math::ldexp(edge[k], -octaves[k]);
      const Real whole = length();
      for (std::size_t j = 0; j < 2 * i; ++j) {
        const Real* unit = points_.begin() + j % i * space_;
        Real along = 0;
        for (std::size_t k = 0; k < space_; ++k) along += unit[k] * edge[k];
        for (std::size_t k = 0; k < space_; ++k) edge[k] -= along * unit[k];
      }
      const Real height = length();
      volume_ *= height > 4 * epsilon<Real> * whole ? height : 0;
      if (volume_ == 0) return;
      for (std::size_t k = 0; k < space_; ++k) edge[k] /= height;
    }
    volume_ = math::ldexp(volume_, std::accumulate(octaves.begin(), octaves.end(), 0));
  }

  // From the apex, so that a point near it keeps its digits.
  void place(std::size_t i, std::size_t apex, const Shares& shares) {
    for (std::size_t k = 0; k < space_; ++k) {
      Real offset = 0;
      for (std::size_t v = 0; v < count_; ++v) offset += shares[v] * (coordinate(v, k) - coordinate(apex, k));
      points_.begin()[i * space_ + k] = coordinate(apex, k) + offset;
    }
  }

  bool sample(std::size_t count) {
    if (!request_.budget.spend(static_cast<int>(count))) return false;
    field_.f(points_.begin(), values_.begin(), count);
    return true;
  }

  // Across a corner and along the way to it, the second differences of a smooth f fall as the square of the
  // distance from the vertex.
  bool is_singular_at(std::size_t vertex) {
    constexpr Real ratio = 32;
    constexpr std::array<Real, 2> distances{1 / ratio / 4, 1 / ratio / ratio / 4};
    // A centre, two points beside it, and two before and behind it.
    constexpr std::array<Real, 5> across{0, -1, 1, 0, 0}, along{1, 1, 1, Real(0.5), Real(1.5)};
    constexpr std::size_t star = across.size();
    for (std::size_t i = 0; i < 2 * star; ++i) {
      Shares shares{};
      for (std::size_t v = 1; v < count_; ++v) {
        const Real lean = static_cast<Real>(v) / static_cast<Real>(count_) - Real(0.5);
        shares[(vertex + v) % count_] =
            distances[i / star] * along[i % star] * (Real(0.5) + across[i % star] * lean);
      }
      place(i, vertex, shares);
    }
    if (!sample(2 * star)) return false;
    for (std::size_t c = 0; c < field_.components; ++c) {
      const auto f = [&](std::size_t i) { return values_.begin()[i * field_.components + c]; };
      const auto bend = [&](std::size_t centre) {
        return math::abs(f(centre + 1) - 2 * f(centre) + f(centre + 2)) +
               math::abs(f(centre + 3) - 2 * f(centre) + f(centre + 4));
      };
      if (bend(star) > bend(0) / (ratio * math::sqrt(ratio)) &&
          bend(star) > 128 * epsilon<Real> * math::abs(f(star)))
        return true;
    }
    return false;
  }

  // Several singular vertices share f, by weights that vanish at all but one.
  void add_piece(std::size_t apex, const Real* cube, Real* y, std::size_t count) {
    std::array<Real, most_at_once> weights;
    for (std::size_t i = 0; i < count; ++i, cube += count_ - 1) {
      Shares shares{};
      Real rest = 1;
      weights[i] = volume_;
      for (std::size_t v = 0; v < count_; ++v) {
        const bool last = v + 1 == count_;
        shares[(apex + v) % count_] = last ? rest : rest * (1 - cube[v]);
        if (!last) weights[i] *= rest, rest *= cube[v];
      }
      place(i, apex, shares);
      Real others = 0;
      for (std::size_t piece = 0; piece < pieces_ && pieces_ > 1; ++piece)
        others += math::pow(shares[apexes_[piece]] / shares[apex], Real(5));
      if (pieces_ > 1) weights[i] /= others;
    }
    const std::size_t sampled = sample(count) ? count * field_.components : 0;
    for (std::size_t i = 0; i < sampled; ++i) y[i] += weights[i / field_.components] * values_.begin()[i];
  }

  const Field<Real>& field_;
  std::span<const Real> vertices_;
  const Request<Real>& request_;
  std::size_t space_, count_;
  Real volume_ = 1, longest_ = 0;
  std::array<std::size_t, most_dimensions + 1> order_{}, apexes_{};
  std::size_t pieces_ = 0;
  SmallVector<Real, 1> points_, values_;
};

}  // namespace quadrec::detail
