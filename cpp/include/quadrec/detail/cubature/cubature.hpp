// Chooses among the three ways to integrate in several dimensions: a train of lines, nesting, and averaging.
#pragma once

#include <algorithm>
#include <span>

#include "quadrec/detail/cubature/averaging/lattice.hpp"
#include "quadrec/detail/cubature/region.hpp"
#include "quadrec/detail/cubature/scouting/scouting.hpp"
#include "quadrec/detail/cubature/train/cross.hpp"
#include "quadrec/detail/vectors/components.hpp"

namespace quadrec::detail {

/// Integrates one component by nesting, and samples near each of some points of the region.
template <class Real>
using Nesting = FunctionRef<Result<Real>(const Request<Real>&, std::size_t, std::span<const Point<Real>>)>;

template <class Real>
struct Nester {
  Nesting<Real> nest{};  ///< empty if there are too many dimensions
  bool first = false;    ///< the train is unlikely to be cheaper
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
        scouting_(domain_, bells_, request, calls / 4),
        averages_(domain_, bells_) {}

  /// `search` is the most points to spend on looking for any mass.
  QUADREC_COLD Result<Real> run(Nester<Real>& nester, std::size_t search) {
    const bool many = domain_.dimensions > nests_well;
    const bool must_nest = request_.resolution > 0;
    const bool alive = scouting_.run(request_.policy.explore ? search : 0);
    if (!bells_.empty() && !nester.first)
      rough_ = averages_.fit_bells(math::min(left() / 16, fitting_calls()), 3);
    if (alive && !must_nest && !nester.first && (by_train() || budget_.halted())) return best_;
    if (!must_nest && (!nester.nest || (many && left() < 2 * least_for_nesting(domain_.dimensions))))
      return by_averages(left()), best_;
    constexpr std::int64_t reserve_share =
        16;  // of the calls left, for an estimate in case nesting ends early
    constexpr std::int64_t least_reserve = 1 << 10, largest_reserve = 1 << 16;
    const bool averaged =
        !must_nest && alive && (many || (domain_.dimensions == nests_well && relative_tolerance() > loose));
    if (averaged && by_averages(math::min(left() / 2, 32 * least_for_nesting(nests_well)))) return best_;

    const std::int64_t reserve =
        averaged ? 0
                 : math::clamp(left() / reserve_share, math::min(left() / 4, least_reserve), largest_reserve);
    budget_.limit -= reserve;
    Result<Real> nested = by_nesting(nester.nest);
    budget_.limit += reserve;
    nester.first = nested.converged();
    if (nested.status != Status::budget_spent && (!nested.converged() || is_borne_out(nested))) return nested;
    if (budget_.halt == Status::budget_spent) budget_.halt = Status::converged;
    last_call_ = nested.converged() ? last_call_ : budget_.used + reserve;
    if (!averaged || nested.converged()) by_averages(left());
    if (must_nest && best_.converged()) best_.status = Status::budget_spent;
    return nested.converged() || best_.error < nested.error || !agree(nested, best_) ? best_ : nested;
  }

 private:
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
    std::int64_t least = 1;
    for (std::size_t k = 0; k < dimensions; ++k) least *= points_at(0) + 2;
    return least;
  }

  static bool agree(const Result<Real>& a, const Result<Real>& b) {
    return !(math::abs(a.value - b.value) > a.error + b.error);
  }

  // The rough average shares no sample, rule or coordinate with the other methods.
  [[nodiscard]] bool is_borne_out(const Result<Real>& result) const {
    constexpr Real margin = 4;  // its few copies tell its error poorly
    // It may have missed some mass, but it cannot have made any up.
    return agree(result, {rough_.value, margin * rough_.error}) ||
           math::abs(result.value - rough_.value) < math::abs(result.value);
  }

  bool by_train() {
    constexpr std::int64_t over_least = 12;  // nesting takes about so many times its least on a hard f
    const bool many = domain_.dimensions > nests_well;
    const Real tolerance = relative_tolerance();
    const std::int64_t for_nesting =
        over_least *
        least_for_nesting(tolerance > loose ? math::min(domain_.dimensions, nests_well) : domain_.dimensions);
    const std::int64_t last_call = budget_.used + math::min(left() / (tolerance > loose ? 4 : 2),
                                                            (bells_.empty() ? 1 : 2) * for_nesting);
    const Frame<Real> own(domain_);
    const Frame<Real> turned =
        bells_.empty() || !request_.break_points.empty() ? own : frame_for(domain_, bells_, tolerance);
    bool in_own = turned.is_own();
    const auto is_a_mode = [this](const Point<Real>& x) {
      const auto nearby = static_cast<Real>(domain_.dimensions + 2);  // deviations
      return scouting_.climb_from(x, domain_(x), nearby);
    };
    while (budget_.used < last_call && !budget_.halted()) {
      const std::size_t modes = bells_.all().size();
      const Result<Real> result =
          Cross<Real>(in_own ? own : turned, bells_, request_, last_call - budget_.used, many || modes > 0)
              .run(scouting_.heaviest(), tolerance, is_a_mode);
      if (result.converged() ? is_borne_out(result) : result.error < best_.error) best_ = result;
      if (best_.converged()) return true;
      const bool found_more = bells_.all().size() > modes;
      if (found_more) best_.error = infinity<Real>;
      if (std::exchange(in_own, true) && !found_more) break;
    }
    return false;
  }

  bool by_averages(std::int64_t calls) {
    const std::int64_t last_call = budget_.used + calls;
    if (!bells_.empty()) averages_.fit_bells(math::min(calls / 64, 16 * fitting_calls()), 4);
    const Result<Real> mean = averages_.run(last_call - budget_.used, request_);
    // The train was given up, so it is believed only as far as the average bears it out.
    if (mean.converged() || !(best_.error < mean.error && math::abs(best_.value - mean.value) <= mean.error))
      best_ = mean;
    return mean.converged();
  }

  Result<Real> by_nesting(Nesting<Real> nest) {
    std::array<Point<Real>, Bells<Real>::most> modes;
    std::size_t count = 0;
    for (const Bell<Real>& bell : bells_.all()) region_.place(modes[count++] = bell.mode);
    return nest(request_, component_, {modes.data(), count});
  }

  Region<Real>& region_;
  std::size_t component_;
  Domain<Real> domain_;
  const Request<Real>& request_;
  Budget& budget_;
  std::int64_t last_call_;
  Bells<Real> bells_;
  Scouting<Real> scouting_;
  Averages<Real> averages_;
  Result<Real> rough_{0, infinity<Real>};
  Result<Real> best_{0, infinity<Real>, 0, Status::budget_spent};
};

/// The status of a request that no method need start on, or else `converged`.
template <class Real>
Status fault_in(const Field<Real>& field, const Request<Real>& request, const Domain<Real>* box,
                bool can_nest) {
  const auto points = request.break_points;
  if (!valid(request) || std::any_of(points.begin(), points.end(), [](Real x) { return math::isnan(x); }))
    return Status::invalid_argument;
  if (box == nullptr) return can_nest ? Status::converged : Status::round_off;
  const auto inside = std::count_if(points.begin(), points.end(), [&](Real x) {
    return strictly_between(x, box->box[0][0], box->box[0][1]);
  });
  constexpr Real fewest_lines = 4;  // through the break points, for any method
  Real to_resolve = 1;
  for (std::size_t k = 0; k < field.dimensions; ++k)
    to_resolve *= calls_to_resolve<Real>(box->box[k], request.resolution);
  const bool hopeless = math::max(to_resolve, fewest_lines * points_at(0) * static_cast<Real>(inside)) >
                        static_cast<Real>(request.budget.limit);
  return hopeless || (request.resolution > 0 && !can_nest) ? Status::budget_spent : Status::converged;
}

/// Each component takes the same path. The value returned is their norm.
template <class Real>
QUADREC_NOINLINE Result<Real> integrate_field(const Field<Real>& field, const Request<Real>& request,
                                              Nester<Real> nester, const Components<Real>& out) {
  Budget& budget = request.budget;
  const bool is_a_box = 1 < field.dimensions && field.dimensions <= most_dimensions;
  const Field<Real> none{};
  Region<Real> region(is_a_box ? field : none, budget);
  const Domain<Real> box = region.component(0);
  const bool only_nests = !is_a_box || !region.is_sound();
  std::fill(out.values.begin(), out.values.end(), not_a_number<Real>);
  if (const Status fault = fault_in(field, request, only_nests ? nullptr : &box, bool(nester.nest));
      fault != Status::converged)
    return refusal<Real, Real>(fault);
  ComponentSum<Real> tally(request, field.components, out.each);
  for (std::size_t c = 0; c < field.components; ++c) {
    if (budget.halt == Status::budget_spent) budget.halt = Status::converged;
    const Request<Real> share = tally.share();
    const std::size_t search = field.dimensions <= 3 || tally.saw_life() ? 1 << 11 : 1 << 16;
    const std::int64_t calls = (budget.limit - budget.used) / static_cast<std::int64_t>(field.components - c);
    Result<Real> part = only_nests || (nester.first && c > 0)
                            ? nester.nest(share, c, {})
                            : Cubature<Real>(region, c, share, calls).run(nester, search);
    if (part.status == Status::only_zeros && !request.policy.explore) part = {};
    out.values[c] = part.value;
    if (out.errors != nullptr) out.errors[c] = part.error;
    tally.add(part, 0);
  }
  return tally.result();
}

#define QUADREC_CUBATURE(Real)                                                                        \
  template Result<Real> integrate_field<Real>(const Field<Real>&, const Request<Real>&, Nester<Real>, \
                                              const Components<Real>&)

#ifdef QUADREC_COMPILED
extern QUADREC_CUBATURE(double);
#endif

}  // namespace quadrec::detail
