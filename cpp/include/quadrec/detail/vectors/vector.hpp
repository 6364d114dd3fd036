// A vector whose length is known only at run time. The engine makes one mesh, for a random combination of the
// components. That mesh is then a rule for each of them, with its own error and its own audit. Those that it
// does not suit share another mesh, and the last few get a run of their own. All draw on one store of
// samples.
#pragma once

#include <algorithm>
#include <span>

#include "quadrec/detail/engine/run.hpp"
#include "quadrec/detail/support/scrambled.hpp"
#include "quadrec/detail/vectors/component_audit.hpp"
#include "quadrec/detail/vectors/components.hpp"
#include "quadrec/detail/vectors/zero_search.hpp"

namespace quadrec::detail {

template <class Real>
class VectorRun {
 public:
  VectorRun(FunctionRef<void(Real, Real*)> f, Real a, Real b, const Request<Real>& request,
            const Components<Real>& out)
      : f_(f),
        low_(math::min(a, b)),
        high_(math::max(a, b)),
        sign_(b < a ? -1 : 1),
        request_(request),
        out_(out),
        size_(out.values.size()),
        store_(watched_, size_, request.budget) {}

  QUADREC_COLD Result<Real> run() {
    if (parts_.extend(size_) == nullptr || !group_.make_room(size_) || !list_breaks() ||
        columns_.extend(size_ * (most_points + 2)) == nullptr)
      return refusal<Real, Real>(Status::out_of_memory);
    const bool is_empty = !has_a_number_between(low_, high_) || size_ == 0;
    std::fill(parts_.begin(), parts_.end(), Part{.error = is_empty ? 0 : infinity<Real>});
    if (is_empty) return publish();
    do {
      share_meshes();
      if (request_.budget.used == 0) return refusal<Real, Real>(refused_);
      if (!request_.budget.halted() || !has_mesh_) run_alone();
    } while (!request_.budget.halted() && (revive() || (search() && revive())));
    return publish();
  }

 private:
  struct Part {
    Real value = 0, error = 0, l1_norm = 0;
    Real scale = 1;  ///< of its errors, beside the others'
    Real where = not_a_number<Real>;
    Real suspect_at = not_a_number<Real>;
    Status status = Status::converged;
    bool is_audited = false;       ///< its value comes from a mesh that has passed its own audit
    bool is_glimpsed = false;      ///< all that is known of it is a far flank, which may lead to any mass
    bool has_its_own_end = false;  ///< where no mesh of a combination can serve it
    bool ran_alone = false;
    Real peak = 0, peak_at = not_a_number<Real>;  ///< the largest finite sample
    bool vanishes = false;                        ///< some sample was zero

    [[nodiscard]] bool is_zero() const { return status == Status::only_zeros; }
  };

  static constexpr Real rough = Real(1) / 1024;  // a relative tolerance that tells the size of an integral

  struct Sum {
    Real value = 0, error = 0, l1_norm = 0;
    Real in_laws = 0;  ///< mass and error, in the ends that were extrapolated or summed for the combination
    int nodes_near_peak = 0;
  };

  struct Watched {
    VectorRun& run;
    void operator()(Real x, Real* y) const { run.sample(x, y); }
  };

  void sample(Real x, Real* y) {
    f_(x, y);
    for (std::size_t i = 0; i < size_; ++i) {
      Part& part = parts_[i];
      const Real size = math::abs(y[i]);
      if (size > part.peak && size < infinity<Real>) part.peak = size, part.peak_at = x;
      part.vanishes = part.vanishes || size == 0;
    }
    if (!saw_life_ && std::any_of(y, y + size_, [](Real one) { return one != 0; })) {
      saw_life_ = true;
      // If the first run had to search for the scale of x, the later ones start from it.
      constexpr Real nearest = Real(0x1p-19), furthest = Real(0x1p12);  // of a half line's first samples
      const Real distance = math::abs(x - search_.origin());
      if (math::isinf(high_ - low_) && distance > 0 && !(nearest < distance && distance < furthest))
        unit_ = distance;
    }
    if (request_.budget.used % points_at(0) == 0) request_.report(whole_.value, whole_.error);
  }

  bool list_breaks() {
    if (!breaks_.make_room(request_.break_points.size() + 2)) return false;
    for (const Real x : {low_, high_}) *breaks_.extend(1) = x;
    for (const Real x : request_.break_points) {
      if (strictly_between(x, low_, high_)) *breaks_.extend(1) = x;
    }
    sort_numbers(breaks_.begin(), breaks_.end());
    return true;
  }

  static bool is_sound(const Result<Real>& result) {
    return result.converged() || result.status == Status::round_off;
  }

  [[nodiscard]] Real weight(std::size_t i) const {
    const Real share = 2 * share_of<Real>(scrambled(i)) - 1;
    return parts_[i].scale * (share + math::copysign(Real(0.5), share));
  }

  [[nodiscard]] Real allowed(const Part& part) const {
    return math::max(request_.tolerance(math::abs(part.value)), 16 * rounding_floor<Real> * part.l1_norm);
  }

  void sum_up() {
    RootSumOfSquares<Real> value, error, l1_norm;
    bool is_bounded = true;
    for (const Part& part : parts_) {
      is_bounded = is_bounded && math::isfinite(part.error + part.l1_norm);
      if (!math::isfinite(part.error + part.l1_norm)) continue;
      value.add(math::abs(part.value)), error.add(part.error), l1_norm.add(part.l1_norm);
    }
    whole_ = {value.value(), is_bounded ? error.value() : infinity<Real>, l1_norm.value()};
  }

  /// What to ask of one component, if the errors of all are too large.
  [[nodiscard]] Request<Real> share() const {
    return ComponentSum<Real>(request_, size_, out_.each)
        .share(math::max(whole_.value - whole_.error, Real(0)));
  }

  /// A large component gains little from an absolute tolerance, which would send the engine another way than
  /// it goes for that component alone.
  [[nodiscard]] Request<Real> share_of_one(const Part& part) const {
    constexpr Real little = 4;  // the factor on the tolerance
    const Request<Real> usual = share();
    const bool is_large = little * usual.rel_tol * (math::abs(part.value) - part.error) > usual.abs_tol;
    return is_large ? ComponentSum<Real>(request_, size_, out_.each).share() : usual;
  }

  [[nodiscard]] bool errs_too_much(const Part& part) const {
    if (!math::isfinite(part.error)) return true;
    if (out_.each) return !(part.error <= allowed(part));
    if (part.is_glimpsed) return true;
    return !(whole_.error <= allowed(whole_)) && part.error > share().tolerance(math::abs(part.value));
  }

  [[nodiscard]] bool is_open(const Part& part) const {
    return !part.is_zero() && !part.ran_alone &&
           (!part.is_audited || part.has_its_own_end || errs_too_much(part));
  }

  [[nodiscard]] bool group_errs() const {
    return std::any_of(group_.begin(), group_.end(),
                       [this](std::size_t i) { return errs_too_much(parts_[i]); });
  }

  // For as long as a mesh settles a fair part of its group.
  void share_meshes() {
    constexpr std::size_t fewest = 4;  // fewer cost about as much alone
    for (std::size_t before = 2 * size_ + 1; !request_.budget.halted();) {
      group_.truncate(0);
      for (std::size_t i = 0; i < size_; ++i) {
        if (is_open(parts_[i]) && !parts_[i].has_its_own_end) *group_.extend(1) = i;
      }
      if (8 * group_.size() > 7 * before || (!is_first_group_ && group_.size() < fewest)) return;
      before = group_.size();
      const bool is_served = serve_group();
      is_first_group_ = false;
      if (!is_served) return;
    }
  }

  // False if no mesh could be made.
  bool serve_group() {
    // A rough pass finds the components that were glimpsed, and tells the sizes for a tolerance on each.
    for (const std::size_t i : group_)
      parts_[i].scale = is_first_group_ ? 1 : 1 / math::max(parts_[i].peak, math::sqrt(smallest<Real>));
    const auto is_glimpsed = [this](std::size_t i) { return parts_[i].is_glimpsed; };
    if ((out_.each || std::any_of(group_.begin(), group_.end(), is_glimpsed)) &&
        !on_one_mesh(math::max(request_.rel_tol, rough), is_first_group_ ? request_.abs_tol : 0, false))
      return false;
    const auto goes_alone = [this](std::size_t i) { return parts_[i].has_its_own_end; };
    group_.truncate(
        static_cast<std::size_t>(std::remove_if(group_.begin(), group_.end(), goes_alone) - group_.begin()));
    if (group_.empty()) return false;
    if (!out_.each) {
      for (const std::size_t i : group_) parts_[i].scale = 1;
      return on_one_mesh(request_.rel_tol, request_.tolerance(whole_.value), true);
    }
    for (int pass = 0; pass < 2 && (pass == 0 || group_errs()); ++pass) {
      for (const std::size_t i : group_) {
        Part& part = parts_[i];
        part.scale = math::isfinite(allowed(part)) && part.l1_norm > 0
                         ? math::min(1 / allowed(part), largest<Real> / 4)
                         : 0;
      }
      if (!on_one_mesh(0, 1, true)) return false;
    }
    return true;
  }

  bool on_one_mesh(Real rel_tol, Real abs_tol, bool is_final) {
    constexpr Real share = Real(0.25);  // the combination errs about as much as the norm, but by chance less
    SmallVector<Real, 16> weights, hints;
    if (!weights.make_room(group_.size()) || !hints.make_room(2 * group_.size()))
      return request_.budget.stop(Status::out_of_memory), false;
    for (const std::size_t i : group_) {
      *weights.extend(1) = weight(i);
      for (const Real x : hints_for(parts_[i])) *hints.extend(1) = x;
    }
    const auto combine = [&](const Real* row, Real /*x*/) {
      Real sum = 0;
      for (std::size_t k = 0; k < group_.size(); ++k) sum += weights[k] * row[group_[k]];
      return sum;
    };
    AxisRule<Real> rule;
    bool adopted = false;
    const bool is_first_run = request_.budget.used == 0;
    const auto look = [&](const Mesh<Real, Real>& mesh) { adopted = rule.adopt(mesh); };
    const Result<Real> whole = store_.integrate(
        combine, request_.with_tolerances(share * abs_tol, share * rel_tol),
        [&](const auto& sampler, const Request<Real>& own) {
          Goal<Real> goal = own;
          goal.policy.knots_of_a_shape = std::numeric_limits<int>::max();  // a table's segments make no rule
          if (!is_first_run) goal.search_calls = 0;
          if (is_first_group_) goal.ledger = request_.ledger;
          goal.unit = unit_;
          goal.hints = {hints.begin(), hints.size()};
          own.budget.limit = math::min(own.budget.limit, most_for_a_mesh(goal.search_calls));
          return run_engine<Real, Real>(sampler, low_, high_, own.break_points, goal, {look});
        });
    refused_ = whole.status;
    if (is_first_run && whole.status == Status::only_zeros) {
      std::fill(parts_.begin(), parts_.end(), Part{.status = Status::only_zeros});
      return has_searched_ = true, false;
    }
    constexpr int most_rounds = 3;
    for (int round = 0; adopted && (adopted = apply(rule, combine)) && is_final && is_sound(whole) &&
                        round < most_rounds && group_errs();
         ++round) {
      const Real tolerance = out_.each ? 1 : allowed(whole_) / math::sqrt(static_cast<Real>(size_));
      if (!rule.can_refine(tolerance)) break;
      adopted = rule.refine(tolerance, false);
    }
    if (adopted && is_final && is_sound(whole)) audit(rule);
    return adopted && is_sound(whole);
  }

  // A combination may be far harder than any of its terms, above all if one has endless waves and another a
  // slow tail. It must leave them the calls to run alone.
  [[nodiscard]] std::int64_t most_for_a_mesh(int search_calls) const {
    constexpr std::int64_t for_one = 2000;  // more than nearly any integral takes alone
    const Budget& budget = request_.budget;
    if (group_.size() == 1 || request_.resolution > 0) return budget.limit;
    const auto ample = static_cast<std::int64_t>(group_.size() + breaks_.size()) * for_one + search_calls;
    return math::isinf(high_ - low_) ? ample : math::max(ample, (budget.limit - budget.used) / 2);
  }

  /// Where a component has been seen, so that the next mesh cannot lose it. A peak beside a limit is a
  /// singularity or noise, which the engine deals with from afar.
  [[nodiscard]] std::array<Real, 2> hints_for(const Part& part) const {
    const Real* above = std::upper_bound(breaks_.begin() + 1, breaks_.end() - 1, part.peak_at);
    const Real guard = gradings<Real>[0].near_guard * math::min(*above - above[-1], unit_);
    const bool is_at_an_end = math::min(*above - part.peak_at, part.peak_at - above[-1]) < 2 * guard;
    return {is_at_an_end && !part.is_glimpsed ? not_a_number<Real> : part.peak_at, part.suspect_at};
  }

  // False, with no change, if some samples could not be had.
  template <class Combine>
  bool apply(AxisRule<Real>& rule, Combine combine) {
    SmallVector<Sum, 1> sums;
    if (sums.extend(group_.size()) == nullptr) return false;
    std::fill(sums.begin(), sums.end(), Sum{});
    Ledger<Real>* ledger = is_first_group_ ? request_.ledger : nullptr;
    if (ledger != nullptr) ledger->clear();
    for (std::size_t p = 0; p < rule.parts(); ++p) {
      const auto nodes = rule.nodes_of(p);
      std::array<Real, most_points + 2> combined{};
      for (std::size_t j = 0; j < nodes.size(); ++j) {
        const Real* row = store_.at(nodes[j].x);
        if (row == nullptr) return false;
        combined[j] = combine(row, nodes[j].x);
        for (std::size_t k = 0; k < group_.size(); ++k) columns_[k * nodes.size() + j] = row[group_[k]];
      }
      rule.apply_part(p, combined.data(), 0);  // the first line sets the law of a tail
      Real error = 0;
      for (std::size_t k = 0; k < group_.size(); ++k) {
        const auto judged = rule.apply_part(p, &columns_[k * nodes.size()], parts_[group_[k]].scale);
        sums[k].value += judged.value;
        sums[k].error += judged.error;
        sums[k].l1_norm += judged.l1_norm;
        if (rule.piece(p).tail() != nullptr && rule.piece(p)->l1_norm > 0)
          sums[k].in_laws += judged.l1_norm + judged.error;
        const Real near_peak = rough * parts_[group_[k]].peak;
        for (std::size_t j = 0; j < nodes.size(); ++j)
          sums[k].nodes_near_peak += math::abs(columns_[k * nodes.size() + j]) > near_peak ? 1 : 0;
        if (ledger != nullptr) error = math::hypot(error, judged.error);
      }
      if (ledger != nullptr)
        enter<Real, Real>(*ledger, rule.piece(p), 0, error, {breaks_.begin(), breaks_.size()});
    }
    for (std::size_t k = 0; k < group_.size(); ++k) {
      Part& part = parts_[group_[k]];
      part.value = sums[k].value;
      part.error =
          sums[k].error < infinity<Real> && math::isfinite(part.value) ? sums[k].error : infinity<Real>;
      part.l1_norm = sums[k].l1_norm;
      part.is_audited = false;
      // Noise and waves are as poorly resolved as a flank, but many of their samples are alike.
      constexpr int few = 8;
      part.is_glimpsed =
          part.peak > 0 && sums[k].nodes_near_peak <= few && !(part.error < coarse<Real> * part.l1_norm);
      // Two samples of such an end cannot show that a component has the combination's law.
      part.has_its_own_end = sums[k].in_laws > negligible_share<Real> * allowed(part);
    }
    has_mesh_ = true;
    sum_up();
    return true;
  }

  void audit(const AxisRule<Real>& rule) {
    SmallVector<typename ComponentAudit<Real>::Subject, 4> subjects;
    if (!subjects.make_room(group_.size())) return request_.budget.stop(Status::out_of_memory);
    const Real for_all = allowed(whole_) / math::sqrt(static_cast<Real>(size_));
    for (const std::size_t i : group_) {
      Part& part = parts_[i];
      if (part.peak == 0 && part.error == 0) {
        part.status = Status::only_zeros;
      } else if (!errs_too_much(part) || !out_.each) {
        *subjects.extend(1) = {i, part.value, part.l1_norm, out_.each ? allowed(part) : for_all};
      }
    }
    const bool is_complete = ComponentAudit<Real>(store_, rule, {breaks_.begin(), breaks_.size()}, request_)
                                 .run({subjects.begin(), subjects.size()});
    for (const auto& subject : subjects) {
      Part& part = parts_[subject.index];
      part.is_audited = is_complete && !subject.is_suspect;
      if (subject.is_suspect) part.suspect_at = subject.suspect_at;
    }
  }

  void run_alone() {
    SmallVector<std::size_t, 16> open;
    for (std::size_t i = 0; i < size_; ++i) {
      if (is_open(parts_[i]) && !open.push(i)) request_.budget.stop(Status::out_of_memory);
    }
    for (const std::size_t i : open) {
      if (request_.budget.halt == Status::stopped) return;
      Part& part = parts_[i];
      const Request<Real> request = share_of_one(part);
      const auto integrate = [&](const Request<Real>& asked, bool as_plain) {
        const auto pick = [i](const Real* row, Real /*x*/) { return row[i]; };
        return store_.integrate(pick, asked, [&](const auto& sampler, const Request<Real>& own) {
          Goal<Real> goal = own;
          const std::array<Real, 2> hints = hints_for(part);
          if (!as_plain) goal.search_calls = 0, goal.unit = unit_, goal.hints = hints;
          return run_engine<Real, Real>(sampler, low_, high_, own.break_points, goal);
        });
      };
      // An absolute tolerance would let the engine pass over a faint flank.
      if (part.is_glimpsed && request.abs_tol > 0) {
        Request<Real> climb = request.with_tolerances(0, rough);
        constexpr int enough_to_climb = 1000;  // calls
        climb.most_calls = enough_to_climb;
        integrate(climb, false);
      }
      Outcome<Real, Real> alone = integrate(request, false);
      if (!alone.converged() && part.peak > 0 && !request_.budget.halted()) {
        // What was learnt from the others may mislead the engine.
        const Outcome<Real, Real> plain = integrate(request, true);
        if (plain.converged() && 2 * plain.l1_norm >= alone.l1_norm - alone.error) alone = plain;
      }
      if (!request_.budget.halted() || !(part.error < alone.error))
        part.value = alone.value, part.error = alone.error, part.l1_norm = alone.l1_norm;
      part.status = alone.status;
      part.where = alone.where;
      part.is_glimpsed = false;
      if (part.status == Status::converged && part.peak == 0) part.status = Status::only_zeros;
      part.ran_alone = part.peak > 0 || !part.is_zero();
    }
    sum_up();
  }

  // True if a component that was all zeros has been seen since.
  bool revive() {
    bool found = false;
    for (Part& part : parts_) {
      if (!part.is_zero() || part.peak == 0 || part.ran_alone) continue;
      part.status = Status::converged, part.error = infinity<Real>;
      part.is_audited = false, part.is_glimpsed = true;
      found = true;
    }
    return found;
  }

  // False if there is nothing to look for. Each call that follows a find looks twice as closely.
  bool search() {
    const auto is_unseen = [](const Part& part) { return part.is_zero() && part.peak == 0; };
    if (!request_.policy.explore || has_searched_ || std::none_of(parts_.begin(), parts_.end(), is_unseen))
      return false;
    Real reach = 0;
    int bumps_over_others = 0;
    for (const Part& part : parts_) {
      if (!(part.peak > 0 && math::isfinite(part.l1_norm))) continue;
      const Real distance = math::abs(part.peak_at - search_.origin()), width = part.l1_norm / part.peak;
      reach = math::max(reach, distance + width);
      bumps_over_others += part.vanishes && 4 * width < distance ? 1 : -1;
    }
    // Where most components are narrow bumps on zeros, the missing ones may well be more of them.
    constexpr int usual_calls = 384, among_bumps = 4 * usual_calls;
    const int calls = math::max(bumps_over_others > 0 ? among_bumps : usual_calls, search_.calls());
    const auto look = [this](Real x) {
      if (!std::binary_search(breaks_.begin(), breaks_.end(), x)) store_.at(x);
    };
    search_.run(look, math::min(calls, request_.search_calls - search_.calls()), reach);
    return true;
  }

  Result<Real> publish() {
    ComponentSum<Real> tally(request_, size_, out_.each);
    sum_up();
    const auto is_met = [this](const Part& part) {
      return request_.is_met(math::abs(part.value), part.error, part.l1_norm);
    };
    for (std::size_t i = 0; i < size_; ++i) {
      Part& part = parts_[i];
      // What has not been audited may hide any mass.
      if (request_.budget.halted() && !part.is_audited && !part.ran_alone && !part.is_zero() && is_met(part))
        part.error = infinity<Real>;
      if (part.status == Status::converged && !is_met(out_.each ? part : whole_))
        part.status = request_.budget.halted() ? request_.budget.halt : Status::round_off;
      if (part.is_zero() && !request_.policy.explore) part.status = Status::converged;
      out_.values[i] = part.value == 0 ? 0 : sign_ * part.value;
      if (out_.errors != nullptr) out_.errors[i] = part.error;
      tally.add({part.value, part.error, 0, part.status, part.where}, part.l1_norm);
    }
    Result<Real> result = tally.result();
    if (request_.budget.halted() && (result.converged() || result.status == Status::only_zeros))
      result.status = request_.budget.halt;
    return result;
  }

  FunctionRef<void(Real, Real*)> f_;
  Real low_, high_, sign_;
  const Request<Real>& request_;
  const Components<Real>& out_;
  std::size_t size_;
  Watched watched_{*this};
  RowStore<Real> store_;
  SmallVector<Real, 4> breaks_;  ///< the limits and the break points, ascending
  SmallVector<Part, 4> parts_;
  Part whole_{.error = infinity<Real>};  ///< the norms of the parts
  SmallVector<std::size_t, 4> group_;    ///< the parts that share the present mesh
  SmallVector<Real, 1> columns_;         ///< the samples of one piece, by component
  ZeroSearch<Real> search_{low_, high_};
  Real unit_ = request_.unit;
  Status refused_ = Status::converged;
  bool is_first_group_ = true, has_mesh_ = false, has_searched_ = false, saw_life_ = false;
};

/// `f(x, y)` fills y. The value returned is the norm of the integrals.
template <class Real>
QUADREC_NOINLINE Result<Real> integrate_components(FunctionRef<void(Real, Real*)> f, Real a, Real b,
                                                   const Request<Real>& request,
                                                   const Components<Real>& out) {
  std::fill(out.values.begin(), out.values.end(), not_a_number<Real>);
  if (math::isnan(a) || math::isnan(b) || !valid(request))
    return refusal<Real, Real>(Status::invalid_argument);
  return VectorRun<Real>(f, a, b, request, out).run();
}

#define QUADREC_VECTOR(Real)                                                                                \
  template Result<Real> integrate_components<Real>(FunctionRef<void(Real, std::add_pointer_t<Real>)>, Real, \
                                                   Real, const Request<Real>&, const Components<Real>&)

#ifdef QUADREC_COMPILED
extern QUADREC_VECTOR(double);
#endif

}  // namespace quadrec::detail
