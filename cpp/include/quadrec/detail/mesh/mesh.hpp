// The pieces, their totals, and a queue that yields the worst first.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

#include "quadrec/detail/mesh/workspace.hpp"
#include "quadrec/detail/support/double_word.hpp"
#include "quadrec/detail/support/ledger.hpp"

namespace quadrec::detail {

template <class Real, class Value>
class Mesh {
 public:
  using AnyPiece = detail::AnyPiece<Real, Value>;

  struct Totals {
    Value value{};
    Real mass = 0;
    Real open_error = 0;     ///< of the pieces that can be refined, but for the unbounded ones
    Real settled_error = 0;  ///< of the others
    Real noise = 0;
    int unbounded = 0;

    [[nodiscard]] Real irreducible() const { return settled_error + noise; }
    [[nodiscard]] Real reducible() const { return unbounded > 0 ? infinity<Real> : open_error; }
    [[nodiscard]] Real error() const { return reducible() + irreducible(); }
  };

  [[nodiscard]] const Totals& totals() const { return totals_; }
  [[nodiscard]] const auto& pieces() const { return pieces_; }
  [[nodiscard]] bool can_refine() const { return !queue_.empty(); }
  [[nodiscard]] const AnyPiece& worst() const { return pieces_[queue_[0].index]; }
  void mark_audited(std::size_t index) { pieces_[index]->audited = true; }

  /// Leaves the totals and the queue stale, until `requeue`.
  void set_importance(std::size_t index, Real importance) { pieces_[index]->importance = importance; }

  /// These three return false, and change nothing, if memory runs out.
  template <class Pieces>
  bool add(const Pieces& fresh) {
    return make_room(fresh.size()) && (insert(fresh, pieces_.size()), true);
  }

  template <class Pieces>
  bool replace_worst(const Pieces& fresh) {
    if (!make_room(fresh.size())) return false;
    const std::size_t index = queue_[0].index;
    std::pop_heap(queue_.begin(), queue_.end());
    queue_.truncate(queue_.size() - 1);
    const AnyPiece& old = pieces_[index];
    totals_.value -= old->value;
    totals_.mass -= old->mass;
    if (math::isinf(old->weighed_error())) {
      --totals_.unbounded;
    } else {
      totals_.open_error -= old->weighed_error();
      largest_removed_ =
          math::max(largest_removed_, old->weighed_error(), old->importance * norm(old->value));
    }
    insert(fresh, index);
    return true;
  }

  /// Leaves the totals and the queue stale, until `requeue`.
  template <class Pieces>
  bool replace(std::size_t index, const Pieces& fresh) {
    return make_room(fresh.size()) && (insert(fresh, index), true);
  }

  template <class Predicate, class Pieces>
  bool replace_all(Predicate is_replaced, const Pieces& fresh) {
    if (!make_room(fresh.size())) return false;
    pieces_.truncate(static_cast<std::size_t>(std::remove_if(pieces_.begin(), pieces_.end(), is_replaced) -
                                              pieces_.begin()));
    insert(fresh, pieces_.size());
    return requeue();
  }

  /// Taking a large term out of a running sum leaves its rounding error behind.
  [[nodiscard]] bool totals_are_blurred() const {
    constexpr Real margin = 256;  // many small roundings add up between two recounts
    return margin * epsilon<Real> * largest_removed_ > totals_.error();
  }

  /// Sums afresh, with Neumaier's compensation.
  void recount() {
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

  bool requeue() {
    queue_.truncate(0);
    if (!queue_.make_room(pieces_.size())) return false;
    for (std::size_t i = 0; i < pieces_.size(); ++i) enqueue(i);
    recount();
    return true;
  }

  void clear() {
    pieces_.truncate(0);
    queue_.truncate(0);
    recount();
  }

 private:
  struct Entry {
    Real error;
    std::size_t index;
    bool operator<(const Entry& other) const { return error < other.error; }
  };

  bool make_room(std::size_t count) { return pieces_.make_room(count) && queue_.make_room(count); }

  // The first piece goes to `index`, the others to the end.
  template <class Pieces>
  void insert(const Pieces& fresh, std::size_t index) {
    for (const AnyPiece& piece : fresh) {
      (index < pieces_.size() ? pieces_[index] : *pieces_.extend(1)) = piece;
      count(piece);
      enqueue(index);
      index = pieces_.size();
    }
  }

  void enqueue(std::size_t index) {
    if (pieces_[index]->settled) return;
    *queue_.extend(1) = {pieces_[index]->weighed_error(), index};
    std::push_heap(queue_.begin(), queue_.end());
  }

  void count(const AnyPiece& piece) {
    totals_.value += piece->value;
    totals_.mass += piece->mass;
    if (piece->settled) {
      totals_.settled_error += piece->weighed_error();
      if (piece->noise > 0) totals_.noise = math::hypot(totals_.noise, piece->importance * piece->noise);
    } else if (math::isinf(piece->weighed_error())) {
      ++totals_.unbounded;
    } else {
      totals_.open_error += piece->weighed_error();
    }
  }

  SmallVector<AnyPiece, fitting<AnyPiece>(6144)> pieces_;
  SmallVector<Entry, 48> queue_;
  Totals totals_;
  Real largest_removed_ = 0;
};

template <class Real, class Value>
void enter(Ledger<Real>& ledger, const AnyPiece<Real, Value>& piece, Real value, Real error,
           std::span<const Real> fences) {
  const auto is_found = [&](const End<Real, Value>& end) {
    return end.open() && !std::binary_search(fences.begin(), fences.end(), end.x);
  };
  ledger.pinched = ledger.pinched || piece.is_bracket() ||
                   (piece.sliver() == nullptr && (is_found(piece->near) || is_found(piece->far)));
  ledger.incomplete = ledger.incomplete || !ledger.entries.push({piece->low(), piece->high(), value, error});
}

/// Makes the engine refine f for the sake of its integrals against a weight.
template <class Real, class Value>
struct Lens {
  void* self;
  Real (*importance)(void*, const Workspace<Real, Value>&, const AnyPiece<Real, Value>&);
  /// Takes the weighted integrals from the mesh, and returns the tolerance for its weighed errors.
  Real (*focus)(void*, const Workspace<Real, Value>&, const Mesh<Real, Value>&);
};

}  // namespace quadrec::detail
