// Coordinates in which a bell is nearly a product: whitened ones for a tilted bell, as Genz and Kass propose,
// and polar ones on those for an elliptical bell that is not normal.
#pragma once

#include <algorithm>

#include "quadrec/detail/cubature/scouting/bells.hpp"
#include "quadrec/detail/cubature/scouting/contour.hpp"

namespace quadrec::detail {

template <class Real>
class Frame {
 public:
  enum class Kind { own, whitened, polar };

  explicit Frame(const Domain<Real>& box, Kind kind = Kind::own, const Ellipsoid<Real>& shape = {})
      : box_(box), kind_(kind), shape_(shape) {}

  [[nodiscard]] bool is_own() const { return kind_ == Kind::own; }
  [[nodiscard]] bool is_polar() const { return kind_ == Kind::polar; }
  [[nodiscard]] const Domain<Real>& box() const { return box_; }

  /// It refers to this frame. Outside the box it is zero.
  [[nodiscard]] Domain<Real> domain() const {
    if (is_own()) return box_;
    Domain<Real> turned{box_.dimensions, {}, box_.budget, *this, box_.room, box_.batched};
    turned.noise = box_.noise;
    turned.box.fill(kind_ == Kind::polar ? Range<Real>{0, pi<Real>}
                                         : Range<Real>{-infinity<Real>, infinity<Real>});
    if (kind_ == Kind::polar)
      turned.box[0][1] = infinity<Real>, turned.box[box_.dimensions - 1][0] = -pi<Real>;
    return turned;
  }

  /// Moves a point into the box's coordinates, and returns the Jacobian.
  Real to_box(Point<Real>& z) const {
    if (is_own()) return 1;
    Real jacobian = shape_.determinant();
    for (std::size_t k = 1; k < box_.dimensions && kind_ == Kind::polar; ++k) {
      const Real radius = z[k - 1], angle = z[k];
      jacobian *= radius;
      z[k - 1] = radius * math::cos(angle);
      z[k] = radius * math::sin(angle);
    }
    z = shape_.at(z);
    return jacobian;
  }

  [[nodiscard]] Point<Real> from_box(const Point<Real>& x) const {
    if (is_own()) return x;
    Point<Real> z = shape_.whitened(x);
    for (std::size_t k = box_.dimensions - 1; k > 0 && is_polar(); --k) {
      const Real along = z[k - 1], across = z[k];
      z[k - 1] = math::hypot(along, across);
      z[k] = math::atan2(across, along);
    }
    return z;
  }

  void operator()(Real* points, Real* y, std::size_t count) const {
    const std::size_t d = box_.dimensions;
    std::array<Real, most_at_once> jacobians;
    Point<Real> z{};
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t k = 0; k < d; ++k) z[k] = points[i * d + k];
      jacobians[i] = to_box(z);
      for (std::size_t k = 0; k < d; ++k) points[i * d + k] = z[k];
    }
    box_.f(points, y, count);
    for (std::size_t i = 0; i < count; ++i) y[i] = y[i] == 0 ? 0 : y[i] * jacobians[i];
  }

 private:
  const Domain<Real>& box_;
  Kind kind_;
  Ellipsoid<Real> shape_;
};

/// Log |f| in a few directions, on one copy of a contour.
template <class Real>
struct Shell {
  static constexpr std::size_t directions = 12;
  Real median, scatter;

  explicit Shell(Real* f) {
    for (std::size_t i = 0; i < directions; ++i) f[i] = math::log(math::max(smallest<Real>, math::abs(f[i])));
    std::sort(f, f + directions);
    median = f[directions / 2];
    scatter = f[directions - 2] - f[2];  // a factor of f may vanish here and there
  }
};

/// A product is unchanged if two points swap some of their coordinates.
template <class Real>
bool is_a_product(const Domain<Real>& box, const Bell<Real>& bell) {
  const std::array<Point<Real>, 2> shares{kronecker_point<Real>(1, box.dimensions),
                                          kronecker_point<Real>(2, box.dimensions)};
  const auto crossed = [&](std::size_t i) {
    Point<Real> u = bell.shape.centre;
    for (std::size_t k = 0; k < box.dimensions; ++k) {
      const std::size_t parent = (i + (k < i / 2 ? 1 : 0)) % 2;
      u[k] += (parent == 0 ? shares[0][k] + 1 : -shares[1][k]) / 2 * bell.shape.lower[k][k];
    }
    return Unbounded<Real>{box}.to_box(u);
  };
  std::array<Real, 2 * most_dimensions> f{};
  box.sample(2 * box.dimensions, crossed, f.data());
  bool all = true;
  for (std::size_t k = 1; k < box.dimensions; ++k)
    all =
        all && math::abs(f[2 * k] / f[0] * (f[2 * k + 1] / f[1]) - 1) < 1024 * epsilon<Real> + 16 * box.noise;
  // So is the flat top of any shape.
  return all && f[0] != f[1];
}

/// Judges by a contour so deep that the mass outside it hardly matters, and that a polynomial factor hardly
/// bends.
template <class Real>
QUADREC_COLD Frame<Real> frame_for(const Domain<Real>& box, const Bells<Real>& bells, Real tolerance) {
  using Kind = typename Frame<Real>::Kind;
  const std::size_t d = box.dimensions;
  const Bell<Real>& bell = bells.all().front();
  if (is_a_product(box, bell)) return Frame<Real>(box);
  const Ellipsoid<Real> guess = Unbounded<Real>{box}.in_box(bell);
  tolerance = math::clamp(tolerance, 64 * epsilon<Real>, Real(1e-4));
  const Real depth = -math::log(tolerance);
  auto shape = Contour<Real>(box, guess, box.log_size(bell.f) - depth, depth)
                   .fit(math::max(tolerance / 64, 256 * epsilon<Real>, 4 * box.noise));
  constexpr Real upright = Real(0.125);  // a tilt
  bool all_space = true;
  for (std::size_t k = 0; k < d; ++k) all_space = all_space && Unbounded<Real>{box}.is_plain(k);
  const bool by_moments = bells.all().size() == 1 && guess.tilt() > 2 * upright && (shape || all_space);
  if (!shape) return by_moments ? Frame<Real>(box, Kind::whitened, guess) : Frame<Real>(box);

  constexpr std::size_t directions = Shell<Real>::directions;
  constexpr std::array<Real, 3> squares{Real(0.25), Real(0.75), Real(1.25)};  // of the radii
  std::array<Real, directions * squares.size()> f;
  const auto on_a_shell = [&](std::size_t i) {
    Point<Real> z = kronecker_point<Real>(i % directions + 1, d);
    for (Real& share : z) share -= Real(0.5);
    return shape->at(z, math::sqrt(squares[i / directions]) / shape->length(z));
  };
  box.sample(f.size(), on_a_shell, f.data());
  const Shell<Real> inner(f.data()), middle(&f[directions]), outer(&f[2 * directions]);
  const Real scatter = math::max(inner.scatter, middle.scatter, outer.scatter) / depth;
  const Real bend = math::abs(inner.median - 2 * middle.median + outer.median) / depth;

  constexpr Real elliptical = Real(1) / 64, normal = Real(1) / 64, one_bell = Real(1), lopsided = Real(0.25);
  if (by_moments && scatter > lopsided) return Frame<Real>(box, Kind::whitened, guess);
  const bool is_alone =
      std::ranges::none_of(bells.all(), [&](const Bell<Real>& other) { return other.lies_apart_from(bell); });
  const bool polar = is_alone && scatter < elliptical && bend > normal + 4 * scatter;
  // In many dimensions, even a slight tilt of each axis costs a train many pivots.
  constexpr std::size_t many = 5;
  const bool is_upright =
      shape->tilt() < upright && (d < many || !(scatter < elliptical) || bells.all().size() > 1);
  if (!polar && (is_upright || (bells.all().size() > 1 && middle.scatter > one_bell * depth)))
    return Frame<Real>(box);
  // The unit is the size of the core.
  shape->scale(math::exp((guess.log_determinant() - shape->log_determinant()) / static_cast<Real>(d)));
  return Frame<Real>(box, polar ? Kind::polar : Kind::whitened, *shape);
}

}  // namespace quadrec::detail
