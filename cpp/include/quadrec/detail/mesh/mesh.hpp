// The pieces, their totals, and a queue that yields the worst first.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

#include "quadrec/detail/mesh/context.hpp"
#include "quadrec/detail/support/double_word.hpp"
#include "quadrec/detail/support/ledger.hpp"

namespace quadrec::detail {

/// The root of a sum of squares, scaled so that they neither overflow nor vanish.
template <class Real>
class RootSumOfSquares {
 public:
  void add(Real x) {
    if (x > unit_) squares_ *= square(std::exchange(unit_, x) / x);
    update(square(x / unit_));
  }
  void remove(Real x) { update(-square(x / unit_)); }
  [[nodiscard]] Real value() const { return value_; }

 private:
  static Real square(Real x) { return x * x; }
  void update(Real change) { value_ = unit_ * math::sqrt(squares_ = math::max(squares_ + change, Real(0))); }

  Real unit_ = smallest<Real>;
  Real squares_ = 0;
  Real value_ = 0;
};

template <class Real, class Value>
class Mesh {
 public:
  using AnyPiece = detail::AnyPiece<Real, Value>;
  using Patch = detail::Patch<Real, Value>;

  struct Totals {
    Value value{};
    Real l1_norm = 0;
    Real open_error = 0;             ///< of the pieces that can be refined, but for the unbounded ones
    Real settled_error = 0;          ///< of the others
    RootSumOfSquares<Real> scatter;  ///< of those that can be refined
    RootSumOfSquares<Real> noise;    ///< of the others
    int unbounded = 0;

    [[nodiscard]] Real irreducible() const { return settled_error + noise.value(); }
    [[nodiscard]] Real reducible() const {
      return unbounded > 0 ? infinity<Real> : open_error + scatter.value();
    }
    [[nodiscard]] Real error() const { return reducible() + irreducible(); }
  };

  [[nodiscard]] const Totals& totals() const { return totals_; }
  [[nodiscard]] const Patch& pieces() const { return pieces_; }
  [[nodiscard]] bool can_refine() const { return !queue_.empty(); }
  [[nodiscard]] AnyPiece& worst() const { return *queue_[0].piece; }

  void borrow(std::span<std::byte> for_the_queue) { queue_.borrow(for_the_queue); }

  /// These return false, and change nothing, if memory runs out.
  bool add(const Patch& patch) { return queue_.make_room(patch.size()) && (insert(patch), true); }

  bool replace_worst(const Patch& patch) {
    if (!queue_.make_room(patch.size())) return false;
    const AnyPiece& old = worst();
    std::pop_heap(queue_.begin(), queue_.end());
    queue_.truncate(queue_.size() - 1);
    totals_.value -= old->value;
    totals_.l1_norm -= old->l1_norm;
    if (math::isinf(old->weighed_error())) {
      --totals_.unbounded;
    } else if (old->scattered) {
      totals_.scatter.remove(old->error);
      // Its square leaves a rounding error, whose root is this much larger.
      largest_removed_ =
          math::max(largest_removed_, old->error / (16 * math::sqrt(epsilon<Real>)), norm(old->value));
    } else {
      totals_.open_error -= old->weighed_error();
      largest_removed_ =
          math::max(largest_removed_, old->weighed_error(), old->importance * norm(old->value));
    }
    pieces_.remove(old);
    insert(patch);
    return true;
  }

  /// Leaves the totals and the queue stale, until `requeue`.
  bool replace(const AnyPiece& old, const Patch& patch) { return add(patch) && (pieces_.remove(old), true); }

  /// In place of all the pieces that the patch overlaps.
  QUADREC_COLD bool overlay(const Patch& patch) {
    if (!queue_.make_room(pieces_.size() + patch.size())) return false;
    for (const AnyPiece& old : pieces_) {
      const auto overlaps = [&](const AnyPiece& piece) {
        return old->low() < piece->high() && piece->low() < old->high();
      };
      if (std::any_of(patch.begin(), patch.end(), overlaps)) pieces_.remove(old);
    }
    pieces_.append(patch);
    return requeue();
  }

  /// Taking a large term out of a running sum leaves its rounding error behind.
  [[nodiscard]] bool totals_are_blurred() const {
    constexpr Real margin = 256;  // many small roundings add up between two recounts
    return margin * epsilon<Real> * largest_removed_ > totals_.error();
  }

  /// Sums afresh, with Neumaier's compensation.
  QUADREC_NOINLINE void recount() {
    totals_ = {};
    largest_removed_ = 0;
    Value lost{};
    for (const AnyPiece& piece : pieces_) {
      lost += part_by_part([](Real a, Real b) { return DoubleWord<Real>::sum(a, b).low; }, totals_.value,
                           piece->value);
      count(piece);
    }
    if (is_finite(lost)) totals_.value += lost;
  }

  QUADREC_NOINLINE bool requeue() {
    queue_.truncate(0);
    if (!queue_.make_room(pieces_.size())) return false;
    for (AnyPiece& piece : pieces_) enqueue(piece);
    recount();
    return true;
  }

  void clear() {
    pieces_ = Patch();
    queue_.truncate(0);
    recount();
  }

 private:
  struct Entry {
    Real error;
    AnyPiece* piece;
    bool operator<(const Entry& other) const { return error < other.error; }
  };

  void insert(const Patch& patch) {
    for (AnyPiece& piece : patch) {
      count(piece);
      enqueue(piece);
    }
    pieces_.append(patch);
  }

  void enqueue(AnyPiece& piece) {
    if (piece->settled) return;
    *queue_.extend(1) = {piece->weighed_error(), &piece};
    std::push_heap(queue_.begin(), queue_.end());
  }

  void count(const AnyPiece& piece) {
    totals_.value += piece->value;
    totals_.l1_norm += piece->l1_norm;
    if (piece->settled) {
      totals_.settled_error += piece->weighed_error();
      if (piece->noise > 0) totals_.noise.add(piece->importance * piece->noise);
    } else if (math::isinf(piece->weighed_error())) {
      ++totals_.unbounded;
    } else if (piece->scattered) {
      totals_.scatter.add(piece->error);
    } else {
      totals_.open_error += piece->weighed_error();
    }
  }

  Patch pieces_;
  SmallVector<Entry, 48> queue_;
  Totals totals_;
  Real largest_removed_ = 0;
};

template <class Real, class Value>
void enter(Ledger<Real>& ledger, const AnyPiece<Real, Value>& piece, Real value, Real error,
           std::span<const Real> breaks) {
  const auto is_found = [&](const End<Real, Value>& end) {
    return end.open() && !std::binary_search(breaks.begin(), breaks.end(), end.x);
  };
  ledger.pinched = ledger.pinched || piece.is_bracket() ||
                   (piece.sliver() == nullptr && (is_found(piece->near) || is_found(piece->far)));
  const int points = piece.panel() != nullptr ? points_at(piece.panel()->level) : 0;
  ledger.incomplete =
      ledger.incomplete || !ledger.entries.push({piece->low(), piece->high(), value, error, points});
}

/// Makes the engine refine f for the sake of its integrals against a weight.
template <class Real, class Value>
struct Weighting {
  void* self;
  Real (*importance)(void*, const AnyPiece<Real, Value>&);
  /// Takes the weighted integrals from the mesh, and returns the tolerance for its weighed errors.
  Real (*reweigh)(void*, const Mesh<Real, Value>&, std::span<const Real> breaks);
};

}  // namespace quadrec::detail
