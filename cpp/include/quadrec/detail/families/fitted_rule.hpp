// A rule that is fitted to some members of a family: the few candidates, and their weights, that give the
// integrals of all those members. It is an empirical quadrature, after Bremer, Gimbutas and Rokhlin (2010).
#pragma once

#include <algorithm>
#include <array>

#include "quadrec/detail/families/column_selection.hpp"
#include "quadrec/detail/families/members.hpp"

namespace quadrec::detail {

/// A larger rule takes about as many calls as `integrate`, and seconds to make. Status::no_small_rule names
/// it.
inline constexpr std::size_t most_tailored_nodes = 200;

template <class Value>
class FittedRule {
 public:
  FittedRule(Members<Value>& members, Candidates& candidates, Budget& budget)
      : members_(members), candidates_(candidates), budget_(budget) {}

  /// How many members it is fitted to.
  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }

  void include(std::size_t member) {
    members_[member].fitted = true;
    if (!rows_.push({member}) || samples_.extend(Candidates::most) == nullptr)
      budget_.stop(Status::out_of_memory);
  }

  /// For a rule that has failed a member. If it had rows to spare, more rows alone would mostly move its
  /// worst errors elsewhere.
  void aim_higher() {
    constexpr double least_aim = 1.0 / 128;  // the members' own integrals are hardly better
    if (width * rows_before_ > 2 * size()) aim_ = math::max(aim_ / 2, least_aim);
  }

  /// False if no small rule gives the integrals of the members included, or if the making has halted.
  bool fit() {
    constexpr std::size_t least_candidates = 64;  // a choice among fewer takes more nodes
    while (candidates_.size() < math::max(least_candidates, 2 * size()) && candidates_.densify()) continue;
    // Each new row needs one more node at most. If more were tried, it is the candidates that are at fault.
    const bool should_fit = size() + width * (rows() - rows_before_) < most_tailored_nodes;
    rows_before_ = rows();
    while (sample_rows() && fill_matrix()) {
      if (select()) return read_off();
      if (!should_fit && !selection_.is_exhausted()) break;
      if (selection_.is_exhausted() && loosen()) continue;
      if (!candidates_.densify()) break;
      looseness_ = usual_looseness;
    }
    return false;
  }

  [[nodiscard]] RuleSums<Value> apply(const double* p) {
    members_.sample(p, nodes_.begin(), values_.begin(), size());
    return sums_of([this](std::size_t i) { return values_[i]; });
  }

  /// The same, with the rule's difference from a larger one that only the making has. That is close to its
  /// true error, for a fraction of the calls that the engine would take.
  [[nodiscard]] std::pair<RuleSums<Value>, double> apply_with_reference(const double* p) {
    members_.sample(p, reference_nodes_.begin(), values_.begin(), values_.size());
    const RuleSums<Value> sums = sums_of([this](std::size_t i) { return values_[i]; });
    Value reference{};
    for (std::size_t i = 0; i < values_.size(); ++i) reference += reference_weights_[i] * values_[i];
    return {sums, norm(reference - sums.value)};
  }

  /// Calls `visit(member, sums)` for each member that it is fitted to, which takes no sample.
  template <class Visit>
  void apply_to_rows(Visit visit) const {
    for (std::size_t r = 0; r < rows(); ++r)
      visit(rows_[r].member, sums_of([&](std::size_t i) { return sample(r, selection_.taken(order_[i])); }));
  }

  /// One of the members that it is fitted to, picked by a number between 0 and 1. Those that no other member
  /// resembles are by far the likeliest, since nothing vouches for the rule around them.
  [[nodiscard]] std::size_t lonely_member(double share) const {
    const Row* row = std::lower_bound(rows_.begin(), rows_.end() - 1, share * rows_[rows() - 1].chances,
                                      [](const Row& r, double at) { return r.chances < at; });
    return row->member;
  }

  [[nodiscard]] RuleParts parts() const {
    return {{}, {nodes_.begin(), size()}, {weights_.begin(), size()}, {nulls_.begin(), nulls_.size()}};
  }

 private:
  struct Row {
    std::size_t member;
    std::size_t sampled = 0;  ///< candidates so far
    double chances = 0;       ///< in `lonely_member`, of this row and those before it
  };

  static constexpr double usual_looseness = 32;  ///< a node of a small rule may stand for so many candidates
  static constexpr std::size_t width = decltype(parts_of(std::declval<Value&>()))::extent;

  template <class Sample>
  [[nodiscard]] RuleSums<Value> sums_of(Sample y) const {
    RuleSums<Value> sums;
    for (std::size_t i = 0; i < size(); ++i) sums.add(weights_[i], &nulls_[null_rule_count * i], y(i));
    return sums;
  }

  [[nodiscard]] const Value& sample(std::size_t row, std::size_t candidate) const {
    return samples_[row * Candidates::most + candidate];
  }

  bool sample_rows() {
    for (std::size_t r = 0; r < rows() && !budget_.halted(); ++r) {
      const std::size_t known = std::exchange(rows_[r].sampled, candidates_.size());
      members_.sample(members_.parameters(rows_[r].member), candidates_.data() + known,
                      &samples_[r * Candidates::most] + known, candidates_.size() - known);
    }
    return !budget_.halted();
  }

  // The weight that the ridge takes as natural.
  [[nodiscard]] double weight_unit(std::size_t candidate) const {
    return looseness_ * candidates_.spacing_at(candidate);
  }

  // Mass that lies beyond the last number before a singular end is reached by extrapolation, with large
  // weights of either sign.
  bool loosen() {
    constexpr double step = 128, loosest = 0x1p19;  // looser, and rounding takes half the digits of a sum
    if (looseness_ >= loosest) return false;
    looseness_ *= step;
    return true;
  }

  // Each row is scaled so that a residual of one is just good enough.
  bool fill_matrix() {
    if (!selection_.reset(width * rows(), candidates_.size(),
                          most_tailored_nodes + spare_nodes(most_tailored_nodes)))
      return budget_.stop(Status::out_of_memory), false;
    const auto put = [&](double* column, std::size_t r, Value value) {
      const auto& member = members_[rows_[r].member];
      for (std::size_t k = 0; k < width; ++k)
        column[width * r + k] = parts_of(value)[k] / (aim_ * member.allowed + member.error);
    };
    for (std::size_t j = 0; j < candidates_.size(); ++j) {
      const double unit = weight_unit(j);
      for (std::size_t r = 0; r < rows(); ++r) put(selection_.column(j), r, unit * sample(r, j));
    }
    for (std::size_t r = 0; r < rows(); ++r)
      put(selection_.right_side(), r, members_[rows_[r].member].integral);
    selection_.start();
    return true;
  }

  bool select() {
    using Pivot = ColumnSelection::Pivot;
    while (selection_.size() == 0 || selection_.largest_residual() > 1) {
      if (selection_.size() + 1 == most_tailored_nodes ||
          (selection_.size() > 0 && selection_.is_exhausted()) || !selection_.take(Pivot::most_overlap))
        return false;
    }
    // One more node, where the family is least known, makes the null rules several times sharper.
    do {
      if (!selection_.take(Pivot::most_unknown)) return false;
    } while (selection_.size() <= null_rule_count);
    return true;
  }

  bool read_off() {
    const std::size_t count = selection_.size();
    if (!assign(nodes_, count) || !assign(weights_, count) || !assign(solution_, count) ||
        !assign(nulls_, null_rule_count * count) || !assign(order_, count))
      return budget_.stop(Status::out_of_memory), false;
    for (std::size_t i = 0; i < count; ++i) order_[i] = i;
    sort_by(order_.begin(), order_.end(), [this](std::size_t k) { return candidates_[selection_.taken(k)]; });
    const auto weight = [this](std::size_t i) {
      return solution_[order_[i]] * weight_unit(selection_.taken(order_[i]));
    };
    selection_.solve(solution_.begin());
    for (std::size_t i = 0; i < count; ++i) {
      nodes_[i] = candidates_[selection_.taken(order_[i])];
      weights_[i] = weight(i);
    }
    for (std::size_t k = 0; k < null_rule_count; ++k) {
      selection_.random_null_combination(k, solution_.begin());
      for (std::size_t i = 0; i < count; ++i) nulls_[null_rule_count * i + k] = weight(i);
    }
    scale_null_rules();
    set_chances();
    return make_reference();
  }

  // What the reference rule has more. Errors fall about geometrically with the nodes, so it gains a quarter
  // of the digits.
  static std::size_t spare_nodes(std::size_t count) { return count / 4 + 3; }

  bool make_reference() {
    for (std::size_t left = spare_nodes(size());
         left > 0 && selection_.take(ColumnSelection::Pivot::most_unknown);)
      --left;
    if (!assign(solution_, selection_.size())) return budget_.stop(Status::out_of_memory), false;
    selection_.solve(solution_.begin());
    const std::size_t count = selection_.size();
    if (!assign(reference_nodes_, count) || !assign(reference_weights_, count) || !assign(values_, count))
      return budget_.stop(Status::out_of_memory), false;
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t step = i < size() ? order_[i] : i;
      reference_nodes_[i] = candidates_[selection_.taken(step)];
      reference_weights_[i] = solution_[step] * weight_unit(selection_.taken(step));
    }
    return true;
  }

  // A fit without a row would miss it by 1 / (1 - leverage) times as much.
  void set_chances() {
    constexpr double most = 64;  // so that a few rows do not get all the draws
    double sum = 0;
    for (std::size_t r = 0; r < rows(); ++r) {
      for (std::size_t k = 0; k < width; ++k) {
        const double leverage = selection_.leverage(width * r + k);
        sum += leverage / math::max(1 - leverage, 1 / most);
      }
      rows_[r].chances = sum;
    }
  }

  // The larger a null rule, the smaller the departure from the family that it shows. So each is as large as
  // the members allow.
  void scale_null_rules() {
    constexpr double share = 1.0 / 4;  // of the tolerance, on the worst of the members that it is fitted to
    std::array<double, null_rule_count> excess;
    constexpr double most_growth = 32;  // beyond it, they would magnify the rounding of f
    excess.fill(1 / most_growth);
    apply_to_rows([&](std::size_t member, const RuleSums<Value>& sums) {
      for (std::size_t k = 0; k < null_rule_count; ++k)
        excess[k] = math::max(excess[k], norm(sums.nulls[k]) / (share * members_[member].allowed));
    });
    for (std::size_t i = 0; i < nulls_.size(); ++i) nulls_[i] /= excess[i % null_rule_count];
  }

  Members<Value>& members_;
  Candidates& candidates_;
  Budget& budget_;
  double looseness_ = usual_looseness;
  double aim_ = 1.0 / 16;  ///< a share of the tolerance; members that were not drawn err more
  std::size_t rows_before_ = 0;
  SmallVector<Row, 0> rows_;
  SmallVector<Value, 0> samples_;  ///< of each row, at each candidate
  ColumnSelection selection_;
  SmallVector<std::size_t, 0> order_;  ///< for each node from left to right, the step that took it
  SmallVector<double, 0> nodes_, weights_, nulls_, solution_;
  SmallVector<double, 0> reference_nodes_, reference_weights_;  ///< the rule's own nodes come first
  SmallVector<Value, 0> values_;
};

}  // namespace quadrec::detail
