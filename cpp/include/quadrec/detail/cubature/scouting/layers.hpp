// Weighs a mode at every scale. The curvature at the top tells the size of a bell, but not that of a pole,
// whose mass lies far out, nor that a spike stands on a broader mode. So f is followed along a line through
// the summit, and is taken as a stack of flat discs. Each hump in their masses is a bell.
#pragma once

#include "quadrec/detail/cubature/scouting/ellipsoid.hpp"
#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

template <class Real>
class Layers {
 public:
  struct Layer {
    Real radius;
    Real f;                       ///< one sample there
    Real log_size;                ///< of the mean of |f| on both sides
    Real mass = -infinity<Real>;  ///< the logarithm, of the disc between this level and the next
  };

  /// Radii are in units of `around`, and start at `innermost`.
  Layers(const Domain<Real>& domain, const Ellipsoid<Real>& around, Real innermost) : domain_(domain) {
    Point<Real> direction = kronecker_point<Real>(1, domain.dimensions);
    for (std::size_t k = 0; k < domain.dimensions; ++k)
      direction[k] = (k % 2 == 0 ? 1 : -1) * (1 + direction[k]);
    constexpr std::size_t most = 4 * digits<Real>;
    const Real unit = 1 / around.length(direction);
    constexpr Real clear_of_rounding = 4096 * epsilon<Real>;
    for (std::size_t k = 0; k < domain.dimensions; ++k)
      innermost = math::max(innermost, clear_of_rounding * math::abs(around.centre[k]) / around.reach(k));
    // A batched f is given many radii at once, though the last ones may be of no use.
    const std::size_t at_once = domain.batched ? most_at_once / 4 : 1;
    std::array<Real, most_at_once / 2> f{};
    Real radius = innermost;
    const auto on_either_side = [&](std::size_t i) {
      return around.at(direction, math::ldexp(i % 2 == 0 ? radius : -radius, static_cast<int>(i / 2)) * unit);
    };
    for (std::size_t i = 0; layers_.size() < most; i = (i + 1) % at_once, radius *= 2) {
      if (!domain.contains(on_either_side(0)) || !domain.contains(on_either_side(1))) break;
      if (i == 0) domain.sample(2 * at_once, on_either_side, f.data());
      if (domain.budget.halted() || !add(radius, {f[2 * i], f[2 * i + 1]})) break;
    }
    // A power that is too slow goes on until f underflows.
    constexpr std::size_t many = 24, lap = 8;
    constexpr Real level = Real(1) / 16;
    const std::size_t count = layers_.size();
    is_endless_ = count > many && (count == most || has_faded_) &&
                  layers_[count - 2].mass > layers_[count - 2 - lap].mass - level;
  }

  /// The mass has not begun to fall, however far out.
  [[nodiscard]] bool is_endless() const { return is_endless_; }

  /// f has fallen to a level that it keeps.
  [[nodiscard]] bool ends_on_a_floor() const {
    constexpr Real level = Real(1) / 16;  // a fall in the logarithm, over an octave
    const std::size_t count = layers_.size();
    return count > 2 && layers_[count - 2].log_size - layers_[count - 1].log_size < level &&
           layers_[count - 1].log_size < layers_[0].log_size - 1;
  }

  /// Calls `visit(layer)` for each hump that matters, from the inside out.
  template <class Visit>
  void for_each_hump(Visit visit) const {
    constexpr Real dip = 1;  // in the logarithm, between two humps
    const Layer* top = nullptr;
    Real valley = -infinity<Real>;
    const auto close = [&] {
      if (top != nullptr && top->mass > heaviest_ - negligible) visit(*top);
      top = nullptr;
    };
    for (const Layer& layer : layers_) {
      if (math::isinf(layer.mass)) continue;
      if (top == nullptr ? layer.mass > valley + dip : layer.mass > top->mass) top = &layer;
      if (top != nullptr && layer.mass < top->mass - dip) close(), valley = layer.mass;
      valley = math::min(valley, layer.mass);
    }
    close();
  }

  /// The first layer at this radius or beyond, or else the last.
  [[nodiscard]] const Layer& at(Real radius) const {
    return *std::find_if(layers_.begin(), layers_.end() - 1,
                         [&](const Layer& layer) { return layer.radius >= radius; });
  }

 private:
  static constexpr Real negligible = ln2<Real> * (digits<Real> - 8);  // a fall in the logarithm

  // False where f rises towards another mode, and where nothing is left of it.
  bool add(Real radius, std::array<Real, 2> f) {
    if (domain_.log_size(f[0]) < domain_.log_size(f[1])) std::swap(f[0], f[1]);
    const Real larger = domain_.log_size(f[0]);
    // Close to a pole, rounding may leave f infinite or level.
    if (!(larger < infinity<Real>) || math::isnan(f[1])) return layers_.empty() && radius < 1;
    const Real size = math::isinf(larger)
                          ? larger
                          : larger + math::log1p(math::exp(domain_.log_size(f[1]) - larger)) - ln2<Real>;
    if (!layers_.empty()) {
      Layer& inner = layers_.back();
      const Real fall = inner.log_size - size;
      if (fall < 0 && radius > 1 && heaviest_ > -infinity<Real>) return false;
      if (fall > 1024 * epsilon<Real> * math::max(math::abs(inner.log_size), Real(1)))
        inner.mass = inner.log_size + math::log1p(-math::exp(-fall)) +
                     static_cast<Real>(domain_.dimensions) * math::log(inner.radius);
      heaviest_ = math::max(heaviest_, inner.mass);
    }
    if (!layers_.push({radius, f[0], size})) return false;
    has_faded_ =
        !domain_.logarithmic && -infinity<Real> < size && size < math::log(smallest<Real> / epsilon<Real>);
    // In many dimensions, the valley between a spike and the mode under it is deeper than any rounding.
    constexpr int widest_valley = 20;  // octaves
    const bool matters =
        size + static_cast<Real>(domain_.dimensions) * math::log(radius) > heaviest_ - negligible;
    in_vain_ = matters ? 0 : in_vain_ + 1;
    return !has_faded_ && size > -infinity<Real> && in_vain_ <= widest_valley;
  }

  const Domain<Real>& domain_;
  SmallVector<Layer, 32> layers_;
  Real heaviest_ = -infinity<Real>;
  int in_vain_ = 0;  ///< the latest layers, whose mass is negligible
  bool has_faded_ = false;
  bool is_endless_ = false;
};

}  // namespace quadrec::detail
