// The runs of the engine that fill one table, from left to right. One run is enough, unless it ends in a rest
// that no one power describes, such as a mixture of powers or a tail of waves. Another then goes into that
// rest until what is left of it does not matter.
#pragma once

#include <array>

#include "quadrec/detail/antiderivative/tabulation.hpp"
#include "quadrec/detail/engine/run.hpp"

namespace quadrec::detail {

template <class Real, class Value>
class TableRun {
  using Rest = detail::Rest<Real, Value>;
  using Mesh = detail::Mesh<Real, Value>;

 public:
  /// The relative tolerance is of the L1 norm.
  TableRun(const Sampler<Real, Value>& sampler, const Request<Real>& request, bool goes_into_rests,
           Tabulation<Real, Value>& table)
      : sampler_(sampler), request_(request), goes_into_rests_(goes_into_rests), table_(table) {}

  /// Leaves the table empty if the engine finds no finite value.
  QUADREC_COLD Outcome<Value, Real> run(Real low, Real high) {
    constexpr Real share = Real(0.5);  // the rest is for the table's own errors
    Goal<Real> goal = request_.with_tolerances(share * request_.abs_tol, share * request_.rel_tol);
    goal.l1_tol = goal.rel_tol;
    goal.policy.keeps_curves = true;
    // The policy for weights suits a table too, but forbids the engine to sum waves or to keep away from
    // noise towards infinity.
    goal.policy.under_a_weight = math::isfinite(low) && math::isfinite(high);
    const auto tabulate = [this](const Mesh& mesh) { add_all(mesh); };
    return run_engine<Real, Value>(sampler_, low, high, request_.break_points, goal, {tabulate});
  }

 private:
  [[nodiscard]] Goal<Real> goal_for_curves(Real abs_tol, Real rel_tol) const {
    Goal<Real> goal = request_.with_tolerances(abs_tol, rel_tol);
    goal.l1_tol = rel_tol;
    goal.policy.under_a_weight = goal.policy.keeps_curves = true;
    return goal;
  }

  // A further run adds to no ledger, and reports the whole in place of its part.
  Outcome<Value, Real> run_part(Real from, Real to, Goal<Real> goal, std::span<const Real> breaks = {},
                                Inspector<Real, Value> inspect = {}) {
    const auto tell_the_whole = [this](Real /*value*/, Real /*error*/) {
      return (*request_.progress)(as_one_number(so_far_), infinity<Real>);
    };
    const Reporter<Real> reporter(tell_the_whole);
    if (goal.progress != nullptr) goal.progress = &reporter;
    goal.ledger = nullptr;
    goal.hints = {};
    goal.search_calls = 0;
    return run_engine<Real, Value>(sampler_, math::min(from, to), math::max(from, to), breaks, goal,
                                   {inspect});
  }

  void add_all(const Mesh& mesh) {
    if (!math::isfinite(mesh.totals().error() + mesh.totals().l1_norm)) return;
    so_far_ = mesh.totals().value;
    tolerance_ = request_.tolerance(mesh.totals().l1_norm);
    const auto follow = [this](const Rest& rest) { add(rest); };
    table_.add(mesh, tolerance_, follow);
  }

  // Tries ever deeper stretches of the rest, and takes the first that is good enough or else the best.
  void add(Rest rest) {
    const Real enough = 2 * share_of_a_part * tolerance_;
    if (rest.doubt <= enough || !goes_into_rests_) return table_.add(rest);
    if (rest.is_remote()) rest.fit_a_logarithm(sampler_);
    constexpr int above_the_numbers = 12;  // octaves that a panel needs for its nodes
    const auto deepest = static_cast<Real>(rest.route().floor() - above_the_numbers);
    rest.wavy = rest.wavy || (deepest > 0 && !rest.is_remote() && turns_often(rest));
    const Real dead_at = rest.wavy ? depth_of_death(rest, deepest, enough) : 0;
    Real best = rest.doubt, best_depth = 0;
    // The second of two powers often gains an octave in each.
    Real next = rest.wavy ? 2 : math::ceil(math::log2(rest.doubt / enough)) + 2;
    for (Real depth = 0; best > enough && depth < math::min(next, deepest) && !sampler_.halted();) {
      depth = math::min(next, deepest);
      const std::int64_t calls_before = sampler_.budget().used;
      const Real doubt = go_into(rest, depth, enough);
      if (doubt <= enough) return;
      if (rest.wavy && math::isfinite(doubt)) {
        next = depth + further_amid_waves(sampler_.budget().used - calls_before, dead_at - depth,
                                          best / doubt, doubt / enough);
      } else if (doubt < best) {
        next =
            depth + math::max(depth * math::log(doubt / enough) / math::log(rest.doubt / doubt), Real(0)) + 2;
      }
      if (doubt < best) best = doubt, best_depth = depth;
    }
    if (best_depth == 0 || !math::isfinite(go_into(rest, best_depth, largest<Real>))) table_.add(rest);
  }

  // A sum of two powers turns once.
  bool turns_often(const Rest& rest) {
    constexpr int count = 16;  // over two octaves
    std::array<Value, count> f;
    for (int i = 0; i < count; ++i) f[i] = sampler_(rest.route().at(static_cast<Real>(2 * i + 1) / count));
    return count_turns(f.data(), count) > 1;
  }

  // Where single samples show that an octave of the waves holds too little to matter; zero if nowhere near.
  Real depth_of_death(const Rest& rest, Real room, Real enough) {
    constexpr int deepest = 20, per_octave = 6;  // a budget covers no more waves; one of six is near a crest
    for (int depth = 1; depth <= deepest && static_cast<Real>(depth) < room; ++depth) {
      bool is_alive = false;
      for (int i = 0; i < per_octave && !is_alive; ++i) {
        const Real x = rest.route().at(static_cast<Real>(depth) - static_cast<Real>(i) / (4 * per_octave));
        is_alive = !(norm(sampler_(x)) * math::abs(x - rest.anchor) < enough);
      }
      if (!is_alive) return static_cast<Real>(depth);
    }
    return 0;
  }

  // How many octaves further to go, after a try that took `calls` and cut the doubt by `gain`. Each octave
  // doubles the calls. Endless waves stop at a few thousand, which give the table a useful range.
  [[nodiscard]] Real further_amid_waves(std::int64_t calls, Real to_death, Real gain, Real excess) const {
    constexpr std::int64_t useful = 1000;
    const auto left = static_cast<Real>(sampler_.budget().limit - sampler_.budget().used);
    const Real affordable = math::log2(left / static_cast<Real>(3 * calls));
    if (0 < to_death && to_death < affordable) return to_death;
    const Real needed = gain > 2 ? 2 * math::log(excess) / math::log(gain) : infinity<Real>;
    return needed < affordable || (calls < useful && 2 < affordable) ? math::min(math::ceil(needed), Real(2))
                                                                     : 0;
  }

  // Samples so many octaves of the rest, and adds them and the remainder to the table if their doubt, which
  // is returned, is at most `enough`.
  Real go_into(const Rest& rest, Real depth, Real enough) {
    Rest remainder = rest;
    remainder.near = rest.route().at(depth);
    Real doubt = infinity<Real>;
    const auto judge = [&](const Mesh& mesh) {
      remainder.value = rest.value - mesh.totals().value;
      if (rest.wavy) {
        remainder.doubt =
            norm(remainder.value) + last_swing(mesh, rest.route().at(depth - 1), remainder.near);
      } else {
        constexpr Real back = 4;  // octaves, over which the rounding of f hardly shows
        const Real x = rest.route().at(depth - back);
        const Value f = sampler_(remainder.near);
        const Real power =
            power_between(norm(sampler_(x)), norm(f), x - rest.anchor, remainder.near - rest.anchor);
        remainder.fit(f, rest.outward() ? -1 - power : 1 + power);
      }
      if (sampler_.halted()) return;
      doubt = remainder.doubt + mesh.totals().error();
      if (!(doubt <= enough)) return;
      if (rest.far < rest.near) table_.add(remainder);
      table_.add(mesh, tolerance_ / 2);
      if (rest.far > rest.near) table_.add(remainder);
    };
    Goal<Real> goal = goal_for_curves(share_of_a_part * tolerance_, 0);
    // Noise or crowding waves must not take the calls that the table needs.
    Budget& budget = sampler_.budget();
    constexpr std::int64_t for_a_power = 4000;
    goal.most_calls = math::min((budget.limit - budget.used) / 2, rest.wavy ? budget.limit : for_a_power);
    // Left alone, the engine would take the stretch for a singular end, and extrapolate again.
    SmallVector<Real, 16> breaks;
    const Real span = math::max(Real(3), depth / 16);  // octaves
    for (Real at = span; at + 1 < depth && !rest.wavy; at += span) *breaks.extend(1) = rest.route().at(at);
    run_part(rest.near, remainder.near, goal, {breaks.begin(), breaks.size()}, judge);
    return doubt;
  }

  // The most that half a wave holds between two points.
  static Real last_swing(const Mesh& mesh, Real from, Real to) {
    Real swing = 0;
    for (const auto& piece : mesh.pieces()) {
      if (piece->high() <= math::min(from, to) || piece->low() >= math::max(from, to)) continue;
      const auto* panel = piece.panel();
      const int turns =
          panel != nullptr && panel->resolved() ? count_turns(panel->samples, points_at(panel->level)) : 0;
      swing = math::max(swing, piece->l1_norm / static_cast<Real>(math::max(turns / 2, 1)));
    }
    return swing;
  }

  static constexpr Real share_of_a_part = Real(1) / 16;  // of the tolerance

  const Sampler<Real, Value>& sampler_;
  const Request<Real>& request_;
  bool goes_into_rests_;
  Tabulation<Real, Value>& table_;
  Real tolerance_ = 0;
  Value so_far_{};
};

}  // namespace quadrec::detail
