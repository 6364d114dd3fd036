// The parts into which the engine divides the range.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "quadrec/detail/rules/grading.hpp"
#include "quadrec/detail/support/packet.hpp"
#include "quadrec/status.hpp"

namespace quadrec::detail {

enum class Boundary : std::uint8_t {
  known,      ///< f was sampled here
  open,       ///< f may not be sampled here (a limit, a break point, a singularity); a guard sample stands in
  unguarded,  ///< like open, but f is mere rounding noise close to it
};

template <class Real, class Value>
struct End {
  Real x;
  Value f;  ///< at x if known, else at the guard
  Boundary boundary;

  [[nodiscard]] bool known() const { return boundary == Boundary::known; }
  [[nodiscard]] bool open() const { return boundary == Boundary::open; }
  static End open_at(Real x) { return {x, Value{}, Boundary::open}; }
};

enum class Kind : std::uint8_t {
  panel,   ///< sampled by one of the nested rules
  sliver,  ///< a negligible bracket around a located feature
  tail,    ///< the unsampled rest, from `near` on to a singular or infinite end at `far`
};

/// How a panel's error arises, which decides what can be done about it.
enum class Defect : std::uint8_t {
  truncation,
  near_gap,    ///< something hides between the near end and the first node
  far_gap,     ///< likewise at the far end
  rounding,    ///< the top coefficients are at the level of the rounding in x and f
  bad_sample,  ///< an isolated sample is NaN or infinite
};

template <class Real, class Value>
struct Piece {
  End<Real, Value> near, far;  ///< in either order; a graded panel's nodes crowd towards `near`
  Value value{};
  Real error = 0;
  Real noise = 0;  ///< random error, which adds in quadrature
  Real mass = 0;   ///< integral of |f|

  /// Of a panel, the ratio by which its top coefficients fall. Of a tail, the rate at which |f| times
  /// the distance falls with the logarithm of the distance.
  Real decay = 0;

  // Panels only.
  Real top = 0;                      ///< size of the top coefficients
  Real unresolved = infinity<Real>;  ///< the same at the level below, if they did not fall there
  Real miss = 0;       ///< the larger of the interpolant's misses at the ends, as an integral over the panel
  Real variation = 0;  ///< total variation of the samples
  std::size_t samples = 0;  ///< where they start in the archive

  // Tails only.
  Real anchor = 0;    ///< the point that distances are measured from
  int travelled = 0;  ///< octaves covered so far

  int grade = 0;  ///< of a tail: that of the last panel taken from it
  int level = 0;
  int halvings = 0;                    ///< even divisions in a row that led to this panel
  Status trouble = Status::round_off;  ///< why the error can be no smaller, once settled
  Kind kind = Kind::panel;
  Defect defect = Defect::truncation;
  bool settled = false;      ///< refining it would not help
  bool audited = false;      ///< searched for hints of unresolved features
  bool polished = false;     ///< corrected for the rounding of its nodes
  bool has_voids = false;    ///< holds a stretch of non-finite samples, taken as zeros for now
  bool plain = false;        ///< a tail that could not be summed as waves
  bool meets_zeros = false;  ///< a tail whose slow power law was seen to end in zeros, far out

  [[nodiscard]] Map<Real> map() const { return {near.x, far.x, grade}; }
  [[nodiscard]] Real centre() const { return map().node(0, points_at(0) / 2); }
  [[nodiscard]] const End<Real, Value>& end(bool at_near) const { return at_near ? near : far; }
  [[nodiscard]] int node_from(bool at_near, int places) const {
    return at_near ? places : points_at(level) - 1 - places;
  }
  [[nodiscard]] Real width() const { return std::abs(far.x - near.x); }
  [[nodiscard]] Real low() const { return std::min(near.x, far.x); }
  [[nodiscard]] Real high() const { return std::max(near.x, far.x); }
  [[nodiscard]] Real location() const { return kind == Kind::tail ? far.x : midpoint(near.x, far.x); }
};

}  // namespace quadrec::detail
