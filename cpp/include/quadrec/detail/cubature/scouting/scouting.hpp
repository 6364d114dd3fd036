// The first look at a box. Scattered samples tell whether the mass of f is spread out. If it is not, its
// modes are found by climbing: from the best sample, and then from each that a valley parts from the modes
// known.
#pragma once

#include <algorithm>
#include <optional>

#include "quadrec/detail/cubature/scouting/climb.hpp"
#include "quadrec/detail/cubature/scouting/contour.hpp"
#include "quadrec/detail/cubature/scouting/layers.hpp"
#include "quadrec/detail/cubature/scouting/summit.hpp"
#include "quadrec/detail/engine/request.hpp"
#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

template <class Real>
class Scouting {
 public:
  Scouting(Domain<Real>& domain, Bells<Real>& bells, const Request<Real>& request, std::int64_t calls)
      : domain_(domain),
        unbounded_{domain},
        bells_(bells),
        request_(request),
        last_call_(domain.budget.used + calls) {}

  /// False if f was zero wherever it looked, which was at up to `search` points, and at `start` if given.
  QUADREC_COLD bool run(std::size_t search, const Point<Real>* start) {
    const std::size_t d = domain_.dimensions;
    constexpr std::size_t first_per_axis = 16, per_axis = 96;
    scatter(domain_.batched ? math::max(first_per_axis * d, most_at_once / 2) : first_per_axis * d, false);
    if (start != nullptr) keep(*start, domain_(*start));
    bells_.has_floor = !scouts_.empty() && is_spread();
    if (bells_.has_floor && request_.policy.explore && is_wide_about_the_origin()) {
      scatter(first_per_axis * d, true);
      bells_.has_floor = is_spread();
    }
    if (bells_.has_floor) return look_at_the_top(), true;
    if (request_.policy.explore) scatter(per_axis * d, true);
    while (scouts_.empty() && drawn_ < search && scatter(math::max(drawn_, per_axis), true)) {
    }
    if (scouts_.empty()) return false;
    std::sort(scouts_.begin(), scouts_.end(),
              [](const Scout& a, const Scout& b) { return a.height > b.height; });
    note_remote_limits(scouts_[0].x);
    constexpr int most_in_vain = 3;  // on a curved ridge, many samples seem to lie beyond a valley
    int in_vain = 0;
    while (in_vain < most_in_vain && !bells_.full() && may_take(d * d * per_axis / 4)) {
      Scout* scout =
          std::find_if(scouts_.begin(), scouts_.end(), [](const Scout& one) { return one.parted; });
      if (scout == scouts_.end()) break;
      scout->parted = false;
      scout->distance = 0;
      if (!climb_from(scout->x, scout->f)) {
        ++in_vain;
      } else if (!request_.policy.explore || !look_for_valleys()) {
        break;
      }
    }
    // In many dimensions few samples lie between two modes. But one that is nearer to an unknown mode is too
    // high for the known.
    for (in_vain = 0; in_vain < most_in_vain / 2 + 1 && request_.policy.explore && !bells_.empty() &&
                      may_take(d * d * per_axis / 4);) {
      Scout* scout = most_surprising();
      if (scout == nullptr) break;
      scout->distance = 0;
      in_vain += climb_from(scout->x, scout->f) ? 0 : 1;
    }
    return true;
  }

  /// True if it leads to a new mode that matters, within so many deviations.
  bool climb_from(const Point<Real>& x, Real f, Real nearby = infinity<Real>) {
    if (bells_.full()) return false;
    Climb<Real> climb(domain_, x, f);
    const Bell<Real> bell = climb.run();
    if (climb.has_run_away()) return has_run_away_ = !has_waves(), false;
    if (!math::isfinite(mass_of(bell)) || bell.shape.distance_to(unbounded_.from_box(x)) > nearby)
      return false;
    for (const Bell<Real>& known : bells_.all()) {
      if (shares_a_mode(bell, known)) return false;
    }
    const std::size_t count = bells_.all().size();
    Ellipsoid<Real> around = unbounded_.in_box(bell);
    if (!climb.has_arrived()) around.set_upright();
    if (!request_.policy.explore || !add_layers(around, bell.f, &bell)) add(bell);
    return bells_.all().size() > count;
  }

  /// Around some mode, the mass does not fall however far out.
  [[nodiscard]] bool has_endless_mass() const { return has_endless_mass_; }
  /// A climb on an f of one sign has reached the end of the numbers, so the integral has no finite value.
  [[nodiscard]] bool has_run_away() const { return has_run_away_; }
  /// A point near which f has no bound, if one was found.
  [[nodiscard]] const std::optional<Point<Real>>& pole() const { return pole_; }
  [[nodiscard]] const Point<Real>& heaviest() const { return heaviest_; }
  /// Rough.
  [[nodiscard]] Real l1_norm() const {
    return math::exp(bells_.has_floor ? math::max(spread_mass_, heaviest_mass_)
                     : bells_.empty() ? spread_mass_
                                      : heaviest_mass_);
  }

  /// The sample of f that stands for the bulk of the mass.
  [[nodiscard]] Real top() const { return bells_.empty() || bells_.has_floor ? top_ : heaviest_bell().f; }

  /// The width of that bulk along an axis.
  [[nodiscard]] Real width(std::size_t axis) const {
    if (bells_.empty() || bells_.has_floor) return domain_.box[axis][1] - domain_.box[axis][0];
    const auto width_of = [&](const Bell<Real>& bell) {
      return bell.shape.reach(axis) * unbounded_.slope(axis, bell.mode[axis]);
    };
    Real least = width_of(heaviest_bell());
    for (const Bell<Real>& bell : bells_.all().first(has_waves() ? bells_.all().size() : 0))
      least = math::min(least, width_of(bell));
    return least;
  }

  /// The domain must be in those units already. If it was logarithmic, f is now exp(log f - offset).
  void change_units(const Units<Real>& units, Real offset) {
    for (std::size_t k = 0; k < domain_.dimensions; ++k) {
      heaviest_[k] /= units.length(k);
      if (pole_) (*pole_)[k] /= units.length(k);
    }
    for (Real* mass : {&spread_mass_, &heaviest_mass_})
      *mass -= offset + static_cast<Real>(units.octaves()) * ln2<Real>;
    bells_.change_units(units);
  }

 private:
  static constexpr Real alike = 5;  // a factor in width, which fitting the moments of a bell makes up

  static constexpr Real wide_range = 32;  // a range in which even samples miss a bell of unit width

  struct Scout {
    Point<Real> x;
    Real f, log_size, height;
    Real distance = infinity<Real>;  ///< to the nearest mode
    bool parted = true;              ///< from that, by a valley
  };

  [[nodiscard]] Real mass_of(const Bell<Real>& bell) const {
    return unbounded_.height(bell.mode, bell.f) + bell.shape.log_determinant() +
           static_cast<Real>(domain_.dimensions) / 2 * math::log(2 * pi<Real>);
  }
  [[nodiscard]] const Bell<Real>& heaviest_bell() const {
    const auto bells = bells_.all();
    return *std::max_element(bells.begin(), bells.end(),
                             [this](const auto& a, const auto& b) { return mass_of(a) < mass_of(b); });
  }

  // Endless waves may cancel, as those of sin(x) / sqrt(x) do. Their crests lead a climb ever outwards, so
  // the heaviest bell then says nothing of the scale, nor of divergence.
  [[nodiscard]] bool has_waves() const {
    return !domain_.logarithmic && std::any_of(scouts_.begin(), scouts_.end(), [this](const Scout& one) {
      return (one.f < 0) != (scouts_[0].f < 0);
    });
  }

  [[nodiscard]] bool shares_a_mode(const Bell<Real>& bell, const Bell<Real>& known) const {
    return bell.shape.distance_to(unbounded_.from_box(known.mode)) < Real(1.5);
  }

  void add(const Bell<Real>& bell, bool is_a_spike = false) {
    const Real mass = mass_of(bell);
    if (bells_.full() || !math::isfinite(mass) || mass < heaviest_mass_ + math::log(epsilon<Real>)) return;
    for (const Bell<Real>& known : bells_.all()) {
      const Real larger = (bell.shape.log_determinant() - known.shape.log_determinant()) /
                          static_cast<Real>(domain_.dimensions);
      if (shares_a_mode(bell, known) && math::abs(larger) < math::log(alike)) return;
    }
    heaviest_mass_ = math::max(heaviest_mass_, mass);
    bells_.add(bell, is_a_spike);
  }

  // Callers write 1e30 for infinity. A share of such a range has no digits left for a bell near the origin.
  void note_remote_limits(const Point<Real>& mass) {
    constexpr Real remote = Real(0x1p16);  // times the distance of the mass from the origin
    for (std::size_t k = 0; k < domain_.dimensions; ++k) {
      if (math::min(-domain_.box[k][0], domain_.box[k][1]) > remote * math::abs(mass[k]))
        domain_.has_remote_limits[k] = true;
    }
  }

  // A spike or a pole may stand on the highest point of an f that is spread out.
  void look_at_the_top() {
    Ellipsoid<Real> around{domain_.dimensions, heaviest_};
    for (std::size_t k = 0; k < domain_.dimensions; ++k) around.lower[k][k] = width(k) / 8;
    constexpr std::size_t usual_rounds = 16;
    if (request_.policy.explore && may_take(usual_rounds * 2 * domain_.dimensions))
      add_layers(around, top_, nullptr);
  }

  // Adds a bell for each scale at which there is mass about the summit near the centre of `around`. The bell
  // that was `climbed` serves for its own scale. False if the summit is elsewhere, or tells nothing.
  QUADREC_COLD bool add_layers(Ellipsoid<Real> around, Real f, const Bell<Real>* climbed) {
    Summit<Real> summit(domain_, around, f);
    summit.run();
    if (summit.is_a_pole && !pole_) pole_ = summit.x;
    const Real usual_radius =
        math::sqrt(static_cast<Real>(domain_.dimensions));  // of the mass of a normal bell
    if (climbed != nullptr && !summit.is_a_pole && !(around.distance_to(summit.x) < 2 * usual_radius))
      return false;
    around.centre = summit.x;
    constexpr Real finest = Real(0x1p-24);
    const Layers<Real> layers(domain_, around, math::clamp(summit.step, finest, Real(0.25)));
    bool has_its_own = false, has_a_wider = false;
    layers.for_each_hump([&](const auto& hump) {
      const Real scale = hump.radius / usual_radius;
      has_its_own = has_its_own || (1 / alike < scale && scale < alike);
      has_a_wider = has_a_wider || scale >= alike;
    });
    if (layers.is_endless()) return has_endless_mass_ = true, false;
    // The first bell sets the frame, so the narrow ones come last.
    const auto add_humps = [&](bool is_wide) {
      layers.for_each_hump([&](const auto& hump) {
        const Real scale = hump.radius / usual_radius;
        if (is_wide ? scale < alike || climbed == nullptr
                    : scale > 1 / alike || &hump == &layers.at(largest<Real>) - 1)
          return;
        add_hump(around, scale, hump.log_size, layers.at(scale).f, !is_wide);
      });
    };
    add_humps(true);
    if (climbed != nullptr && (has_its_own || !has_a_wider))
      add(*climbed, has_a_wider || bells_.has_floor || layers.ends_on_a_floor());
    add_humps(false);
    return true;
  }

  QUADREC_COLD void add_hump(Ellipsoid<Real> shape, Real scale, Real level, Real f, bool is_a_spike) {
    const auto d = static_cast<Real>(domain_.dimensions);
    shape.scale(scale);
    constexpr Real roughly = Real(1) / 32;
    if (const auto contour = Contour<Real>(domain_, shape, level, d / 2).fit(roughly)) {
      shape.lower = contour->lower;
      shape.scale(1 / math::sqrt(d));
    }
    add(unbounded_.bell_of(shape, f), is_a_spike);
  }

  [[nodiscard]] bool may_take(std::size_t count) const {
    return domain_.budget.used + static_cast<std::int64_t>(count) <= last_call_ && !domain_.budget.halted() &&
           !has_run_away_;
  }

  [[nodiscard]] bool is_wide_about_the_origin() const {
    return std::any_of(domain_.box.begin(), domain_.box.begin() + domain_.dimensions,
                       [](const Range<Real>& range) {
                         return range[0] <= 0 && 0 <= range[1] && range[1] - range[0] > wide_range;
                       });
  }

  // At all scales, every other point goes near the origin, or near a corner, in turn.
  [[nodiscard]] Point<Real> point(std::uint64_t index, bool all_scales) const {
    const bool even = !all_scales || index % 2 == 0;
    Point<Real> x = kronecker_point<Real>(index, domain_.dimensions);
    // Once the usual scales have shown nothing, half of those points try far smaller and larger ones.
    constexpr std::uint64_t usual_points = 1024;
    constexpr Real far = math::min(Limits<Real>::max_exponent / 4, 128);  // octaves
    const Real share = share_of<Real>(scrambled(index));
    const Real scale = math::exp2(index > usual_points && index % 4 == 1 && !is_alive_ ? far * (2 * share - 1)
                                                                                       : 20 * share - 8);
    // A simplex or a ball fills next to nothing of a box of many dimensions, so others crowd about its low
    // corner, its centre or its high corner.
    if (index > usual_points && index % 4 == 2 && !is_alive_) {
      const Real hub = static_cast<Real>(index % 3) / 2, size = math::exp2(-8 * share);
      for (std::size_t k = 0; k < domain_.dimensions; ++k) x[k] = hub + size * (x[k] - hub);
    }
    for (std::size_t k = 0; k < domain_.dimensions; ++k) {
      const auto [low, high] = domain_.box[k];
      const Real near_origin = math::clamp(Real(0), low, high) + scale * (low < 0 && 0 < high ? 2 * x[k] - 1
                                                                          : low >= 0          ? x[k]
                                                                                              : -x[k]);
      const Real cube = x[k] * x[k] * x[k];
      const Real towards_a_corner = cube / (cube + (1 - x[k]) * (1 - x[k]) * (1 - x[k]));
      x[k] = even ? spread(domain_.box[k], x[k])
             : high - low > wide_range && low < near_origin && near_origin < high
                 ? near_origin
                 : spread(domain_.box[k], towards_a_corner);
    }
    return x;
  }

  // Keeps the samples that are not zero.
  bool scatter(std::size_t count, bool all_scales) {
    SmallVector<Real, most_at_once> f;
    if (!may_take(count) || f.extend(count) == nullptr) return false;
    domain_.sample(
        count, [&](std::size_t i) { return point(drawn_ + i + 1, all_scales); }, f.begin());
    for (const Real value : f) keep(point(++drawn_, all_scales), value);
    is_alive_ = !scouts_.empty();
    return !domain_.budget.halted();
  }

  void keep(const Point<Real>& x, Real f) {
    const Real height = unbounded_.height(x, f);
    if (math::isfinite(height) && !scouts_.push({x, f, domain_.log_size(f), height}))
      domain_.budget.stop(Status::out_of_memory);
  }

  bool is_spread() {
    constexpr Real least_share = Real(1) / 6;  // of the samples, in effective number
    const Scout& top = *std::max_element(scouts_.begin(), scouts_.end(), [](const Scout& a, const Scout& b) {
      return a.log_size < b.log_size;
    });
    Real sum = 0, squares = 0;
    for (const Scout& scout : scouts_) {
      const Real share = math::exp(scout.log_size - top.log_size);
      sum += share, squares += share * share;
    }
    heaviest_ = top.x;
    top_ = top.f;
    spread_mass_ = top.log_size + math::log(sum / static_cast<Real>(drawn_));
    for (std::size_t k = 0; k < domain_.dimensions; ++k)
      spread_mass_ += math::log(stretch_at(domain_.box[k], top.x[k]));
    return domain_.is_finite() && sum * sum > least_share * squares * static_cast<Real>(drawn_);
  }

  // Null if normal bells explain them all.
  Scout* most_surprising() {
    constexpr Real far_off = 8;  // a fall in the logarithm
    Scout* found = nullptr;
    Real least = Real(0.8);  // of the fall that is expected
    for (Scout& scout : scouts_) {
      Real share = 0;
      for (const Bell<Real>& bell : bells_.all()) {
        if (scout.distance == 0) break;
        const Real expected = math::pow(unbounded_.distance_in_box(bell, scout.x), Real(2)) / 2;
        share =
            math::max(share, (domain_.log_size(bell.f) - scout.log_size + far_off) / (expected + far_off));
      }
      if (scout.distance > 0 && share < least) least = share, found = &scout;
    }
    return found;
  }

  // On the slopes of a mode, a short step towards it leads upwards.
  bool look_for_valleys() {
    const Bell<Real>& bell = bells_.all().back();
    SmallVector<Scout*, 1> asked;
    for (Scout& scout : scouts_) {
      const Real distance = bell.shape.distance_to(unbounded_.from_box(scout.x));
      if (distance >= scout.distance && !scout.parted) continue;
      scout.distance = math::min(scout.distance, distance);
      constexpr Real on_top = 2;
      if (distance < on_top) {
        scout.parted = false;
      } else if (distance == scout.distance && !asked.push(&scout)) {
        return false;
      }
    }
    SmallVector<Real, 1> f;
    if (!may_take(asked.size()) || f.extend(asked.size()) == nullptr) return false;
    const auto closer = [&](std::size_t i) {
      Point<Real> x = asked[i]->x;
      for (std::size_t k = 0; k < domain_.dimensions; ++k) x[k] += (bell.mode[k] - x[k]) / 8;
      return x;
    };
    domain_.sample(asked.size(), closer, f.begin());
    for (std::size_t i = 0; i < asked.size(); ++i)
      asked[i]->parted = domain_.log_size(f[i]) < asked[i]->log_size &&
                         unbounded_.height(closer(i), f[i]) < asked[i]->height;
    return true;
  }

  Domain<Real>& domain_;
  Unbounded<Real> unbounded_;
  Bells<Real>& bells_;
  const Request<Real>& request_;
  std::int64_t last_call_;
  SmallVector<Scout, 1> scouts_;
  std::size_t drawn_ = 0;
  bool is_alive_ = false;
  bool has_endless_mass_ = false, has_run_away_ = false;
  std::optional<Point<Real>> pole_;
  Point<Real> heaviest_{};
  Real top_ = 0;  ///< f there
  // Logarithms: of the mass that the first samples suggest, and of the heaviest bell's.
  Real spread_mass_ = -infinity<Real>;
  Real heaviest_mass_ = -infinity<Real>;
};

}  // namespace quadrec::detail
