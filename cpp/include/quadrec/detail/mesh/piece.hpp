// The parts into which the engine divides the range.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <variant>

#include "quadrec/detail/mesh/route.hpp"
#include "quadrec/detail/rules/grading.hpp"
#include "quadrec/detail/support/packet.hpp"
#include "quadrec/status.hpp"

namespace quadrec::detail {

enum class Boundary : std::uint8_t {
  known,      ///< f was sampled here
  guarded,    ///< f may not be sampled here (a limit, a break point, a singularity); a guard sample stands in
  unguarded,  ///< likewise, but nothing stands in
  noisy,      ///< likewise, and f is mere rounding noise close to it
};

template <class Real, class Value>
struct End {
  Real x;
  Value f;  ///< at x if known, else at the guard
  Boundary boundary;

  [[nodiscard]] bool known() const { return boundary == Boundary::known; }
  [[nodiscard]] bool open() const { return !known(); }
  [[nodiscard]] bool guarded() const { return boundary == Boundary::guarded; }
  [[nodiscard]] bool sampled() const { return known() || guarded(); }
  [[nodiscard]] bool noisy() const { return boundary == Boundary::noisy; }
  static End open_at(Real x) { return {x, Value{}, Boundary::guarded}; }
};

/// How a panel's error arises, which decides what can be done about it.
enum class Defect : std::uint8_t {
  truncation,
  near_gap,    ///< something hides between the near end and the first node
  far_gap,     ///< likewise at the far end
  rounding,    ///< the null rules are at the level of the rounding in x and f
  bad_sample,  ///< an isolated sample is NaN or infinite
};

/// Null rules that fall at least this fast show a resolved integrand, and are extrapolated.
template <class Real>
inline constexpr Real resolved_decay = Real(0.4);

/// Sizes of the null rules, as parts of a panel's L1 norm. Above `coarse` they may be aliased waves. Below
/// `faint` they may be noise. Below `very_faint` they can be nothing else.
template <class Real>
inline constexpr Real coarse = Real(1) / 64;
template <class Real>
inline constexpr Real faint = Real(1) / 4096;
template <class Real>
inline constexpr Real very_faint = Real(0x1p-20);

/// The safety factor on the bound for what lies beyond the last sample. The decay may slow down there, or the
/// samples may have missed the crests of waves.
template <class Real>
inline constexpr Real rest_safety = 4;

/// The part of the tolerance that the unsampled rest of a tail may take up.
template <class Real>
inline constexpr Real rest_share = Real(1) / 4;

/// A sample this far above the one before it is more than the ripple of a decaying tail.
template <class Real>
inline constexpr Real clear_rise = 2;

/// The ratio of the distances of samples that go back from an interval where f is not finite. It is near one,
/// so as to land just before the interval.
template <class Real>
inline constexpr Real small_step_back = Real(0.875);

/// What the mesh needs to know of any piece.
template <class Real, class Value>
struct Piece {
  End<Real, Value> near, far;  ///< in either order
  Value value{};
  Real error = 0;
  Real noise = 0;                      ///< random error, which adds in quadrature
  Real l1_norm = 0;                    ///< integral of |f|
  Real importance = 1;                 ///< what its error counts for, under a weight
  Status trouble = Status::round_off;  ///< why the error can be no smaller, once settled
  bool settled = false;                ///< refining it would not help
  bool scattered = false;              ///< the error is as likely of either sign, and adds in quadrature
  bool audited = false;                ///< searched for hints of unresolved features

  [[nodiscard]] const End<Real, Value>& end(bool at_near) const { return at_near ? near : far; }
  End<Real, Value>& end(bool at_near) { return at_near ? near : far; }
  [[nodiscard]] Real weighed_error() const { return error == 0 ? 0 : importance * error; }
  [[nodiscard]] Real width() const { return math::abs(far.x - near.x); }
  [[nodiscard]] Real low() const { return math::min(near.x, far.x); }
  [[nodiscard]] Real high() const { return math::max(near.x, far.x); }
  [[nodiscard]] Real middle() const { return midpoint(near.x, far.x); }
};

/// A piece sampled by one of the nested rules. If it is graded, its nodes crowd towards `near`.
template <class Real, class Value>
struct Panel : Piece<Real, Value> {
  Panel() = default;
  QUADREC_INLINE Panel(const End<Real, Value>& from, const End<Real, Value>& to)
      : Piece<Real, Value>{from, to} {}

  Real decay_ratio = 0;       ///< by which the null rules fall
  Real null_norm = 0;         ///< size of the null rules
  Real scatter = 0;           ///< the error, were the null rules random
  Real null_norm_before = 0;  ///< at the level below
  /// The size of the null rules at the level below, if they did not fall there.
  Real unresolved = infinity<Real>;
  Real miss = 0;       ///< the larger of the interpolant's misses at the ends, as an integral over the panel
  Real variation = 0;  ///< total variation of the samples
  Real unit = 0;       ///< of the map, if `far` is infinite
  std::array<Real, 2>
      powers{};          ///< p and q, if the integrand is modelled as s^p (1 - s)^q times a polynomial
  Real power_doubt = 0;  ///< how far they may be off
  Real power_error = 0;  ///< the part of the error that is due to that
  const Value* samples = nullptr;  ///< of f at the nodes; never overwritten
  const Value* regular = nullptr;  ///< the same, as the rule interpolates them, if that is known
  /// The part of the null rules that a fault in the first sample would explain, and likewise in the last.
  std::array<float, 2> outer_share{};
  int grade = 0;
  int level = 0;
  int halvings = 0;  ///< even divisions in a row that led to this panel
  Defect defect = Defect::truncation;
  bool nodes_corrected = false;  ///< corrected for the rounding of its nodes
  bool ends_a_tail = false;      ///< an infinite panel that took over from graded ones
  bool has_non_finite = false;   ///< holds a stretch of non-finite samples, taken as zeros for now

  [[nodiscard]] bool resolved() const { return decay_ratio < resolved_decay<Real>; }
  [[nodiscard]] bool can_be_raised() const { return level < top_level; }
  [[nodiscard]] Map<Real> map() const { return {this->near.x, this->far.x, grade, unit}; }
  [[nodiscard]] bool infinite() const { return unit != 0; }
  [[nodiscard]] bool has_powers() const { return powers[0] != 0 || powers[1] != 0; }
  [[nodiscard]] bool is_plain() const { return grade == 0 && !infinite() && !has_powers(); }
  [[nodiscard]] Real power(bool at_near) const { return powers[at_near ? 0 : 1]; }
  [[nodiscard]] Real centre() const { return map().node(0, points_at(0) / 2); }
  [[nodiscard]] Real guard_x(bool at_near) const {
    return map().x(at_near ? map().table().near_guard : map().table().far_guard);
  }
  [[nodiscard]] End<Real, Value> sample(int i) const {
    return {map().node(level, i), samples[i], Boundary::known};
  }
  [[nodiscard]] int node_from(bool at_near, int places) const {
    return at_near ? places : points_at(level) - 1 - places;
  }
};

/// The unsampled rest, from `near` on to a singular or infinite end at `far`.
template <class Real, class Value>
struct Tail : Piece<Real, Value> {
  Real anchor = 0;            ///< the point that distances are measured from
  Real rate = 0;              ///< at which |f| times the distance falls with the logarithm of the distance
  int travelled = 0;          ///< octaves covered so far
  int grade = 0;              ///< of the last panel taken from it
  int wavy_grade = 0;         ///< of a panel that showed it to be all waves, if one did
  bool plain = false;         ///< it could not be summed as waves
  bool defies_model = false;  ///< an infinite panel was tried on it in vain
  bool swamped = false;       ///< by noise, so that it cannot be sampled
  bool steady = false;        ///< the last samples followed one power
  bool was_surveyed = false;  ///< closely spaced samples have shown that f stays dead beyond its edge
  bool leaves_range = false;  ///< further on, some part of f overflows or underflows

  [[nodiscard]] Route<Real> route() const {
    return {anchor, this->near.x - anchor, math::isinf(this->far.x)};
  }
};

/// A tail from `from` to `limit`, about which nothing is known yet.
template <class Real, class Value>
Tail<Real, Value> unexplored_tail(const End<Real, Value>& from, Real limit, Real anchor) {
  return {{.near = from, .far = End<Real, Value>::open_at(limit), .error = infinity<Real>}, anchor};
}

/// A Chebyshev series.
template <class Real, class Value>
struct Curve {
  const Value* terms = nullptr;
  int degree = 0;
  Real low = 0, high = 0;

  [[nodiscard]] Value at(Real x, Real offset = 0) const {
    const Real t = (((x - low) - (high - x)) + 2 * offset) / (high - low);
    Value sum = terms[0];
    Real before = 1;
    Real now = t;
    for (int k = 1; k <= degree; ++k, before = std::exchange(now, 2 * t * now - before))
      sum += now * terms[k];
    return sum;
  }
};

/// A stretch whose value comes from a few samples, such as the bracket around a located feature, or one
/// segment of a table.
template <class Real, class Value>
struct Sliver : Piece<Real, Value> {
  Real bow = infinity<Real>;   ///< how far f strays from the chord between the ends, if that is known
  Curve<Real, Value> curve{};  ///< if the policy keeps it
};

/// Holds a piece of any kind. The arrow reaches what they all share.
template <class Real, class Value>
class AnyPiece {
 public:
  template <class Kind>
  explicit AnyPiece(const Kind& piece) : held_(piece) {}
  template <class Kind>
  AnyPiece(std::in_place_type_t<Kind> kind, const End<Real, Value>& near, const End<Real, Value>& far)
      : held_(kind, near, far) {}

  /// Each is null for a piece of another kind.
  Panel<Real, Value>* panel() { return std::get_if<0>(&held_); }
  Tail<Real, Value>* tail() { return std::get_if<1>(&held_); }
  [[nodiscard]] const Panel<Real, Value>* panel() const { return std::get_if<0>(&held_); }
  [[nodiscard]] const Tail<Real, Value>* tail() const { return std::get_if<1>(&held_); }
  [[nodiscard]] const Sliver<Real, Value>* sliver() const { return std::get_if<2>(&held_); }

  Piece<Real, Value>* operator->() { return shared_part<Piece<Real, Value>>(held_); }
  const Piece<Real, Value>* operator->() const { return shared_part<const Piece<Real, Value>>(held_); }

  [[nodiscard]] bool is_bracket() const { return sliver() != nullptr && math::isinf(sliver()->bow); }

  /// The x to report if this piece is the trouble.
  [[nodiscard]] Real location() const { return tail() != nullptr ? tail()->far.x : (*this)->middle(); }

  AnyPiece* next = nullptr;  ///< in its patch, or in the mesh
  AnyPiece* previous = nullptr;

 private:
  // Not std::visit, which may throw and so needs the C++ runtime.
  template <class Shared, class Held>
  static Shared* shared_part(Held& held) {
    if (auto* panel = std::get_if<0>(&held)) return panel;
    if (auto* tail = std::get_if<1>(&held)) return tail;
    return std::get_if<2>(&held);
  }

  std::variant<Panel<Real, Value>, Tail<Real, Value>, Sliver<Real, Value>> held_;
};

}  // namespace quadrec::detail
