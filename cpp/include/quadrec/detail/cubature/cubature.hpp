// Chooses among the three ways to integrate in several dimensions: a train of lines (cross interpolation),
// nesting, and averaging (quasi-Monte Carlo).
#pragma once

#include <algorithm>
#include <span>

#include "quadrec/detail/cubature/averaging/lattice.hpp"
#include "quadrec/detail/cubature/estimates.hpp"
#include "quadrec/detail/cubature/nesting/nesting.hpp"
#include "quadrec/detail/cubature/region.hpp"
#include "quadrec/detail/cubature/scouting/pyramid.hpp"
#include "quadrec/detail/cubature/scouting/scouting.hpp"
#include "quadrec/detail/cubature/train/cross.hpp"

namespace quadrec::detail {

/// Integrates one component by nesting, and samples near each of some points of the region.
template <class Real>
using Nesting = FunctionRef<Result<Real>(const Request<Real>&, std::size_t, const Guide<Real>&)>;

template <class Real>
struct Nester {
  Nesting<Real> nest{};     ///< empty if there are too many dimensions
  bool first = false;       ///< the train is unlikely to be cheaper
  bool only = false;        ///< the other methods cannot serve
  bool train_only = false;  ///< the caller has a better way than the other methods
};

/// For one component.
template <class Real>
class Cubature {
 public:
  /// Nesting may spend the whole budget, and the other methods `calls`.
  Cubature(Region<Real>& region, std::size_t component, const Request<Real>& request, std::int64_t calls)
      : region_(region),
        component_(component),
        domain_(region.component(component)),
        request_(request),
        budget_(request.budget),
        last_call_(budget_.used + calls),
        bells_(domain_),
        scouting_(domain_, bells_, request_, calls / 4),
        averages_(domain_, bells_) {}

  /// `search` is the most points to spend on looking for any mass.
  QUADREC_COLD Result<Real> run(Nester<Real>& nester, std::size_t search) {
    Logarithm<Real>* logarithm = region_.field().logarithm;
    if (logarithm != nullptr) domain_.logarithmic = logarithm->is_raw = true;
    const bool alive = scout(search, logarithm != nullptr ? logarithm->start : nullptr);
    if (logarithm != nullptr && alive) {
      logarithm->offset = scouting_.top();
      // The logarithm has no digit left before its point.
      if (logarithm->rounding() > 1) return {1, infinity<Real>, 0, Status::round_off};
    }
    if (scouting_.has_run_away()) return {not_a_number<Real>, infinity<Real>, 0, Status::divergent};
    const int octaves = change_units(alive, logarithm);
    const Reporter<Real>* progress = request_.progress;
    const auto in_callers_units = [&](Real value, Real error) {
      return (*progress)(math::ldexp(value, octaves), math::ldexp(error, octaves));
    };
    const Reporter<Real> reporter(in_callers_units);
    if (progress != nullptr) request_.progress = &reporter;

    Result<Real> result = try_methods(nester, alive);
    const bool has_mass = result.value != 0;
    result.value = math::ldexp(result.value, octaves);
    result.error = math::ldexp(result.error, octaves);
    result.where *= region_.units().length(0);
    if (math::isinf(result.value)) return {result.value, infinity<Real>, 0, Status::non_finite};
    if (octaves < 0 && has_mass && math::abs(result.value) < smallest<Real>) {
      result.error += tiniest<Real>;
      if (result.converged() && result.error > request_.rel_tol * math::abs(result.value) &&
          request_.abs_tol == 0)
        result.status = Status::round_off;
    }
    return result;
  }

 private:
  // In many dimensions this takes long, so the caller hears of it, and may stop it.
  bool scout(std::size_t search, const Point<Real>* start) {
    const auto reported = [this](Real* points, Real* y, std::size_t count) {
      region_(points, y, count);
      request_.report(0, infinity<Real>);
    };
    const auto plain = std::exchange(domain_.f, reported);
    const bool alive = scouting_.run(request_.policy.explore ? search : 0, start);
    domain_.f = plain;
    return alive;
  }

  // Runs a method with some calls held back, which give an estimate if it ends early.
  template <class Method>
  auto holding_back(std::int64_t calls, Method method) {
    budget_.limit -= calls;
    const auto result = method();
    budget_.limit += calls;
    if (calls > 0 && budget_.halt == Status::budget_spent) budget_.halt = Status::converged;
    return result;
  }

  [[nodiscard]] std::int64_t reserve() const {
    constexpr std::int64_t share = 16, least = 1 << 10, most = 1 << 16;  // of the calls left
    return math::clamp(left() / share, math::clamp(left() / 4, std::int64_t{0}, least), most);
  }

  // Returns the power of two by which a result must be multiplied.
  int change_units(bool alive, Logarithm<Real>* logarithm) {
    Units<Real> units;
    // A resolution is one length for every axis.
    for (std::size_t k = 0; k < domain_.dimensions && alive && request_.resolution == 0; ++k)
      units.fit_axis(k, scouting_.width(k), domain_);
    Real offset = 0;
    if (logarithm != nullptr) {
      if (alive) offset = logarithm->offset;
      constexpr Real over_noise = 16;  // what the methods need to see through it
      domain_.noise = logarithm->rounding();
      request_.rel_tol = math::max(request_.rel_tol, over_noise * domain_.noise);
      logarithm->octaves = units.octaves();
      domain_.logarithmic = logarithm->is_raw = false;
      for (Bell<Real>& bell : bells_.all()) bell.f = math::exp(bell.f - offset);
    } else if (alive) {
      units.fit_values(scouting_.top());
    }
    region_.change_units(units, domain_);
    scouting_.change_units(units, offset);
    request_.abs_tol = math::ldexp(request_.abs_tol, -units.octaves());
    if (units.length(0) != 1 && domain_.extend(break_points_, request_.break_points.size()) != nullptr) {
      for (std::size_t i = 0; i < break_points_.size(); ++i)
        break_points_[i] = request_.break_points[i] / units.length(0);
      request_.break_points = {break_points_.begin(), break_points_.size()};
    }
    return logarithm != nullptr ? 0 : units.octaves();
  }

  Result<Real> try_methods(Nester<Real>& nester, bool alive) {
    const bool many = domain_.dimensions > nests_well;
    const bool must_nest = request_.resolution > 0;
    may_diverge_ = scouting_.has_endless_mass();
    if (region_.field().has_an_apex) {
      Point<Real> from = kronecker_point<Real>(1, domain_.dimensions), apex = from;
      apex[0] = 0, from[0] = domain_.box[0][1];
      domain_.noise_at_apex = Approach<Real>(domain_, apex, from).noise;
    }
    if (scouting_.pole()) approach_the_pole();
    if (!bells_.empty() && !nester.first)
      rough_ = averages_.fit_bells(math::min(left() / 16, fitting_calls()), 3);
    if (alive && !must_nest && !nester.first &&
        holding_back(nester.train_only ? 0 : reserve(), [&] { return by_train(nester.train_only); }))
      return answer_;
    if (budget_.halted()) return unfinished();
    if (nester.train_only) return Estimates<Real>::none;
    if (!must_nest && (!nester.nest || (many && left() < 2 * least_for_nesting(domain_.dimensions))))
      return by_averages(left()) ? answer_ : unfinished();
    const bool averaged =
        !must_nest && alive && (many || (domain_.dimensions == nests_well && relative_tolerance() > loose));
    if (averaged && by_averages(math::min(left() / 2, 32 * least_for_nesting(nests_well)))) return answer_;

    const std::int64_t held = averaged ? 0 : reserve();
    const Result<Real> nested = holding_back(held, [&] { return by_nesting(nester.nest); });
    nester.first = nested.converged();
    const bool has_an_estimate = nested.converged() || nested.status == Status::round_off;
    if (nested.status == Status::round_off && may_diverge_)
      return {nested.value, infinity<Real>, 0, Status::divergent, nested.where};
    if (nested.status != Status::budget_spent && (!has_an_estimate || is_borne_out(nested))) return nested;
    if (budget_.halt == Status::budget_spent) budget_.halt = Status::converged;
    estimates_.nested = nested;
    last_call_ = has_an_estimate ? last_call_ : budget_.used + held;
    if ((!averaged || has_an_estimate) && by_averages(left()) && !must_nest) return answer_;
    return unfinished();
  }

  void approach_the_pole() {
    Point<Real> from = kronecker_point<Real>(1, domain_.dimensions);
    for (std::size_t k = 0; k < domain_.dimensions; ++k) {
      const auto [low, high] = domain_.box[k];
      const Real pole = (*scouting_.pole())[k],
                 width = math::isfinite(high - low) ? high - low : scouting_.width(k);
      from[k] = spread<Real>({math::max(low, pole - width), math::min(high, pole + width)}, from[k]);
    }
    approach_.emplace(domain_, *scouting_.pole(), from);
    constexpr Real doubt = Real(1) / 256;  // in a power that is read off two samples
    may_diverge_ = may_diverge_ || approach_->power > static_cast<Real>(domain_.dimensions) - doubt;
  }

  [[nodiscard]] Result<Real> unfinished() const {
    Estimates<Real> estimates = estimates_;
    if (math::isinf(estimates.mean.error) && estimates.mean.value == 0 && math::isfinite(rough_.error))
      estimates.mean = {rough_.value, rough_margin * rough_.error};
    Result<Real> result = estimates.verdict();
    if (may_diverge_) result.error = infinity<Real>, result.status = Status::divergent;
    if (budget_.halted() && budget_.halt != Status::budget_spent) result.status = budget_.halt;
    return result;
  }

  static constexpr Real rough_margin =
      4;  // on the error of the rough average, which its few copies tell poorly
  static constexpr std::size_t nests_well = 3;   // dimensions
  static constexpr Real loose = Real(1) / 4096;  // averages soon reach such a tolerance

  [[nodiscard]] std::int64_t left() const { return math::min(last_call_, budget_.limit) - budget_.used; }
  [[nodiscard]] std::int64_t fitting_calls() const {
    return static_cast<std::int64_t>(48 * domain_.dimensions + 200) *
           static_cast<std::int64_t>(bells_.all().size());
  }

  [[nodiscard]] Real relative_tolerance() const {
    return math::max(request_.rel_tol, request_.abs_tol / scouting_.l1_norm());
  }

  static std::int64_t least_for_nesting(std::size_t dimensions) {
    constexpr std::size_t beyond_any_budget = 11;  // dimensions; more would overflow
    std::int64_t least = 1;
    for (std::size_t k = 0; k < math::min(dimensions, beyond_any_budget); ++k) least *= points_at(0) + 2;
    return least;
  }

  // The rough average shares no sample, rule or coordinate with the other methods.
  [[nodiscard]] bool is_borne_out(const Result<Real>& result) const {
    // It may have missed some mass, but it cannot have made any up.
    return agree<Real>(result, {rough_.value, rough_margin * rough_.error}) ||
           (0 <= rough_.value / result.value && rough_.value / result.value < 1);
  }

  // The most that a train may take, if other methods are to follow.
  [[nodiscard]] std::int64_t calls_for_train(Real tolerance) const {
    constexpr std::int64_t over_least = 12;  // nesting takes about so many times its least on a hard f
    const bool is_loose = tolerance > loose;
    const std::int64_t for_nesting =
        over_least *
        least_for_nesting(is_loose ? math::min(domain_.dimensions, nests_well) : domain_.dimensions);
    const std::int64_t calls = math::min(left() / (is_loose ? 4 : 2), (bells_.empty() ? 1 : 2) * for_nesting);
    // Where an average is within reach, a train gets a share of plain Monte Carlo's calls that falls with the
    // dimension, as its chances do. It always gets enough for a product.
    constexpr Real for_a_product = 2500, deviations = 5, lattice_gain = 64;
    const auto d = static_cast<Real>(domain_.dimensions);
    const Real for_average = averages_.variance() * math::pow(deviations / tolerance, Real(2));
    const Real worth = math::max(for_average / (d * d), for_a_product * d);
    const bool can_average =
        domain_.dimensions > nests_well + 1 && for_average < lattice_gain * static_cast<Real>(left());
    return can_average && worth < static_cast<Real>(calls) ? static_cast<std::int64_t>(worth) : calls;
  }

  // These return true if `answer_` is final.
  bool by_train(bool is_alone) {
    const bool many = domain_.dimensions > nests_well;
    const Real tolerance = relative_tolerance();
    const std::int64_t last_call = budget_.used + (is_alone ? left() : calls_for_train(tolerance));
    const Frame<Real> own(domain_);
    const Frame<Real> turned =
        bells_.empty() || !request_.break_points.empty() ? own : frame_for(domain_, bells_, tolerance);
    bool in_own = turned.is_own();
    const auto is_a_mode = [this](const Point<Real>& x) {
      const auto nearby = static_cast<Real>(domain_.dimensions + 2);  // deviations
      return scouting_.climb_from(x, domain_(x), nearby);
    };
    if (in_own && by_pyramids(last_call, tolerance)) return true;
    while (budget_.used < last_call && !budget_.halted()) {
      const std::size_t modes = bells_.all().size();
      Cross<Real> cross(in_own ? own : turned, bells_, request_, last_call - budget_.used, many || modes > 0);
      const Result<Real> result = cross.run(scouting_.heaviest(), tolerance, is_a_mode);
      may_diverge_ = may_diverge_ || result.status == Status::divergent;
      // Where nesting is cheap, it is the better judge of a failure.
      if (many && may_diverge_ && !result.converged()) return answer_ = unfinished(), true;
      if ((result.converged() ||
           ((many || domain_.noise_at_apex > 0) && result.status == Status::round_off)) &&
          is_borne_out(result))
        return answer_ = result, true;
      if (is_borne_out(result)) Estimates<Real>::keep_better(estimates_.checked, result);
      Estimates<Real>::keep_better(estimates_.train, cross.unchecked());
      const bool found_more = bells_.all().size() > modes;
      oddity_ = found_more ? 0 : math::max(oddity_, cross.oddity());
      if (found_more) estimates_ = {};
      if (std::exchange(in_own, true) && !found_more) break;
    }
    return false;
  }

  QUADREC_COLD bool by_pyramids(std::int64_t last_call, Real tolerance) {
    if (!approach_ || !domain_.is_finite() || !request_.break_points.empty() || may_diverge_) return false;
    Point<Real> pole = *scouting_.pole();
    if (!is_a_lone_pole(domain_, pole)) return false;
    if (approach_->is_blurred()) centre_the_pole(domain_, pole, approach_->power);
    const std::size_t faces = 2 * domain_.dimensions;
    Request<Real> share =
        request_.with_tolerances(request_.abs_tol / static_cast<Real>(faces), request_.rel_tol);
    share.progress = nullptr;
    const auto is_a_mode = [](const Point<Real>& /*x*/) { return false; };
    Result<Real> sum;
    Real l1_norm = 0;
    for (std::size_t face = 0; face < faces; ++face) {
      const Pyramid<Real> pyramid(domain_, pole, face);
      if (pyramid.is_flat()) continue;
      Domain<Real> cube = pyramid.domain();
      cube.noise_at_apex = approach_->noise;
      Bells<Real> floor(cube);
      floor.has_floor = true;
      const Frame<Real> frame(cube);
      const Result<Real> part = Cross<Real>(frame, floor, share, last_call - budget_.used, true)
                                    .run(kronecker_point<Real>(1, cube.dimensions), tolerance, is_a_mode);
      if (math::isinf(part.error)) return false;
      sum.value += part.value, sum.error += part.error, l1_norm += math::abs(part.value);
      if (sum.status != Status::budget_spent && !part.converged()) sum.status = part.status;
      request_.report(sum.value, infinity<Real>);
    }
    if (request_.is_met(math::abs(sum.value), sum.error, l1_norm)) {
      sum.status = Status::converged;
    } else if (sum.converged()) {
      sum.status = Status::budget_spent;  // the faces cancel
    }
    if (sum.status != Status::budget_spent && is_borne_out(sum) && !budget_.halted())
      return answer_ = sum, true;
    Estimates<Real>::keep_better(estimates_.checked, sum);
    return false;
  }

  bool by_averages(std::int64_t calls) {
    const std::int64_t last_call = budget_.used + calls;
    if (!bells_.empty()) averages_.fit_bells(math::min(calls / 64, 16 * fitting_calls()), 4, 24);
    const auto for_profiles =
        static_cast<std::int64_t>(Profile<Real>::calls(domain_.dimensions) * bells_.all().size());
    if (domain_.dimensions > nests_well + 1 && !bells_.empty() &&
        8 * (for_profiles + 2 * fitting_calls()) < calls)
      averages_.choose_shapes(
          4 * fitting_calls(),
          math::min(calls / 12, 4 * fitting_calls() * static_cast<std::int64_t>(domain_.dimensions)) / 2);
    answer_ = averages_.run(last_call - budget_.used, request_, oddity_);
    if (math::isfinite(answer_.error) || math::isinf(estimates_.mean.error) || answer_.value != 0)
      estimates_.mean = answer_;
    // A train that was checked may have found mass that the average has missed.
    return answer_.converged() && !may_diverge_ && agree(answer_, estimates_.checked);
  }

  Result<Real> by_nesting(Nesting<Real> nest) {
    std::array<Point<Real>, Bells<Real>::most> modes;
    std::size_t count = 0;
    for (const Bell<Real>& bell : bells_.all()) {
      Point<Real>& mode = modes[count++] = bell.mode;
      region_.place(mode.data());
      for (std::size_t k = 0; k < domain_.dimensions; ++k) mode[k] /= region_.units().length(k);
    }
    return nest(request_, component_, {{modes.data(), count}, region_.units()});
  }

  Region<Real>& region_;
  std::size_t component_;
  Domain<Real> domain_;
  Request<Real> request_;  ///< in the units of the domain
  SmallVector<Real, 4> break_points_;
  Budget& budget_;
  std::int64_t last_call_;
  Bells<Real> bells_;
  Scouting<Real> scouting_;
  Averages<Real> averages_;
  Result<Real> rough_{0, infinity<Real>};
  Estimates<Real> estimates_;
  Result<Real> answer_;
  Real oddity_ = 0;  ///< the height, relative to f, of a small feature that a train could not explain
  bool may_diverge_ = false;  ///< no average is believed then, and a failure is put down to that
  std::optional<Approach<Real>> approach_;
};

}  // namespace quadrec::detail
