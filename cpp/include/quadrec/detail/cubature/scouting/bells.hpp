// Where the mass of f lies, as a density that can be drawn from: a bell for each mode, wider copies of it for
// the tails, and an even floor.
#pragma once

#include <span>

#include "quadrec/detail/cubature/scouting/profile.hpp"
#include "quadrec/detail/cubature/units.hpp"
#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

template <class Real>
class Bells {
 public:
  static constexpr std::size_t most = 12;

  /// One part of the density. It gets 2^-thinning as many draws as a bell.
  struct Stream {
    const Bell<Real>* bell;  ///< null for the floor
    Real width;              ///< of a logistic law; zero for the bell's profile
    int thinning;
  };

  explicit Bells(const Domain<Real>& domain) : unbounded_{domain} {}

  [[nodiscard]] std::span<const Bell<Real>> all() const { return {bells_.begin(), bells_.size()}; }
  std::span<Bell<Real>> all() { return {bells_.begin(), bells_.size()}; }
  [[nodiscard]] bool empty() const { return bells_.empty(); }
  [[nodiscard]] bool full() const { return bells_.size() == most; }
  void add(const Bell<Real>& bell, bool is_a_spike) {
    has_profiles_ = false;
    // Room for all at once, so that none moves.
    if (!bells_.make_room(most - bells_.size()) || !bells_.push(bell))
      return unbounded_.domain.budget.stop(Status::out_of_memory);
    bells_.back().is_a_spike = is_a_spike;
  }

  /// The domain must be in those units already.
  void change_units(const Units<Real>& units) {
    for (Bell<Real>& bell : bells_) {
      for (std::size_t k = 0; k < bell.shape.dimensions; ++k) {
        const auto [low, high] = unbounded_.domain.box[k];
        const Real length = units.length(k);
        bell.mode[k] /= length;
        if (unbounded_.is_plain(k)) {
          bell.shape.centre[k] /= length;
          for (Real& entry : bell.shape.lower[k]) entry /= length;
        } else if (math::isinf(high - low)) {
          bell.shape.centre[k] += math::isinf(low) ? math::log(length) : -math::log(length);
        }
      }
      bell.f *= units.per_value();
    }
  }

  /// Gives each bell a profile, which then takes the place of its narrowest copy. False unless they all can
  /// have one.
  bool fit_profiles() {
    has_profiles_ = !has_floor;
    for (std::size_t b = 0; b < bells_.size() && has_profiles_; ++b)
      has_profiles_ = !bells_[b].is_a_spike && profiles_[b].fit(unbounded_, bells_[b]);
    return has_profiles_;
  }
  void drop_profiles() { has_profiles_ = false; }
  [[nodiscard]] bool has_profiles() const { return has_profiles_; }

  [[nodiscard]] std::size_t streams() const { return 1 + copies * bells_.size(); }
  [[nodiscard]] Stream stream(std::size_t i) const {
    if (i == 0) return {nullptr, 0, empty() || has_floor ? 0 : has_profiles_ ? thinnest : floor_thinning};
    // The logistic law of width 0.55 has a deviation of one.
    // A wider one is safer, but in many dimensions it wastes nearly every draw.
    const Real few = math::min(8 / static_cast<Real>(unbounded_.domain.dimensions), Real(1));
    const Real narrowest = Real(0.55) + Real(0.2) * few * few;
    const std::array<Real, copies> widths{narrowest, 1 + few, 8 * few}, beside_a_profile{0, Real(0.75), 3};
    constexpr std::array<int, copies> thinnings{0, 3, thinnest};
    return {&bells_[(i - 1) / copies], (has_profiles_ ? beside_a_profile : widths)[(i - 1) % copies],
            thinnings[(i - 1) % copies]};
  }

  /// How many of every `round()` draws come from a stream.
  [[nodiscard]] std::size_t portion(std::size_t i) const {
    return std::size_t{1} << (thinnest - stream(i).thinning);
  }
  [[nodiscard]] std::size_t round() const {
    return portion(0) + (empty() ? 0 : bells_.size() * (portion(1) + portion(2) + portion(3)));
  }

  [[nodiscard]] Point<Real> draw(const Stream& from, Point<Real> shares) const {
    const Domain<Real>& domain = unbounded_.domain;
    if (from.bell != nullptr && from.width == 0)
      return unbounded_.to_box(
          from.bell->shape.at(profiles_[static_cast<std::size_t>(from.bell - bells_.begin())].draw(shares)));
    for (std::size_t k = 0; k < domain.dimensions; ++k)
      shares[k] =
          from.bell == nullptr ? spread(domain.box[k], shares[k]) : math::log(shares[k] / (1 - shares[k]));
    return from.bell == nullptr ? shares : unbounded_.to_box(from.bell->shape.at(shares, from.width));
  }

  /// Point `index` of an endless sequence that follows the whole density.
  [[nodiscard]] Point<Real> draw(std::uint64_t index) const {
    std::size_t i = 0;
    for (std::size_t place = scrambled(index) / 2 % round(); place >= portion(i); ++i) place -= portion(i);
    return draw(stream(i), kronecker_point<Real>(index, unbounded_.domain.dimensions));
  }

  /// It integrates to one. If asked, also gives the bell under which x is likeliest.
  Real density(const Point<Real>& x, const Bell<Real>** nearest = nullptr) const {
    const Domain<Real>& domain = unbounded_.domain;
    Real sum = static_cast<Real>(portion(0));
    for (std::size_t k = 0; k < domain.dimensions; ++k) sum /= stretch_at(domain.box[k], x[k]);
    if (empty() || !domain.contains(x)) return sum / static_cast<Real>(round());
    const Point<Real> u = unbounded_.from_box(x);
    const Real jacobian = unbounded_.jacobian(x);
    Real most_likely = 0;
    for (std::size_t b = 0; b < bells_.size(); ++b) {
      const Ellipsoid<Real>& shape = bells_[b].shape;
      const Point<Real> z = shape.whitened(u);
      Real own = 0;
      for (std::size_t i = 1 + copies * b; i <= copies * (b + 1); ++i) {
        const Real width = stream(i).width;
        Real product = static_cast<Real>(portion(i));
        if (width == 0) product *= math::exp(profiles_[b].log_density(z)) / shape.determinant();
        for (std::size_t k = 0; k < domain.dimensions && width > 0; ++k) {
          const Real odds = math::exp(-math::abs(z[k]) / width);
          product *= odds / ((1 + odds) * (1 + odds) * width * shape.lower[k][k]);
        }
        if (product > 0) own += product / jacobian;
      }
      sum += own;
      if (nearest != nullptr && own > most_likely) most_likely = own, *nearest = &bells_[b];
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
  SmallVector<Bell<Real>, 0> bells_;
  std::array<Profile<Real>, most> profiles_;
  bool has_profiles_ = false;
};

}  // namespace quadrec::detail
