// Where the mass of f lies, as a density that can be drawn from: a bell for each mode, wider copies of it for
// the tails, and an even floor. The bells live in unbounded coordinates, so that no limit cuts them.
#pragma once

#include <span>

#include "quadrec/detail/cubature/scouting/ellipsoid.hpp"

namespace quadrec::detail {

template <class Real>
struct Bell {
  Point<Real> mode;       ///< in the box
  Real f;                 ///< there
  Ellipsoid<Real> shape;  ///< one standard deviation of the mass, in unbounded coordinates
};

/// The logit on a finite range, the logarithm on a half line, and x itself on the whole line.
template <class Real>
struct Unbounded {
  const Domain<Real>& domain;

  [[nodiscard]] bool is_plain(std::size_t k) const {
    return math::isinf(domain.box[k][0]) && math::isinf(domain.box[k][1]);
  }

  [[nodiscard]] Point<Real> from_box(Point<Real> x) const {
    for (std::size_t k = 0; k < domain.dimensions; ++k) {
      const auto [low, high] = domain.box[k];
      if (!is_plain(k))
        x[k] = math::log((math::isinf(low) ? 1 : x[k] - low) / (math::isinf(high) ? 1 : high - x[k]));
    }
    return x;
  }

  [[nodiscard]] Point<Real> to_box(Point<Real> u) const {
    for (std::size_t k = 0; k < domain.dimensions; ++k) {
      if (is_plain(k)) continue;
      const auto [low, high] = domain.box[k];
      const Real odds = math::exp(u[k]);
      u[k] = math::isinf(high)  ? low + odds
             : math::isinf(low) ? high - 1 / odds
             : odds < 1         ? low + (high - low) * (odds / (1 + odds))
                                : high - (high - low) / (1 + odds);
    }
    return u;
  }

  /// dx/du along one axis.
  [[nodiscard]] Real slope(std::size_t k, Real x) const {
    const auto [low, high] = domain.box[k];
    if (is_plain(k)) return 1;
    return math::isinf(high)  ? x - low
           : math::isinf(low) ? high - x
                              : (x - low) * ((high - x) / (high - low));
  }

  [[nodiscard]] Real jacobian(const Point<Real>& x) const {
    Real product = 1;
    for (std::size_t k = 0; k < domain.dimensions; ++k) product *= slope(k, x[k]);
    return product;
  }

  /// Linearised at the mode.
  [[nodiscard]] Ellipsoid<Real> in_box(const Bell<Real>& bell) const {
    Ellipsoid<Real> shape = bell.shape;
    shape.centre = bell.mode;
    for (std::size_t k = 0; k < domain.dimensions; ++k) {
      for (Real& entry : shape.lower[k]) entry *= slope(k, bell.mode[k]);
    }
    return shape;
  }

  /// The logarithm of the density of |f| in these coordinates. A sample that is not finite leads nowhere.
  [[nodiscard]] Real height(const Point<Real>& x, Real f) const {
    const Real size = math::log(math::abs(f)) + math::log(jacobian(x));
    return size < infinity<Real> ? size : -infinity<Real>;
  }
};

template <class Real>
class Bells {
 public:
  static constexpr std::size_t most = 12;

  /// One part of the density. It gets 2^-thinning as many draws as a bell.
  struct Stream {
    const Bell<Real>* bell;  ///< null for the floor
    Real width;
    int thinning;
  };

  explicit Bells(const Domain<Real>& domain) : unbounded_{domain} {}

  [[nodiscard]] std::span<const Bell<Real>> all() const { return {bells_.data(), count_}; }
  std::span<Bell<Real>> all() { return {bells_.data(), count_}; }
  [[nodiscard]] bool empty() const { return count_ == 0; }
  [[nodiscard]] bool full() const { return count_ == most; }
  void add(const Bell<Real>& bell) { bells_[count_++] = bell; }

  [[nodiscard]] std::size_t streams() const { return 1 + copies * count_; }
  [[nodiscard]] Stream stream(std::size_t i) const {
    if (i == 0) return {nullptr, 0, empty() || has_floor ? 0 : floor_thinning};
    // The logistic law of width 0.55 has a deviation of one.
    constexpr std::array<Real, copies> widths{Real(0.75), 2, 8};
    constexpr std::array<int, copies> thinnings{0, 3, thinnest};
    return {&bells_[(i - 1) / copies], widths[(i - 1) % copies], thinnings[(i - 1) % copies]};
  }

  /// How many of every `round()` draws come from a stream.
  [[nodiscard]] std::size_t portion(std::size_t i) const {
    return std::size_t{1} << (thinnest - stream(i).thinning);
  }
  [[nodiscard]] std::size_t round() const {
    return portion(0) + count_ * (portion(1) + portion(2) + portion(3));
  }

  [[nodiscard]] Point<Real> draw(const Stream& from, Point<Real> shares) const {
    const Domain<Real>& domain = unbounded_.domain;
    for (std::size_t k = 0; k < domain.dimensions; ++k)
      shares[k] =
          from.bell == nullptr ? spread(domain.box[k], shares[k]) : math::log(shares[k] / (1 - shares[k]));
    return from.bell == nullptr ? shares : unbounded_.to_box(from.bell->shape.at(shares, from.width));
  }

  /// Point `index` of an endless sequence that follows the whole density.
  [[nodiscard]] Point<Real> draw(std::uint64_t index) const {
    std::size_t i = 0;
    for (std::size_t place = scrambled(index) / 2 % round(); place >= portion(i); ++i) place -= portion(i);
    return draw(stream(i), kronecker_point<Real>(index));
  }

  /// It integrates to one. If asked, also gives the bell that is nearest in units of its own size.
  Real density(const Point<Real>& x, const Bell<Real>** nearest = nullptr) const {
    const Domain<Real>& domain = unbounded_.domain;
    Real sum = static_cast<Real>(portion(0));
    for (std::size_t k = 0; k < domain.dimensions; ++k) sum /= stretch_at(domain.box[k], x[k]);
    if (empty() || !domain.contains(x)) return sum / static_cast<Real>(round());
    const Point<Real> u = unbounded_.from_box(x);
    const Real jacobian = unbounded_.jacobian(x);
    Real least = infinity<Real>;
    for (std::size_t b = 0; b < count_; ++b) {
      const Ellipsoid<Real>& shape = bells_[b].shape;
      const Point<Real> z = shape.whitened(u);
      if (nearest != nullptr && !(shape.length(z) >= least)) least = shape.length(z), *nearest = &bells_[b];
      for (std::size_t i = 1 + copies * b; i <= copies * (b + 1); ++i) {
        const Real width = stream(i).width;
        Real product = static_cast<Real>(portion(i));
        for (std::size_t k = 0; k < domain.dimensions; ++k) {
          const Real odds = math::exp(-math::abs(z[k]) / width);
          product *= odds / ((1 + odds) * (1 + odds) * width * shape.lower[k][k]);
        }
        if (product > 0) sum += product / jacobian;
      }
    }
    return sum / static_cast<Real>(round());
  }

  /// In deviations of the nearest bell.
  [[nodiscard]] Real distance_to(const Point<Real>& x) const {
    Real least = infinity<Real>;
    for (const Bell<Real>& bell : all())
      least = math::min(least, bell.shape.distance_to(unbounded_.from_box(x)));
    return least;
  }

  bool has_floor = false;  ///< much of the mass is spread out

 private:
  static constexpr int thinnest = 5;
  static constexpr std::size_t copies = 3;
  static constexpr int floor_thinning = 2;

  Unbounded<Real> unbounded_;
  std::array<Bell<Real>, most> bells_;
  std::size_t count_ = 0;
};

}  // namespace quadrec::detail
