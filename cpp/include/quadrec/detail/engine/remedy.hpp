// The steps that the engine can take, and a record of one for whoever traces a run.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "quadrec/detail/support/function_ref.hpp"

namespace quadrec::detail {

/// `choose_remedy` in remedies.hpp tries them in this order. The last three are the loop's own steps.
enum class Remedy : std::uint8_t {
  cut_at_zero,        ///< f cancels at zero, inside the range: end two panels there
  skip_noisy_end,     ///< replace every piece in the noise of an end by one extrapolated tail
  resample,           ///< give a sliver a whole panel
  sum_waves,          ///< sum an oscillating tail under a smooth window
  extend_tail,        ///< take a graded panel from a tail, or extrapolate its rest
  fit_power,          ///< integrate a power of the distance from an end exactly
  approach_end,       ///< make a panel a tail towards a singular end
  settle,             ///< accept a panel's error, since nothing could lower it
  raise,              ///< go to the next rule, which keeps every sample
  split_half_line,    ///< a finite panel for the bulk, and a new half line for the algebraic tail
  unfold_half_line,   ///< finite panels up to where f dies away, and a tail beyond
  mend_noisy_end,     ///< drop the guard of an end that cancels, and correct its outermost sample
  average_noise,      ///< take more samples of noise, or count its error as random
  cross_table,        ///< go from knot to knot of an interpolated table
  cut_at_bad_sample,  ///< one sample is NaN or infinite: treat it as a break point
  explain_end,        ///< find what roughens an end: a layer, a feature beside it, or a singularity
  locate,             ///< narrow down a jump, kink or peak, and cut there
  divide_waves,       ///< cut a panel into parts that each hold a few waves
  grade_to_limit,     ///< crowd the nodes towards a limit with a mild singularity
  halve,              ///< bisect
  lay_out,            ///< make the first pieces between two breaks
  audit,              ///< follow up odd samples, once the tolerance is met
  search_for_mass,    ///< every sample was zero: look further
};

inline constexpr std::array remedy_names{
    "cut_at_zero",      "skip_noisy_end", "resample",       "sum_waves",      "extend_tail",
    "fit_power",        "approach_end",   "settle",         "raise",          "split_half_line",
    "unfold_half_line", "mend_noisy_end", "average_noise",  "cross_table",    "cut_at_bad_sample",
    "explain_end",      "locate",         "divide_waves",   "grade_to_limit", "halve",
    "lay_out",          "audit",          "search_for_mass"};
static_assert(remedy_names.size() == static_cast<std::size_t>(Remedy::search_for_mass) + 1);

constexpr const char* name_of(Remedy remedy) { return remedy_names[static_cast<std::size_t>(remedy)]; }

template <class Real>
struct TracedStep {
  Real low, high;  ///< of the piece that was treated
  Remedy remedy;
  std::int64_t calls;              ///< that the step took, the tries of other remedies included
  Real error_before, error_after;  ///< of that piece, and of the pieces that replace it
};

template <class Real>
using Tracer = FunctionRef<void(const TracedStep<Real>&)>;

}  // namespace quadrec::detail
