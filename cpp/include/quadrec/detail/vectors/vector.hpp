// A vector whose length is known only at run time. The engine makes one mesh, for a random combination of the
// components. That mesh is then a rule for each of them, with its own error. The few that it does not suit
// get a run of their own, on the same store of samples.
#pragma once

#include <algorithm>
#include <span>

#include "quadrec/detail/engine/run.hpp"
#include "quadrec/detail/support/scrambled.hpp"
#include "quadrec/detail/vectors/axis_rule.hpp"
#include "quadrec/detail/vectors/components.hpp"
#include "quadrec/detail/vectors/row_store.hpp"

namespace quadrec::detail {

template <class Real>
class VectorRun {
 public:
  VectorRun(FunctionRef<void(Real, Real*)> f, Real a, Real b, const Request<Real>& request,
            const Components<Real>& out)
      : a_(a),
        b_(b),
        request_(request),
        out_(out),
        size_(out.values.size()),
        store_(f, size_, request.budget) {}

  QUADREC_COLD Result<Real> run() {
    std::fill(out_.values.begin(), out_.values.end(), not_a_number<Real>);
    if (math::isnan(a_) || math::isnan(b_) || !valid(request_))
      return refusal<Real, Real>(Status::invalid_argument);
    if (parts_.extend(size_) == nullptr || columns_.extend(size_ * (most_points + 2)) == nullptr)
      return refusal<Real, Real>(Status::out_of_memory);
    std::fill(parts_.begin(), parts_.end(), Part{});
    if (a_ == b_ || size_ == 0) return publish();
    for (Part& part : parts_) part.error = infinity<Real>;

    // For a tolerance on each, a rough pass first tells their sizes.
    constexpr Real rough = Real(1) / 1024;
    Result<Real> whole = on_one_mesh(out_.each ? math::max(request_.rel_tol, rough) : request_.rel_tol,
                                     request_.abs_tol, !out_.each);
    for (int pass = 0; out_.each && pass < 2 && is_sound(whole) && (pass == 0 || excess() > 1); ++pass) {
      for (Part& part : parts_)
        part.scale = part.l1_norm > 0 ? math::min(1 / allowed(part), largest<Real> / 4) : 0;
      whole = on_one_mesh(0, 1, true);
    }
    if (whole.status == Status::invalid_argument ||
        (whole.status == Status::budget_spent && request_.budget.used == 0))
      return refusal<Real, Real>(whole.status);
    const bool cut_short = request_.budget.halted() || whole.status == Status::only_zeros;
    for (Part& part : parts_) {
      if (whole.status == Status::only_zeros) part = {};
      if (!is_sound(whole)) part.status = whole.status, part.where = whole.where;
    }
    if (!cut_short || !has_mesh_) mend();
    return publish();
  }

 private:
  struct Part {
    Real value = 0, error = 0, l1_norm = 0;
    Real scale = 1;              ///< of its errors, beside the others'
    Real peak = 0, peak_at = 0;  ///< the largest sample
    Real where = not_a_number<Real>;
    Status status = Status::converged;
  };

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

  template <class Field>
  [[nodiscard]] Real norm_of(Field field) const {
    Real sum = 0;
    for (const Part& part : parts_) sum = math::hypot(sum, part.*field);
    return sum;
  }

  [[nodiscard]] Part totals() const {
    return {norm_of(&Part::value), norm_of(&Part::error), norm_of(&Part::l1_norm)};
  }

  [[nodiscard]] Real excess(const Part& part) const {
    const Real ratio = part.error == 0 ? 0 : part.error / allowed(part);
    return ratio < infinity<Real> && (part.l1_norm > 0 || part.peak == 0) ? ratio : infinity<Real>;
  }

  [[nodiscard]] Real excess() const {
    Real most = out_.each ? 0 : excess(totals());
    for (std::size_t i = 0; i < size_ && out_.each; ++i) most = math::max(most, excess(parts_[i]));
    return most;
  }

  Result<Real> on_one_mesh(Real rel_tol, Real abs_tol, bool refine) {
    constexpr Real share = Real(0.25);  // the combination errs about as much as the norm, but by chance less
    SmallVector<Real, 16> weights;
    if (weights.extend(size_) == nullptr) return refusal<Real, Real>(Status::out_of_memory);
    for (std::size_t i = 0; i < size_; ++i) weights[i] = weight(i);
    const auto combine = [&](const Real* row, Real x) {
      Real sum = 0;
      for (std::size_t i = 0; i < size_; ++i) sum += weights[i] * row[i];
      for (std::size_t i = 0; i < size_ && out_.each; ++i) {
        if (math::abs(row[i]) > parts_[i].peak) parts_[i].peak = math::abs(row[i]), parts_[i].peak_at = x;
      }
      return sum;
    };
    const auto tell = [all = totals(), this](Real /*combination*/, Real /*its_error*/) {
      return (*request_.progress)(all.value, all.error);
    };
    const Reporter<Real> reporter(tell);
    AxisRule<Real> rule;
    bool adopted = false;
    const auto look = [&](const Mesh<Real, Real>& mesh) { adopted = rule.adopt(mesh); };
    const Result<Real> whole =
        store_.integrate(combine, request_.with_tolerances(share * abs_tol, share * rel_tol),
                         [&](const auto& sampler, const Request<Real>& own) {
                           Goal<Real> goal = own;
                           goal.progress = request_.progress != nullptr ? &reporter : nullptr;
                           goal.policy.knots_of_a_shape =
                               std::numeric_limits<int>::max();  // the segments of a table make no rule
                           return run_engine<Real, Real>(sampler, math::min(a_, b_), math::max(a_, b_),
                                                         own.break_points, goal, {look});
                         });
    constexpr int most_rounds = 3;
    for (int round = 0;
         adopted && apply(rule, combine) && refine && is_sound(whole) && round < most_rounds && excess() > 1;
         ++round) {
      const Real tolerance = out_.each ? 1 : allowed(totals()) / math::sqrt(static_cast<Real>(size_));
      adopted = rule.refine(tolerance, false);
    }
    return whole;
  }

  // False, with no change, if some samples could not be had.
  template <class Combine>
  bool apply(AxisRule<Real>& rule, Combine combine) {
    SmallVector<typename AxisRule<Real>::Judged, 1> sums;
    if (sums.extend(size_) == nullptr) return false;
    std::fill(sums.begin(), sums.end(), typename AxisRule<Real>::Judged{});
    for (std::size_t p = 0; p < rule.parts(); ++p) {
      const auto nodes = rule.nodes_of(p);
      std::array<Real, most_points + 2> combined{};
      for (std::size_t j = 0; j < nodes.size(); ++j) {
        const Real* row = store_.at(nodes[j].x);
        if (row == nullptr) return false;
        combined[j] = combine(row, nodes[j].x);
        for (std::size_t i = 0; i < size_; ++i) columns_[i * nodes.size() + j] = row[i];
      }
      rule.apply_part(p, combined.data(), 0);  // the first line sets the law of a tail
      for (std::size_t i = 0; i < size_; ++i) {
        const auto judged = rule.apply_part(p, &columns_[i * nodes.size()], parts_[i].scale);
        sums[i].value += judged.value;
        sums[i].error += judged.error;
        sums[i].l1_norm += judged.l1_norm;
      }
    }
    for (std::size_t i = 0; i < size_; ++i) {
      parts_[i].value = b_ < a_ ? -sums[i].value : sums[i].value;
      parts_[i].error = sums[i].error < infinity<Real> ? sums[i].error : infinity<Real>;
      parts_[i].l1_norm = sums[i].l1_norm;
    }
    has_mesh_ = true;
    const Part all = totals();
    request_.report(all.value, all.error);
    return true;
  }

  void mend() {
    const Part all = totals();
    const Request<Real> share = ComponentSum<Real>(request_, size_, out_.each)
                                    .share(all.value > all.error ? all.value - all.error : 0);
    const bool all_met = excess() <= 1;
    for (std::size_t i = 0; i < size_ && request_.budget.halt != Status::stopped; ++i) {
      Part& part = parts_[i];
      if (part.status == Status::only_zeros) continue;
      if (part.status == Status::converged &&
          (all_met || (out_.each ? excess(part) <= 1 : part.error <= share.tolerance(math::abs(part.value)))))
        continue;
      const auto pick = [i](const Real* row, Real /*x*/) { return row[i]; };
      const auto alone = store_.integrate(pick, share, [&](const auto& sampler, const Request<Real>& own) {
        Goal<Real> goal = own;
        goal.search_calls = 0;
        goal.hints = {&part.peak_at, part.peak > 0 ? 1U : 0U};
        return run_engine<Real, Real>(sampler, a_, b_, own.break_points, goal);
      });
      if (!(part.error < alone.error) || alone.converged()) part = {alone.value, alone.error, alone.l1_norm};
      part.status = alone.status == Status::only_zeros ? Status::converged : alone.status;
      part.where = alone.where;
    }
  }

  Result<Real> publish() {
    ComponentSum<Real> tally(request_, size_, out_.each);
    const Part all = totals();
    const auto is_met = [this](const Part& part) {
      return request_.is_met(math::abs(part.value), part.error, part.l1_norm);
    };
    for (std::size_t i = 0; i < size_; ++i) {
      Part& part = parts_[i];
      if (part.status == Status::converged && !is_met(out_.each ? part : all))
        part.status = Status::round_off;
      out_.values[i] = part.value;
      if (out_.errors != nullptr) out_.errors[i] = part.error;
      tally.add({part.value, part.error, 0, part.status, part.where}, part.l1_norm);
    }
    Result<Real> result = tally.result();
    if (request_.budget.halted() && result.converged()) result.status = request_.budget.halt;
    return result;
  }

  Real a_, b_;
  const Request<Real>& request_;
  const Components<Real>& out_;
  std::size_t size_;
  RowStore<Real> store_;
  SmallVector<Part, 4> parts_;
  SmallVector<Real, 1> columns_;  ///< the samples of one piece, by component
  bool has_mesh_ = false;
};

/// `f(x, y)` fills y. The value returned is the norm of the integrals.
template <class Real>
QUADREC_NOINLINE Result<Real> integrate_components(FunctionRef<void(Real, Real*)> f, Real a, Real b,
                                                   const Request<Real>& request,
                                                   const Components<Real>& out) {
  return VectorRun<Real>(f, a, b, request, out).run();
}

#define QUADREC_VECTOR(Real)                                                                                \
  template Result<Real> integrate_components<Real>(FunctionRef<void(Real, std::add_pointer_t<Real>)>, Real, \
                                                   Real, const Request<Real>&, const Components<Real>&)

#ifdef QUADREC_COMPILED
extern QUADREC_VECTOR(double);
#endif

}  // namespace quadrec::detail
