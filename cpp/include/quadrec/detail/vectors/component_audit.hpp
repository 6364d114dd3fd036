// The engine's audit, for each component on a mesh that was made for their combination. A small error on that
// mesh proves little: the combination hides whatever is faint in one component beside the others.
#pragma once

#include <algorithm>
#include <span>

#include "quadrec/detail/audit/audit.hpp"
#include "quadrec/detail/audit/tail_audit.hpp"
#include "quadrec/detail/vectors/axis_rule.hpp"
#include "quadrec/detail/vectors/row_store.hpp"

namespace quadrec::detail {

/// The first samples of any run, on the two halves of a line. A component would have had these alone too, so
/// each must explain them all.
inline constexpr int early_rows = 2 * points_at(0) + 4;

template <class Real>
class ComponentAudit {
  using Context = RunContext<Real, Real>;
  using CheckSample = typename Context::CheckSample;

 public:
  /// What the audit needs to know of a component, and what it finds.
  struct Subject {
    std::size_t index;
    Real value, l1_norm, tolerance;
    bool is_suspect = false;
    Real suspect_at = not_a_number<Real>;  ///< a point that its next mesh must explain
  };

  /// `breaks` are the limits and the break points, ascending.
  ComponentAudit(RowStore<Real>& store, const AxisRule<Real>& rule, std::span<const Real> breaks,
                 const Request<Real>& request)
      : store_(store), rule_(rule), breaks_(breaks), request_(request) {}

  /// False if the budget or the memory ran out first.
  QUADREC_COLD bool run(std::span<Subject> subjects) {
    if (!list_rows() || highest_.extend(subjects.size()) == nullptr) return false;
    for (std::size_t part = 0; part < rule_.parts(); ++part) {
      if (!gather(part, subjects)) return false;
      for (std::size_t i = 0; i < subjects.size(); ++i) {
        if (!subjects[i].is_suspect) audit(part, subjects[i], &columns_[i * places_.size()], highest_[i]);
      }
    }
    return !request_.budget.halted();
  }

 private:
  struct Row {
    Real x;
    bool is_early;
  };

  bool list_rows() {
    for (std::size_t i = 0; i < store_.rows(); ++i) {
      if (!rows_.push({store_.place_of(i), i < static_cast<std::size_t>(early_rows)})) return false;
    }
    sort_by(rows_.begin(), rows_.end(), [](const Row& row) { return row.x; });
    return true;
  }

  // Very near a singular end, f shows the rounding of the limit. Only the check of its power allows for that.
  static bool is_left_to_the_law_check(const AnyPiece<Real, Real>& piece, Real x) {
    const auto* panel = piece.panel();
    const auto is_in_the_gap = [&](bool near) {
      const Real outermost = panel->map().node(panel->level, panel->node_from(near, 0));
      return panel->power(near) != 0 && strictly_between(x, panel->end(near).x, outermost);
    };
    return panel != nullptr && !panel->infinite() && (is_in_the_gap(true) || is_in_the_gap(false));
  }

  // Each column gets the part's nodes and then its early rows. Of the other rows in it, which are too many to
  // interpolate, each component keeps its highest.
  bool gather(std::size_t part, std::span<const Subject> subjects) {
    const auto nodes = rule_.nodes_of(part);
    const auto& piece = rule_.piece(part);
    places_.truncate(0);
    for (const auto& node : nodes) {
      if (!places_.push(node.x)) return false;
    }
    std::fill(highest_.begin(), highest_.end(), CheckSample{0, 0});
    const auto before = [](Real x, const Row& row) { return x < row.x; };
    for (const Row* row = std::upper_bound(rows_.begin(), rows_.end(), piece->low(), before);
         row != rows_.end() && row->x < piece->high(); ++row) {
      const auto is_the_row = [row](const auto& node) { return node.x == row->x; };
      if (std::any_of(nodes.begin(), nodes.end(), is_the_row) || is_left_to_the_law_check(piece, row->x))
        continue;
      const Real* f = store_.at(row->x);
      if (f == nullptr || (row->is_early && !places_.push(row->x))) return false;
      for (std::size_t i = 0; i < subjects.size() && !row->is_early; ++i) {
        const Real one = f[subjects[i].index];
        if (math::abs(one) > math::abs(highest_[i].f)) highest_[i] = {row->x, one};
      }
    }
    columns_.truncate(0);
    if (columns_.extend(subjects.size() * places_.size()) == nullptr) return false;
    for (std::size_t j = 0; j < places_.size(); ++j) {
      const Real* f = store_.at(places_[j]);
      if (f == nullptr) return false;
      for (std::size_t i = 0; i < subjects.size(); ++i)
        columns_[i * places_.size() + j] = f[subjects[i].index];
    }
    return true;
  }

  void audit(std::size_t part, Subject& subject, const Real* f, const CheckSample& highest) {
    const std::size_t nodes = rule_.nodes_of(part).size();
    const AnyPiece<Real, Real> piece = rule_.piece_for(part, f);
    const auto* panel = piece.panel();
    if (piece.sliver() != nullptr) return;
    Real size = 0;
    for (std::size_t j = 0; j < nodes; ++j) size = math::max(size, math::abs(f[j]));
    const bool is_modelled = panel != nullptr && (panel->has_powers() || panel->infinite());
    const bool stands_out =
        math::abs(highest.f) > clear_rise<Real> * size && !(panel != nullptr && panel->has_powers());
    if (!stands_out && places_.size() == nodes &&
        (panel != nullptr ? !is_modelled && (size == 0 || is_beyond_suspicion(*panel, subject.tolerance))
                          : size == 0))
      return;

    const auto pick = [&subject](const Real* row, Real /*x*/) { return row[subject.index]; };
    store_.integrate(pick, request_, [&](const Sampler<Real, Real>& sampler, const Request<Real>& own) {
      Context context(sampler, own.policy, breaks_);
      context.total = subject.value;
      context.l1_norm = subject.l1_norm;
      context.tolerance = subject.tolerance;
      auto& checks = context.check_samples;
      for (std::size_t j = nodes; j < places_.size(); ++j)
        context.keep(checks, CheckSample{places_[j], f[j]});
      if (stands_out) context.keep(checks, highest);
      sort_by(checks.begin(), checks.end(), [](const CheckSample& check) { return check.x; });
      const auto found = panel != nullptr ? Audit<Context>(context, *panel, checks.size()).run()
                                          : TailAudit<Context>(context, *piece.tail(), checks.size()).run();
      if (found) accuse(subject, found);
    });
  }

  static void accuse(Subject& subject, const typename Context::Patch& found) {
    subject.is_suspect = true;
    Real most = 0;
    for (const auto& piece : found) {
      const auto* panel = piece.panel();
      if (panel != nullptr && !panel->infinite() && panel->l1_norm / panel->width() > most)
        most = panel->l1_norm / panel->width(), subject.suspect_at = panel->centre();
    }
  }

  RowStore<Real>& store_;
  const AxisRule<Real>& rule_;
  std::span<const Real> breaks_;
  const Request<Real>& request_;
  SmallVector<Row, 32> rows_;  ///< of the store, in order of x
  SmallVector<Real, 32> places_;
  SmallVector<Real, 1> columns_;  ///< the samples at `places_`, by component
  SmallVector<CheckSample, 1> highest_;
};

}  // namespace quadrec::detail
