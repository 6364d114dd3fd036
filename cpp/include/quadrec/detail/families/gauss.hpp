// Makes the Gauss rule of a weight by the discretised Stieltjes procedure (Gautschi). The weight is replaced
// by point masses in cells, whose polynomials then tell which cells are too coarse, until none is.
#pragma once

#include <algorithm>

#include "quadrec/detail/families/pinned_points.hpp"

namespace quadrec::detail {

/// The time grows as the square of the points, and is a few seconds here.
inline constexpr int most_gauss_points = 1000;

/// Real is double. As a parameter it spares those who make no Gauss rule the time of compiling this.
template <class Real>
class GaussMaking {
 public:
  GaussMaking(const Sampler<Real, Real>& weight, const RuleDomain& domain, int count,
              const Request<Real>& request)
      : given_(weight),
        weight_(*this, request.budget),
        domain_(domain),
        low_(math::min(domain.a, domain.b)),
        high_(math::max(domain.a, domain.b)),
        count_(static_cast<std::size_t>(count)),
        request_(request) {}

  StoredRule* run() {
    survey_.run(weight_, low_, high_, request_);
    result_ = {survey_.whole.value, infinity<Real>, 0, Status::converged, survey_.whole.where};
    if (!survey_.is_sound(request_))
      budget().stop(survey_.whole.converged() ? Status::only_zeros : survey_.whole.status);
    if (!budget().halted()) lay_out();
    while (fit() && refine()) report();
    if (!budget().halted()) give_verdict();
    return publish();
  }

  /// The weight, as all the samplers here see it.
  void operator()(const Real* x, Real* y, int count) {
    Budget paid{count};
    given_.spending(paid)(x, y, count);
    for (int i = 0; i < count && !budget().halted(); ++i) {
      if (y[i] < 0) negative_at_ = x[i], budget().stop(Status::negative_weight);
    }
  }

 private:
  using Pin = typename PinnedPoints<Real>::Pin;

  /// The error of a cell that is left alone. Null rules overstate it by orders of magnitude.
  static constexpr Extended negligible = epsilon<Real> / 4;

  /// Each is relative to the integrals that define the rule.
  struct Judged {
    Extended size = 0, error = 0;
    Extended floor = 0;  ///< the error that rounding alone would explain
  };

  [[nodiscard]] Budget& budget() const { return request_.budget; }
  void report() const {
    request_.report(domain_.b < domain_.a ? -result_.value : result_.value, result_.error);
  }

  template <class Vector, class Element>
  void keep(Vector& vector, const Element& element) {
    if (!vector.push(element)) budget().stop(Status::out_of_memory);
  }

  void add_cell(Real low, Real high) {
    keep(cells_, rule_.sample(weight_, low, high));
    constexpr std::size_t cells_per_report = 16;
    if (cells_.size() % cells_per_report == 0) report();
  }

  void lay_out() {
    const auto& cuts = survey_.cuts;
    for (std::size_t i = 1; i < cuts.size() && !budget().halted(); ++i) add_cell(cuts[i - 1], cuts[i]);
    if (math::isinf(low_)) follow_tail(cuts[0], -1);
    if (math::isinf(high_)) follow_tail(cuts[cuts.size() - 1], 1);
    if (budget().halted()) return;
    sort_cells();
    pins_.find(weight_, request_);
    // A smooth weight needs two cells for each node. Noise would take any number, so it is chased only so far
    // once the tolerance is met, and a little further before.
    constexpr std::size_t spare_cells = 256, most_spare_cells = 8192;
    enough_cells_ = cells_.size() + 8 * count_ + spare_cells;
    most_cells_ = 2 * enough_cells_ + most_spare_cells;
    // Measuring from the centre would cost the digits of nodes close to zero, unless there are none.
    Extended moment = 0;
    for (const WeightCell& cell : cells_) {
      for (std::size_t i = 0; i < cell_points; ++i)
        moment += rule_.mass(cell, i) * math::abs(rule_.node(cell, i, survey_.centre));
    }
    constexpr Real far_from_zero = 64;  // in mean distances of the mass from the centre
    mean_distance_ = moment / survey_.whole.value;
    origin_ = math::abs(survey_.centre) > far_from_zero * mean_distance_ ? survey_.centre : 0;
  }

  // One cell for each octave, until the weight has underflowed, since the polynomials may outgrow any decay.
  void follow_tail(Real from, Real direction) {
    constexpr int empty_octaves = 4;
    constexpr Real farthest = largest<Real> / 4;
    Real step = math::max(math::abs(from - survey_.centre), (survey_.cuts.back() - survey_.cuts[0]) / 2,
                          least_unit(from));
    for (int empty = 0; empty < empty_octaves && !budget().halted(); step *= 2) {
      const Real to = from + direction * step;
      if (!(step > 0 && math::abs(to) < farthest)) break;
      add_cell(math::min(from, to), math::max(from, to));
      empty = !budget().halted() && cells_.back().peak() > 0 ? 0 : empty + 1;
      from = to;
    }
  }

  void sort_cells() {
    sort_by(cells_.begin(), cells_.end(), [](const WeightCell& cell) { return cell.low; });
  }

  bool fit() {
    points_.truncate(0);
    for (const WeightCell& cell : cells_) {
      const Pin* pin = pins_.of(cell);
      if (pin != nullptr && pin->is_touched_by(cell)) {
        for (const PointMass& point : pins_.rest_of(*pin, cell, origin_).points) keep(points_, point);
        continue;
      }
      for (std::size_t i = 0; i < cell_points; ++i) {
        if (cell.w[i] > 0) keep(points_, PointMass{rule_.node(cell, i, origin_), rule_.mass(cell, i)});
      }
    }
    if (!recurrence_.fit({points_.begin(), points_.size()}, count_)) budget().stop(Status::out_of_memory);
    if (recurrence_.size() == 0) budget().stop(Status::only_zeros);
    return !budget().halted();
  }

  [[nodiscard]] Recurrence::Influence influence_at(Real x) const {
    return recurrence_.influence_at(Extended{x} - origin_);
  }

  [[nodiscard]] Judged judge(const WeightCell& cell) const {
    const Pin* pin = pins_.of(cell);
    // Mass that is misplaced within a pinned stretch matters only as far as the polynomials vary up to it.
    const Extended moved = pin == nullptr
                               ? 1
                               : math::max(math::abs(cell.low - pin->at), math::abs(cell.high - pin->at)) /
                                     influence_at(pin->at).length;
    if (pin != nullptr && pin->is_touched_by(cell)) {
      const auto rest = pins_.rest_of(*pin, cell, origin_);
      const Extended size = rest.mass * influence_at(pin->at).size;
      return {size, size * moved * (rest.doubt + moved * moved * moved)};
    }
    if (cell.peak() == 0 && cell.at_guards[0] == 0 && cell.at_guards[1] == 0) return {};
    CellRule::Row h, noise;
    const Real reach = math::max(math::abs(cell.low), math::abs(cell.high));
    for (std::size_t i = 0; i < cell_points; ++i) {
      const Extended influence =
          cell.w[i] > 0 ? recurrence_.influence_at(rule_.node(cell, i, origin_)).size : 0;
      h[i] = cell.w[i] * influence;
      // A weight such as exp(-x * x) or 1 - x * x errs as if its argument had been rounded.
      const std::size_t j = i > 0 ? i - 1 : 1;
      const Extended slope = math::min(cell.w[i], cell.w[j]) > 0
                                 ? math::abs(math::log(cell.w[i] / cell.w[j]) /
                                             (rule_.node(cell, i, cell.low) - rule_.node(cell, j, cell.low)))
                                 : 0;
      noise[i] = epsilon<Real> * h[i] * (1 + reach * slope) + tiniest<Real> * influence;
    }
    Extended error = rule_.null_norm(h);
    for (const std::size_t side : {0U, 1U}) {
      const Extended miss = rule_.miss_at(cell, side);
      if (miss > 0) error += miss * influence_at(side == 0 ? cell.low : cell.high).size;
    }
    const Extended scale = cell.width() * math::min(moved, Extended{1});
    return {cell.width() * rule_.mean(h), scale * error, scale * rule_.mean(noise)};
  }

  static bool is_too_coarse(const WeightCell& cell, const Judged& judged) {
    return !(judged.error <= math::max(negligible, judged.floor)) && !cell.is_noise && can_be_halved(cell);
  }

  // A jump is closed in on down to the last numbers.
  static bool can_be_halved(const WeightCell& cell) {
    constexpr Real fewest_numbers = 4;
    return cell.high - cell.low > fewest_numbers * spacing(math::max(-cell.low, cell.high));
  }

  // Halves the cells that are too coarse. False if there are none.
  bool refine() {
    const std::size_t known = cells_.size();
    // The weight of one node feels an error beside it as much as all the polynomials do together.
    const auto n = static_cast<Extended>(count_);
    Extended errors = 0, noise = 0, worst = -1;
    for (std::size_t i = 0; i < known && !budget().halted(); ++i) {
      const Judged judged = judge(cells_[i]);
      if (cells_[i].is_noise || judged.error <= judged.floor) {
        noise += judged.error * judged.error;
      } else {
        errors += judged.error * (judged.error > negligible ? n : 1);
      }
      if (!(judged.error <= worst))
        worst = judged.error, result_.where = midpoint(cells_[i].low, cells_[i].high);
      halve(i, judged, 0);
    }
    for (const Pin& pin : pins_.all()) errors += n * pin.error * influence_at(pin.at).size;
    const Extended error = errors + math::sqrt(n * noise) + epsilon<Real>;
    result_.value = static_cast<Real>(recurrence_.mass());
    result_.error =
        recurrence_.size() == count_ && error < 1 ? static_cast<Real>(error) * result_.value : infinity<Real>;
    if (request_.is_met(result_.value, result_.error, 0)) most_cells_ = enough_cells_;
    sort_cells();
    return cells_.size() > known && !budget().halted();
  }

  void halve(std::size_t index, const Judged& whole, int depth) {
    const WeightCell cell = cells_[index];
    if (!is_too_coarse(cell, whole) || budget().halted() || cells_.size() >= most_cells_) return;
    const Pin* pin = pins_.of(cell);
    const bool is_singular = pin != nullptr && pin->is_touched_by(cell);
    if (is_singular && too_narrow_to_split(cell.low, cell.high)) return;
    const Real middle = is_singular || cell.has_non_finite ? midpoint(cell.low, cell.high)
                                                           : rule_.place_to_divide(weight_, cell);
    const std::array<std::size_t, 2> halves{index, cells_.size()};
    cells_[index] = rule_.sample(weight_, cell.low, middle);
    add_cell(middle, cell.high);
    if (budget().halted()) return;
    const std::array<Judged, 2> judged{judge(cells_[halves[0]]), judge(cells_[halves[1]])};
    // Noise leaves both halves as rough as the whole. A jump or a kink leaves only one, and waves lose far
    // more.
    constexpr Extended share = Extended{1} / 16;
    const bool is_noise = math::min(judged[0].error, judged[1].error) > share * whole.error &&
                          whole.error < whole.size * request_.tolerance(result_.value) / result_.value / 4;
    for (const std::size_t k : {0U, 1U}) {
      cells_[halves[k]].is_noise = is_noise;
      // Polynomials from cells that were too coarse are wild between them, so only a lone feature is followed
      // far.
      constexpr int most_depth = 64;
      if (depth < most_depth && !is_too_coarse(cells_[halves[1 - k]], judged[1 - k]) &&
          cells_.size() == halves[1] + 1)
        halve(halves[k], judged[k], depth + 1);
    }
  }

  [[nodiscard]] bool is_named(Real x) const {
    return std::find(request_.break_points.begin(), request_.break_points.end(), x) !=
           request_.break_points.end();
  }

  // The samples of all the cells, from left to right.
  [[nodiscard]] std::size_t samples() const { return cells_.size() * cell_points; }
  [[nodiscard]] Real weight_at(std::size_t i) const { return cells_[i / cell_points].w[i % cell_points]; }
  [[nodiscard]] Extended from_centre(std::size_t i) const {
    return rule_.node(cells_[i / cell_points], i % cell_points, survey_.centre);
  }

  // Where the weight underflows or turns NaN, the cells take it for zero. That is right only if the
  // polynomials leave nothing of it there.
  void judge_fading() {
    for (std::size_t i = 0; i < samples(); ++i) {
      for (const bool upwards : {false, true}) {
        const std::size_t next = upwards ? i + 1 : i - 1;
        const bool is_last = next >= samples();
        if (weight_at(i) == 0 || (is_last ? math::isfinite(upwards ? high_ : low_) : weight_at(next) > 0))
          continue;
        if (is_last || may_have_underflowed_after(i, upwards)) {
          charge_for_the_rest(i, upwards, Status::too_few_moments);
        } else if (cells_[next / cell_points].has_non_finite &&
                   pins_.of(cells_[i / cell_points]) == nullptr) {
          charge_for_the_rest(i, upwards, Status::non_finite);
        }
      }
    }
  }

  // A weight drops to zero early if its denominator overflows: 1 / (1 + exp(x))^2 from the root of the least
  // number, and x^8 / (1 + x)^12 from 1e-103, but far out.
  [[nodiscard]] bool may_have_underflowed_after(std::size_t i, bool upwards) const {
    const WeightCell& cell = cells_[i / cell_points];
    constexpr Extended far_out = 0x1p24;  // in mean distances; x^40 overflows only beyond it
    const Extended usual_height = result_.value / influence_at(survey_.centre).length;
    return weight_at(i) < may_underflow<Real> ||
           weight_at(i) < math::sqrt(may_underflow<Real>) * usual_height ||
           (math::abs(from_centre(i)) > far_out * mean_distance_ &&
            !is_named(upwards ? cell.high : cell.low));
  }

  // The q of a weight that falls as distance^-q towards sample i. Infinite if it does not fall outwards.
  [[nodiscard]] Extended decay_power(std::size_t i, bool upwards) const {
    const auto sample_above = [&](std::size_t k) {
      constexpr Real rise = 0x1p30;  // the last samples before underflow have only a few bits
      const Real height = rise * weight_at(k);
      for (std::size_t before = upwards ? k - 1 : k + 1;
           before < samples() && weight_at(k) < height && weight_at(before) > 0 &&
           (from_centre(before) > 0) == upwards;
           upwards ? --before : ++before)
        k = before;
      return k;
    };
    const std::size_t outer = sample_above(i), inner = sample_above(outer);
    const std::size_t to = inner != outer ? outer : i;
    if (!(weight_at(to) < weight_at(inner))) return infinity<Extended>;
    return -power_between<Extended>(weight_at(inner), weight_at(to), from_centre(inner), from_centre(to));
  }

  // The weight is taken to go on beyond sample i with the same power, up to the next open point.
  void charge_for_the_rest(std::size_t i, bool upwards, Status trouble) {
    const Extended node = from_centre(i) + (survey_.centre - origin_);
    const auto x = static_cast<Real>(node + origin_);
    const Recurrence::Influence influence = recurrence_.influence_at(node);
    const Extended distance = math::abs(from_centre(i)),
                   room = math::abs(survey_.open_point_beyond(x, upwards) - x);
    constexpr Extended doubt = 1.0 / 64;  // of the power, so that a moment that diverges as log(x) is refused
    constexpr Extended safety =
        64;  // the influence understates by so much what a far tail does to the top moment
    const Extended excess = decay_power(i, upwards) - 2 * static_cast<Extended>(count_) - doubt;
    const Extended slow_reach = safety * distance * (1 - math::pow(1 + room / distance, -excess)) / excess;
    const Extended reach = math::max(math::min(room, distance + influence.length), slow_reach);
    const Extended share = weight_at(i) * influence.size * reach;
    const Real lost = share < 1 ? static_cast<Real>(share) * result_.value : infinity<Real>;
    result_.error += lost;
    if (lost > survey_.harmless_error(request_) && !budget().halted())
      result_.where = x, budget().stop(trouble);
  }

  // A jump between two cells is known only to the spacing of the numbers, unless the caller has named its
  // place.
  void judge_seams() {
    for (std::size_t i = 1; i < cells_.size(); ++i) {
      const Real x = cells_[i].low, step = math::abs(cells_[i].at_guards[0] - cells_[i - 1].at_guards[1]);
      if (step > 0 && pins_.of(cells_[i]) == nullptr && pins_.of(cells_[i - 1]) == nullptr && !is_named(x))
        result_.error += static_cast<Real>(math::min(step * influence_at(x).size * spacing(x), Extended{1})) *
                         result_.value;
    }
  }

  void give_verdict() {
    judge_seams();
    judge_fading();
    // The engine may have seen mass between the cells' samples.
    result_.error += math::max(survey_.whole.value - result_.value - 4 * survey_.whole.error, Real(0));
    if (!request_.is_met(result_.value, result_.error, 0)) result_.status = Status::round_off;
    report();
  }

  StoredRule* publish() {
    const Real sign = domain_.b < domain_.a ? -1 : 1;
    SmallVector<Real, 0> nodes, weights;
    if (!budget().halted() && recurrence_.size() == count_) {
      if (!recurrence_.gauss_rule(points_)) budget().stop(Status::out_of_memory);
      for (const PointMass& point : points_) {
        keep(nodes, math::clamp(static_cast<Real>(point.x + origin_), math::nextafter(low_, high_),
                                math::nextafter(high_, low_)));
        keep(weights, sign * static_cast<Real>(point.mass));
      }
    }
    result_.value *= sign;
    result_.evaluations = budget().used;
    if (budget().halted()) result_.status = budget().halt, result_.error = infinity<Real>;
    if (result_.status == Status::negative_weight) result_.where = negative_at_;
    if (result_.converged()) result_.where = not_a_number<Real>;
    const std::size_t size = budget().halted() ? 0 : nodes.size();
    return StoredRule::make({result_, {nodes.begin(), size}, {weights.begin(), size}}, domain_, request_);
  }

  const Sampler<Real, Real>& given_;
  const Sampler<Real, Real> weight_;
  const RuleDomain& domain_;
  const Real low_, high_;
  const std::size_t count_;
  const Request<Real>& request_;
  WeightSurvey<Real> survey_;
  CellRule rule_;
  SmallVector<WeightCell, 0> cells_;  ///< from left to right, except while they are being halved
  PinnedPoints<Real> pins_{survey_, rule_, cells_};
  SmallVector<PointMass, 0> points_;
  Recurrence recurrence_;
  std::size_t enough_cells_ = 0, most_cells_ = 0;
  Extended mean_distance_ = 0;  ///< of the mass from the centre
  Real origin_ = 0;             ///< of the polynomials' variable
  Real negative_at_ = 0;
  Result<Real> result_;
};

/// Null if memory runs out.
template <class Real>
QUADREC_NOINLINE StoredRule* make_gauss_rule(const Sampler<Real, Real>& weight, Real a, Real b, int count,
                                             const Request<Real>& request) {
  if (!(a < b || b < a) || count < 1 || count > most_gauss_points || !valid(request))
    return StoredRule::refused(refusal<Real, Real>(Status::invalid_argument));
  const RuleDomain domain{a, b};
  return GaussMaking<Real>(weight, domain, count, request).run();
}

#define QUADREC_GAUSS                                                                       \
  template StoredRule* make_gauss_rule(const Sampler<double, double>&, double, double, int, \
                                       const Request<double>&)

#ifdef QUADREC_COMPILED
extern QUADREC_GAUSS;
#endif

}  // namespace quadrec::detail
