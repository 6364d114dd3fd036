// Has the engine make a rule for each axis, from the sum of the lines through some anchors.
#pragma once

#include <array>
#include <span>

#include "quadrec/detail/cubature/domain.hpp"
#include "quadrec/detail/engine/run.hpp"
#include "quadrec/detail/vectors/axis_rule.hpp"

namespace quadrec::detail {

template <class Real>
struct LineAnchor {
  Point<Real> x;
  Real f;
  Real weight = 1;                     ///< of its lines, once they are scaled to one at the anchor
  std::size_t axis = most_dimensions;  ///< the only one that it serves, if any
};

template <class Real>
class FirstLines {
 public:
  FirstLines(const Domain<Real>& f, std::span<const LineAnchor<Real>> anchors, const Request<Real>& request,
             std::int64_t last_call, bool is_noisy)
      : f_(f), anchors_(anchors), request_(request), last_call_(last_call), is_noisy_(is_noisy) {}

  /// A batched f is served by all the axes in step: each run of the engine stops at its first new samples,
  /// and is replayed when those of all the axes are there.
  bool make_rules(AxisRule<Real>* rules, Real tolerance) {
    for (bool waiting = true; waiting;) {
      waiting = false;
      for (std::size_t k = 0; k < f_.dimensions; ++k) {
        if (widths[k] > 0) continue;
        const Status status = run_axis(k, rules[k], tolerance);
        waiting = waiting || status == Status::stopped;
        if (status != Status::stopped && !(widths[k] > 0)) return false;
      }
      if (!sample_wanted()) return false;
    }
    return true;
  }

  Point<Real> widths{};  ///< the L1 norms of the scaled lines
  bool flat = true;
  bool diverges = false;  ///< some line does
  Real noise = 0;  ///< the sum of the relative errors of the lines that round-off kept from the tolerance

 private:
  struct Wanted {
    std::size_t axis, slot;
    Real x;
    const LineAnchor<Real>* anchor;
  };

  Status run_axis(std::size_t k, AxisRule<Real>& rule, Real tolerance) {
    Budget own{last_call_};
    auto& known = known_[k];
    std::size_t next = 0;
    auto batch = [&](const Real* x, Real* y, int count) {
      const auto size = static_cast<std::size_t>(count);
      if (next == known.size() && !(want(k, {x, size}) && (f_.batched || sample_wanted())))
        own.stop(Status::budget_spent);
      if (!wanted_.empty() && wanted_.back().axis == k) own.stop(Status::stopped);
      for (std::size_t i = 0; i < size; ++i) y[i] = own.halted() ? 0 : known[next++];
    };
    bool adopted = false;
    const auto look = [&](const Mesh<Real, Real>& mesh) {
      adopted = !own.halted() && rule.adopt(mesh);
      for (const auto& piece : mesh.pieces())
        flat = flat && (!adopted || piece.panel() == nullptr || piece.panel()->variation == 0);
    };
    SmallVector<Real, 16> hints;
    for (const LineAnchor<Real>& anchor : anchors_) {
      if (serves(anchor, k) && !hints.push(anchor.x[k])) return Status::out_of_memory;
    }
    const Goal<Real> goal{.rel_tol = 0,
                          .hints = {hints.begin(), hints.size()},
                          .search_calls = 0,
                          .policy = {.explore = request_.policy.explore && !is_noisy_},
                          .l1_tol = tolerance};
    const auto line = run_engine(Sampler<Real, Real>(batch, own), f_.box[k][0], f_.box[k][1],
                                 k == 0 ? request_.break_points : std::span<const Real>(), goal, {look});
    if (adopted && (line.converged() || line.status == Status::round_off)) widths[k] = line.l1_norm;
    if (adopted && line.status == Status::round_off) noise += line.error / line.l1_norm;
    diverges = diverges || (line.status == Status::divergent && !own.halted());
    return own.halt;
  }

  static bool serves(const LineAnchor<Real>& anchor, std::size_t k) {
    return anchor.axis == k || anchor.axis == most_dimensions;
  }

  bool want(std::size_t k, std::span<const Real> places) {
    for (const Real x : places) {
      for (const LineAnchor<Real>& anchor : anchors_) {
        if (serves(anchor, k) && !wanted_.push({k, known_[k].size(), x, &anchor})) return false;
      }
      if (!known_[k].push(0)) return false;
    }
    return true;
  }

  bool sample_wanted() {
    SmallVector<Real, most_at_once> y;
    if (f_.budget.used + static_cast<std::int64_t>(wanted_.size()) > last_call_ ||
        y.extend(wanted_.size()) == nullptr)
      return false;
    const auto point_at = [this](std::size_t i) {
      Point<Real> x = wanted_[i].anchor->x;
      x[wanted_[i].axis] = wanted_[i].x;
      return x;
    };
    f_.sample(y.size(), point_at, y.begin());
    for (std::size_t i = 0; i < y.size(); ++i) {
      const Wanted& one = wanted_[i];
      known_[one.axis][one.slot] += one.anchor->weight * (y[i] / one.anchor->f);
    }
    wanted_.truncate(0);
    return !f_.budget.halted();
  }

  const Domain<Real>& f_;
  std::span<const LineAnchor<Real>> anchors_;
  const Request<Real>& request_;
  std::int64_t last_call_;
  bool is_noisy_;  ///< a sample close to a limit would tell nothing
  std::array<SmallVector<Real, 1>, most_dimensions>
      known_;  ///< the samples of each axis, in the order that the engine asks
  SmallVector<Wanted, 1> wanted_;
};

}  // namespace quadrec::detail
