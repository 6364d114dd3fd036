// QUADPACK's argument lists: their checks, and the layout of what is returned. A driver and its E form share
// the code here and never call one another, so a program may replace either.
#pragma once

#include <algorithm>
#include <cstring>
#include <initializer_list>
#include <limits>

#include "quadpack/messages.hpp"
#include "quadpack/problems.hpp"
#include "quadpack/symbols.hpp"
#include "quiet_floating_point.hpp"

namespace quadrec::quadpack {
// One library holds both precisions.
inline namespace QUADPACK_VARIANT {

using Task = Problem<Real>;
using Answer = Solution<Real>;

/// Words for a driver's warning that say more than IER does: the argument at fault, if it is 6. Or null.
using Remark = const char*;

struct Check {
  bool fails;
  Remark remark;
};

inline Remark first_fault(std::initializer_list<Check> checks) {
  for (const Check& check : checks) {
    if (check.fails) return check.remark;
  }
  return nullptr;
}

/// Burkardt's short forms refuse only two negative tolerances.
inline Check tolerances(Real epsabs, Real epsrel) {
  if constexpr (is_short_form) return {epsabs < 0 && epsrel < 0, "EPSABS and EPSREL are both negative"};
  return {!is_attainable(epsabs, epsrel),
          "EPSABS is not positive, and EPSREL is below 50 times the machine's epsilon"};
}

struct Outputs {
  Outputs(Real* value, Real* error, Integer* calls, Integer* code, Integer* pieces = nullptr)
      : result(value), abserr(error), neval(calls), ier(code), last(pieces) {}

  Real* result;
  Real* abserr;
  Integer* neval;
  Integer* ier;
  Integer* last;
};

struct Lists {
  Real *left, *right, *value, *error;
  Integer* order;
  Integer* depth = nullptr;

  /// As a driver lays them out.
  static Lists within(Real* work, Integer* iwork, std::int64_t limit, bool with_depths = false) {
    return {
        work, work + limit, work + 2 * limit, work + 3 * limit, iwork, with_depths ? iwork + limit : nullptr};
  }
};

/// Some programs pass an array of the wrong type, which may be less aligned.
template <class T>
void store(T* array, std::size_t i, T value) {
  std::memcpy(array + i, &value, sizeof value);
}

inline Remark refuse(Remark fault, const Outputs& out) {
  *out.result = *out.abserr = 0;
  *out.neval = 0;
  *out.ier = invalid;
  if (out.last != nullptr) *out.last = 0;
  return fault;
}

inline Remark refuse(Remark fault, const Outputs& out, const Lists& lists, Real a, Real b) {
  store(lists.left, 0, a);
  store(lists.right, 0, b);
  store(lists.value, 0, Real(0));
  store(lists.error, 0, Real(0));
  store(lists.order, 0, Integer{0});
  if (lists.depth != nullptr) store(lists.depth, 0, Integer{0});
  return refuse(fault, out);
}

inline Remark remark_on(const Answer& answer) {
  return answer.non_finite ? "the integrand or an argument is NaN or infinite" : nullptr;
}

inline Remark publish(const Answer& answer, const Outputs& out) {
  *out.result = answer.value;
  *out.abserr = answer.error;
  *out.neval = static_cast<Integer>(answer.calls);
  *out.ier = answer.code;
  return remark_on(answer);
}

/// `least` is the LIMIT that always counts as too small. A routine without `extrapolation` has no code for
/// divergence.
QUADREC_INLINE inline Remark publish(Answer& answer, std::int64_t limit, std::int64_t least,
                                     bool extrapolation, const Outputs& out, const Lists& lists) {
  if (answer.code == divergent && !extrapolation) answer.code = bad_point;
  if (limit <= least) answer.code = out_of_room;
  const auto& entries = answer.ledger.entries;
  const auto last = static_cast<std::int64_t>(entries.size());
  const std::int64_t ordered = last <= limit / 2 + 2 ? last : limit + 1 - last;
  *out.last = static_cast<Integer>(last);
  const Real length = lists.depth != nullptr ? half_length(answer) : 0;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    store(lists.left, i, entries[i].low);
    store(lists.right, i, entries[i].high);
    store(lists.value, i, entries[i].value);
    store(lists.error, i, entries[i].error);
    if (static_cast<std::int64_t>(i) < ordered) store(lists.order, i, static_cast<Integer>(i + 1));
    if (lists.depth == nullptr) continue;
    store(lists.depth, i, static_cast<Integer>(halvings_to(entries[i], length)));
  }
  return publish(answer, out);
}

QUADREC_INLINE inline Remark adapt(const Task& task, Remark fault, std::int64_t limit, std::int64_t least,
                                   const Outputs& out, const Lists& lists) {
  if (fault != nullptr) return refuse(fault, out, lists, task.a, task.b);
  Answer answer;
  solve(task, limit, answer);
  return publish(answer, limit, least, task.original.extrapolates, out, lists);
}

/// A driver checks its arrays, does its E form's work unless they have a `fault`, and warns.
template <class Compute>
QUADREC_INLINE inline void drive([[maybe_unused]] const char* name, Remark fault, const Outputs& out,
                                 Compute compute) {
  [[maybe_unused]] const Remark remark = fault != nullptr ? refuse(fault, out) : compute();
  if constexpr (!is_short_form) {
    if (*out.ier != done) report_code(name, *out.ier, remark);
  }
}

inline Remark fault_in_room(std::int64_t limit, std::int64_t lenw, std::int64_t least = 1) {
  return first_fault({{limit < least, least == 1 ? "LIMIT is less than 1" : "LIMIT is less than 2"},
                      {lenw / 4 < limit, "LENW is less than 4*LIMIT"}});
}

inline Remark fault_in_room_for_moments(Check of_leniw, std::int64_t leniw, std::int64_t maxp1,
                                        std::int64_t lenw) {
  constexpr int per_level = 25;
  return first_fault({of_leniw,
                      {maxp1 < 1, "MAXP1 is less than 1"},
                      {lenw < 2 * leniw + per_level * maxp1, "LENW is less than 2*LENIW + 25*MAXP1"}});
}

}  // namespace QUADPACK_VARIANT
}  // namespace quadrec::quadpack
