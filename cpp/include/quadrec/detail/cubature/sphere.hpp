// The unit sphere as a box, in height and longitude, which keeps areas. If f has poles, the sphere is turned
// instead so that each is at the top, where the sine of the polar angle cancels it.
#pragma once

#include <numbers>

#include "quadrec/detail/cubature/box.hpp"

namespace quadrec::detail {

template <class Real>
class Sphere {
 public:
  /// The field takes points (x, y, z). Break points are in z.
  Sphere(const Field<Real>& field, const Request<Real>& request) : field_(field), request_(request) {}

  QUADREC_COLD Result<Real> run(const Components<Real>& out) {
    if (!values_.make_room(field_.components)) return refusal<Real, Real>(Status::out_of_memory);
    // A pole costs some hundreds of calls to find.
    constexpr std::int64_t least_budget = 4096;
    Budget& budget = request_.budget;
    if (valid(request_) && request_.policy.explore && request_.break_points.empty() &&
        budget.limit >= least_budget)
      find_poles();
    if (count_ == 0) {
      const auto on_box = [this](const Real* at, Real* y, std::size_t count) {
        for (std::size_t i = 0; i < count; ++i, at += 2) {
          const Real radius = math::sqrt((1 - at[0]) * (1 + at[0]));
          const Vector point{radius * math::cos(at[1]), radius * math::sin(at[1]), at[0]};
          field_.f(point.data(), y + i * field_.components, 1);
        }
      };
      const std::array<Real, 2> low{-1, 0}, high{1, 2 * pi<Real>};
      return integrate_box<Real>({2, field_.components, on_box, {}}, low, high, request_, out,
                                 Advice::periodic);
    }
    Budget own{(budget.limit - budget.used) / static_cast<std::int64_t>(count_), 0, budget.halt};
    const auto turned = [&](const Real* at, Real* y, std::size_t count) {
      std::fill_n(y, count * field_.components, Real(0));
      for (std::size_t i = 0; i < count * count_; ++i)
        add_piece(poles_[i % count_], at + 2 * (i / count_), y + i / count_ * field_.components);
      if (budget.halted()) own.stop(budget.halt);
    };
    Request<Real> request = request_.for_a_part(own);
    request.progress = request_.progress;
    Field<Real> field{2, field_.components, turned, {}};
    field.has_an_apex = true;
    const std::array<Real, 2> low{0, 0}, high{pi<Real>, 2 * pi<Real>};
    Result<Real> result = integrate_box<Real>(field, low, high, request, out, Advice::none);
    result.evaluations = budget.used;
    if (!math::isnan(result.where)) result.where = poles_[0].up[2];
    return result;
  }

 private:
  using Vector = std::array<Real, 3>;

  struct Axes {
    Vector up, east, north;

    /// `up` is a unit vector. The others are the images of x and y in the mirror that takes z to it.
    static Axes around(const Vector& up) {
      const Real side = math::copysign(Real(1), up[2]), bend = 1 / (1 + math::abs(up[2]));
      return {up,
              {1 - up[0] * up[0] * bend, -up[0] * up[1] * bend, -side * up[0]},
              {-up[0] * up[1] * bend, 1 - up[1] * up[1] * bend, -side * up[1]}};
    }
    [[nodiscard]] Vector at(Real height, Real a, Real b) const {
      Vector x;
      for (std::size_t k = 0; k < 3; ++k) x[k] = height * up[k] + (a * east[k] + b * north[k]);
      return x;
    }
    /// From the plane that touches the sphere at the top, in stereographic projection.
    [[nodiscard]] Vector projected(Real a, Real b) const {
      const Real share = 1 / (1 + (a * a + b * b) / 4);
      return at(2 * share - 1, share * a, share * b);
    }
  };

  static Real squared_distance(const Vector& a, const Vector& b) {
    return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) + (a[2] - b[2]) * (a[2] - b[2]);
  }

  bool sample(const Vector& x) {
    if (!request_.budget.spend(1)) return false;
    field_.f(x.data(), values_.begin(), 1);
    return true;
  }

  Real size_at(const Vector& x) {
    Real sum = 0;
    for (std::size_t c = 0, count = sample(x) ? field_.components : 0; c < count; ++c)
      sum = math::hypot(sum, values_.begin()[c]);
    return sum;
  }

  // Climbs from each point of a spiral that is higher than its neighbours.
  void find_poles() {
    constexpr std::size_t points = 48;
    constexpr Real neighbourhood = Real(0.45);  // a squared distance that takes in about five of them
    std::array<Vector, points> x;
    std::array<Real, points> sizes;
    for (std::size_t i = 0; i < points; ++i) {
      const Real z = static_cast<Real>(2 * i + 1) / points - 1, radius = math::sqrt(1 - z * z);
      const Real longitude = 2 * pi<Real> * Real(std::numbers::phi) * static_cast<Real>(i + 1);
      x[i] = {radius * math::cos(longitude), radius * math::sin(longitude), z};
      sizes[i] = size_at(x[i]);
    }
    for (std::size_t i = 0, in_vain = 0; i < points && count_ < poles_.size() && in_vain < poles_.size();
         ++i) {
      bool is_highest = math::isfinite(sizes[i]);
      for (std::size_t j = 0; j < points; ++j)
        is_highest =
            is_highest && (j == i || sizes[j] < sizes[i] || squared_distance(x[i], x[j]) > neighbourhood);
      if (is_highest && !climb_from(Axes::around(x[i]), sizes[i])) ++in_vain;
    }
  }

  // True if it leads to a new pole.
  bool climb_from(const Axes& start, Real size) {
    const auto on_plane = [&](const Real* at, Real* y, std::size_t count) {
      for (std::size_t i = 0; i < count; ++i) y[i] = size_at(start.projected(at[2 * i], at[2 * i + 1]));
    };
    std::array<Real, 32> room{};  // for the few points that are asked for at once
    Domain<Real> plane{2, {}, request_.budget, on_plane, room.data()};
    plane.box.fill({-1, 1});
    Ellipsoid<Real> around{2};
    around.lower[0][0] = around.lower[1][1] = Real(0.25);
    Summit<Real> summit(plane, around, size);
    constexpr Real no_pole = Real(0x1p-10);  // a fall in the logarithm; beside a pole it never gets so small
    summit.run(no_pole);
    if (!summit.is_a_pole || !is_a_lone_pole(plane, summit.x)) return false;
    const Approach<Real> approach(plane, summit.x, kronecker_point<Real>(1, 2));
    if (approach.is_blurred()) centre_the_pole(plane, summit.x, approach.power);
    const Vector pole = start.projected(summit.x[0], summit.x[1]);
    for (std::size_t i = 0; i < count_; ++i) {
      if (squared_distance(pole, poles_[i].up) < 1024 * epsilon<Real>) return false;
    }
    poles_[count_++] = Axes::around(pole);
    return true;
  }

  // Several poles share f, by weights that vanish at all but one.
  void add_piece(const Axes& pole, const Real* angles, Real* y) {
    const Real sine = math::sin(angles[0]);
    const Vector x = pole.at(math::cos(angles[0]), sine * math::cos(angles[1]), sine * math::sin(angles[1]));
    Real shares = 1;
    for (const Axes& other : std::span(poles_.data(), count_)) {
      if (&other != &pole)
        shares += math::pow(squared_distance(x, pole.up) / squared_distance(x, other.up), Real(5));
    }
    if (!math::isfinite(shares) || !sample(x)) return;
    for (std::size_t c = 0; c < field_.components; ++c) y[c] += sine / shares * values_.begin()[c];
  }

  const Field<Real>& field_;
  const Request<Real>& request_;
  SmallVector<Real, 4> values_;
  std::array<Axes, 6> poles_{};
  std::size_t count_ = 0;
};

template <class Real>
Result<Real> integrate_sphere(const Field<Real>& field, const Request<Real>& request,
                              const Components<Real>& out) {
  return Sphere<Real>(field, request).run(out);
}

}  // namespace quadrec::detail
