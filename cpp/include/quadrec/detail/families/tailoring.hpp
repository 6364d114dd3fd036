// Makes a tailored rule: fit it to a few members, look for members that it fails, add those, and go round
// until it passes an exam on members that it was not fitted to.
#pragma once

#include <algorithm>
#include <array>

#include "quadrec/detail/families/fitted_rule.hpp"
#include "quadrec/detail/families/parameter_box.hpp"

namespace quadrec::detail {

template <class Value>
class Tailoring {
 public:
  Tailoring(Family<Value> f, const RuleDomain& domain, const Request<double>& request)
      : domain_(domain),
        request_(request),
        box_(domain.lower, domain.upper),
        members_(f, domain, request, report_),
        candidates_(domain, request.break_points),
        rule_(members_, candidates_, request.budget) {}

  StoredRule* run() {
    const auto is_nan = [](double x) { return math::isnan(x); };
    if (!box_.is_valid() || !valid(request_) || is_nan(domain_.a) || is_nan(domain_.b) ||
        std::any_of(request_.break_points.begin(), request_.break_points.end(), is_nan))
      return StoredRule::refused(refusal<double, double>(Status::invalid_argument));
    if (domain_.a == domain_.b) return StoredRule::make({}, domain_, request_);
    if (!assign(draws_, (batch + 2) * box_.size())) budget().stop(Status::out_of_memory);
    if (!budget().halted()) start();
    if (rule_.rows() == 0 && !budget().halted())
      return StoredRule::make({{0, 0, budget().used}}, domain_, request_);
    while (!budget().halted() && !(refit() && passes_scouting() && passes_exam())) continue;
    report_();
    return publish();
  }

 private:
  using Member = typename Members<Value>::Member;

  /// The draws that are scouted together.
  static constexpr std::size_t batch = 128;
  /// The members of an exam. A fault that the null rules cannot see is found if it spoils 2% of the draws.
  static constexpr std::size_t questions = 256;
  /// Of the tolerance: the largest error that passes. The rest is a margin for members that were never drawn.
  static constexpr double pass_mark = 1.0 / 3;
  /// Five for each node of the largest rule. They bound the memory, and the time of a fit.
  static constexpr std::size_t most_rows = 1000;

  /// The member that the present rule serves worst.
  struct Worst {
    std::size_t member = SIZE_MAX;
    double share = 0;  ///< of what is allowed
    double value = 0, error = infinity<double>;
  };

  struct Report {
    const Tailoring& making;
    void operator()() const { making.request_.report(making.worst_.value, making.worst_.error); }
  };

  [[nodiscard]] Budget& budget() const { return request_.budget; }
  double* draw(std::size_t i) { return &draws_[i * box_.size()]; }
  double* trial() { return draw(batch); }

  // So many members join the fit in a round: enough that the rounds are few, and not many more than it needs.
  [[nodiscard]] std::size_t intake() const { return 8 + rule_.rows() / 4; }

  [[nodiscard]] std::size_t climb_trials() const { return 8 + 4 * box_.dimensions(); }

  // Half the draws are from the whole box. The others go where it has proved hard, however small that part
  // is.
  void draw_into(double* p) {
    if (box_.uniform() < 0.5) return box_.draw(p);
    box_.draw_near(members_.parameters(rule_.lonely_member(box_.uniform())), p);
  }

  // Integrates the member at p, and fits the next rule to it too.
  void enrol(const double* p) {
    if (!members_.add(p, &points_)) return;
    if (members_[members_.size() - 1].is_zero && rule_.size() == 0) return;  // it cannot start a rule
    candidates_.offer(points_);
    rule_.include(members_.size() - 1);
  }

  void start() {
    const bool is_one_member = box_.dimensions() == 0;
    const std::size_t first_rows = is_one_member ? 1 : 8 + 4 * math::min<std::size_t>(box_.dimensions(), 8);
    const std::size_t most_zeros = is_one_member ? 1 : questions;
    for (std::size_t i = 0; i < most_zeros && rule_.rows() < first_rows && !budget().halted(); ++i) {
      box_.draw(trial());
      enrol(trial());
    }
    for (std::size_t i = 0; i < box_.corners(); ++i) {
      box_.corner(i, trial());
      if (i < first_rows || rule_.rows() == 0) {
        enrol(trial());
      } else {
        members_.add(trial());  // for the exam
      }
    }
    if (rule_.rows() == 0 && request_.policy.explore) budget().stop(Status::only_zeros);
  }

  // One row that has missed its layer would leave no rule that fits them all.
  void renew_stale_rows() {
    for (std::size_t i = 0; i < members_.size(); ++i) {
      if (!members_[i].fitted || !members_.is_stale(i)) continue;
      std::copy_n(members_.parameters(i), box_.size(), trial());
      if (!members_.add(trial(), &points_)) return;
      members_.replace_by_last(i);
      candidates_.offer(points_);
    }
  }

  bool refit() {
    renew_stale_rows();
    if (rule_.rows() > most_rows || !rule_.fit()) return budget().stop(Status::no_small_rule), false;
    worst_ = {};
    bound_ = {};
    rule_.apply_to_rows([this](std::size_t member, const RuleSums<Value>& sums) { judge(member, sums); });
    // The fit's own residuals were small, so this is the rounding of the weights and of their sum.
    if (worst_.share > pass_mark) budget().stop(Status::round_off);
    return !budget().halted();
  }

  // The rule's error on a member, as a share of what is allowed.
  double judge(std::size_t index, const RuleSums<Value>& sums) {
    if (budget().halted()) return 0;
    const Member& member = members_[index];
    const double miss = norm(sums.value - member.integral) + member.error;
    const auto error = math::min(infinity<double>, miss);  // also if it is NaN
    const double share = error / member.allowed;
    if (share >= worst_.share) worst_ = {index, share, as_one_number(member.integral), error};
    if (member.is_zero) return share;
    const double tolerance = tolerance_of_member(request_, norm(sums.value), sums.l1_norm);
    constexpr double safety = 1.5;  // the worst member of all is a little worse than the worst that was found
    if (error <= pass_mark * tolerance) {
      bound_.of_tolerance = math::max(bound_.of_tolerance, safety * error / tolerance);
    } else {
      bound_.of_l1_norm = math::max(bound_.of_l1_norm, safety * error / sums.l1_norm);
    }
    return share;
  }

  double examine(std::size_t member) { return judge(member, rule_.apply(members_.parameters(member))); }
  double examine_new(const double* p) { return members_.add(p) ? examine(members_.size() - 1) : 0; }

  /// What the rule's own nodes and a few more tell of a member. Both shares are of its tolerance.
  struct Scouted {
    std::size_t draw;
    Value value;
    double estimate;  ///< the share of the null rules
    double concern;   ///< about one, if by that or by the reference rule the member is at its limit
  };

  Scouted look_at(std::size_t index) {
    const auto [sums, difference] = rule_.apply_with_reference(draw(index));
    if (!math::isfinite(sums.l1_norm + difference)) return {index, {}, infinity<double>, infinity<double>};
    const auto tolerance =
        math::max(tolerance_of_member(request_, norm(sums.value), sums.l1_norm), may_underflow<double>);
    const double estimate = sums.null_norm() / tolerance;
    return {index, sums.value, estimate, math::max(estimate / 2, difference / tolerance / pass_mark)};
  }

  // Moves p towards a member of the opposite sign, to where the integral cancels. The tolerance is least
  // there. With several parameters that is a thin sheet, on which few rows fall, so all must then be as
  // exact.
  void approach_zero(double* p, const Value& value, const double* opposite) {
    double* beyond = draw(batch + 1);
    std::copy_n(opposite, box_.size(), beyond);
    RuleSums<Value> sums;
    for (double gap = 1; gap > deepest_cancellation; gap /= 2) {
      for (std::size_t k = 0; k < box_.size(); ++k) trial()[k] = midpoint(p[k], beyond[k]);
      sums = rule_.apply(trial());
      std::copy_n(trial(), box_.size(), are_opposed(sums.value, value) ? beyond : p);
    }
    // A complex integral may have turned round zero instead.
    if (box_.dimensions() > 1 && norm(sums.value) < math::sqrt(deepest_cancellation) * sums.l1_norm)
      members_.fits_as_if_cancelled = true;
  }

  // Draws a batch, and ranks it by falling concern. The first few are moved to where that is still greater.
  void scout(std::array<Scouted, batch>& found) {
    constexpr std::size_t climbs = 2, most_zeros = 8;
    for (std::size_t i = 0; i < batch; ++i) draw_into(draw(i)), found[i] = look_at(i);
    for (std::size_t i = 0, zeros = 0; i + 1 < batch && zeros < most_zeros; ++i) {
      if (!are_opposed(found[i].value, found[i + 1].value)) continue;
      approach_zero(draw(i), found[i].value, draw(i + 1));
      found[i] = look_at(i);
      ++zeros, ++i;
    }
    sort_by(found.data(), found.data() + batch, [](const Scouted& one) { return -one.concern; });
    for (std::size_t i = 0; i < climbs; ++i) {
      const std::size_t index = found[i].draw;
      box_.climb(draw(index), found[i].concern, climb_trials(),
                 [&](const double* /*p*/) { return look_at(index).concern; });
    }
  }

  // False if it has found members that the rule must be fitted to as well.
  bool passes_scouting() {
    constexpr std::size_t most_calls = 100'000;  // about what the exam takes for a large rule
    constexpr double refused = 0.5;  // the least that the rule's error bound leaves to its estimate
    constexpr std::ptrdiff_t most_refused = batch / 16;  // since each of them would cost a whole integral
    constexpr std::size_t most_examined = 8;
    constexpr double worrying = 0.5;  // half the pass mark
    const auto batches =
        math::min<std::size_t>(3 * box_.dimensions(), 8, most_calls / (batch * rule_.size()));
    std::array<Scouted, batch> found;
    for (std::size_t done = 0; done < batches && !budget().halted(); ++done) {
      scout(found);
      // More rows would not make the null rules any smaller, once there are a few for each node.
      bool fails = rule_.rows() < 3 * rule_.size() &&
                   std::count_if(found.begin(), found.end(),
                                 [](const Scouted& one) { return one.estimate > refused; }) > most_refused;
      for (std::size_t i = 0; i < most_examined && !fails && (i < 2 || found[i].concern > worrying); ++i)
        fails = examine_new(draw(found[i].draw)) > pass_mark;
      if (!fails) continue;
      if (worst_.share > pass_mark) rule_.aim_higher();
      for (std::size_t i = 0; i < math::min(intake(), batch / 2); ++i) enrol(draw(found[i].draw));
      return false;
    }
    return !budget().halted();
  }

  // Compares the rule with the engine on every member that it was not fitted to, on fresh ones, and uphill
  // from the worst. False if some fail. Those then join the fit, with all that came close to failing.
  bool passes_exam() {
    if (box_.dimensions() == 0) return true;  // the family has no other member
    SmallVector<std::size_t, batch> doubtful;
    Worst worst;
    const auto mark = [&](std::size_t member) {
      const double share = examine(member);
      if (share > worst.share || worst.member == SIZE_MAX) worst = {member, share};
      if (share > pass_mark / 3 && !doubtful.push(member)) budget().stop(Status::out_of_memory);
      return share;
    };
    const auto mark_new = [&](const double* p) { return members_.add(p) ? mark(members_.size() - 1) : 0; };
    const auto goes_on = [&] {
      return !budget().halted() && (worst.share <= pass_mark || doubtful.size() < intake());
    };
    std::size_t asked = 0;
    for (std::size_t i = 0; i < members_.size() && goes_on(); ++i) {
      if (!members_[i].fitted) mark(i), ++asked;
    }
    for (std::size_t fresh = 0; (fresh < questions / 4 || asked + fresh < questions) && goes_on(); ++fresh) {
      draw_into(trial());
      mark_new(trial());
    }
    if (worst.share <= pass_mark && !budget().halted()) {
      std::copy_n(members_.parameters(worst.member), box_.size(), trial());
      box_.climb(trial(), worst.share, climb_trials(), mark_new);
    }
    if (worst.share <= pass_mark) return !budget().halted();
    rule_.aim_higher();
    for (const std::size_t member : doubtful) {
      // It is integrated again for its mesh, which may have points where there is no candidate yet.
      members_[member].fitted = true;
      std::copy_n(members_.parameters(member), box_.size(), trial());
      enrol(trial());
    }
    return false;
  }

  StoredRule* publish() {
    RuleParts parts = budget().halted() ? RuleParts{} : rule_.parts();
    std::size_t blamed = worst_.member;
    parts.result = {worst_.value, worst_.error};
    if (!members_.failure.converged()) parts.result = members_.failure, blamed = members_.size() - 1;
    parts.result.status = budget().halt;
    parts.result.evaluations = budget().used;
    if (blamed < members_.size()) parts.worst_member = {members_.parameters(blamed), box_.size()};
    parts.bound = bound_;
    return StoredRule::make(parts, domain_, request_);
  }

  const RuleDomain& domain_;
  const Request<double>& request_;
  const Report report_{*this};
  ParameterBox box_;
  Members<Value> members_;
  Candidates candidates_;
  FittedRule<Value> rule_;
  SmallVector<double, 0> draws_;  ///< a batch of points of the box, and two more to work on
  Abscissae points_;
  Worst worst_;
  ErrorBound bound_;
};

/// Null if memory runs out. The two sides of the box have one length.
template <class Value>
QUADREC_NOINLINE StoredRule* tailor(Family<Value> f, const RuleDomain& domain,
                                    const Request<double>& request) {
  return Tailoring<Value>(f, domain, request).run();
}

#define QUADREC_TAILORING(Value) \
  template StoredRule* tailor<Value>(Family<Value>, const RuleDomain&, const Request<double>&)

#ifdef QUADREC_COMPILED
extern QUADREC_TAILORING(double);
extern QUADREC_TAILORING(ComplexValue);
#endif

}  // namespace quadrec::detail
