// Halving a panel until its waves are resolved throws away as many samples as it keeps. Measuring their
// length first gives parts of the right size at once.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrec/detail/panel/panels.hpp"

namespace quadrec::detail {

/// The phase that a linear panel spans, by the frequency at its centre. For a wave, each second difference
/// multiplies by -4 sin^2(phase per step / 2); the odd and even differences never vanish together.
template <class Context, class Real = typename Context::Real>
Real radians_across(Context& context, const typename Context::Panel& panel) {
  using Value = typename Context::Value;
  constexpr Real steps = 1024;  // per panel: short enough for a thousand radians
  std::array<Real, 5> x;
  std::array<Value, 5> d;
  for (int i = 0; i < 5; ++i) x[i] = panel.middle() + static_cast<Real>(i) * (panel.width() / steps);
  context.sampler(x.data(), d.data(), 5);
  std::array<Real, 5> size{};
  for (int order = 1; order <= 4; ++order) {
    for (int i = 0; i + order < 5; ++i) d[i] = d[i + 1] - d[i];
    size[order] = norm(d[(4 - order) / 2]);
  }
  constexpr Real typical_step = Real(0.25);  // in radians; it only balances the two ratios
  const Real ratio = (typical_step * size[3] + size[4]) / (typical_step * size[1] + size[2] + smallest<Real>);
  return ratio < 4 ? steps * math::sqrt(ratio) : 2 * steps;
}

template <class Context, class Real = typename Context::Real>
QUADREC_COLD typename Context::Patch divide_by_wavelength(Context& context,
                                                          const typename Context::Panel& panel) {
  constexpr Real radians_per_part = 80;  // what the top rule resolves to twelve digits
  constexpr int most_parts = 8;          // the frequency may change along the panel
  const Real wanted = radians_across(context, panel) / radians_per_part;
  // Where this is only a first step, leave the parts a whole number of times too long.
  const Real later = math::ceil(wanted / most_parts);
  const int parts = later > 2 ? most_parts
                              : math::clamp(static_cast<int>(math::ceil(wanted / math::max(later, Real(1)))),
                                            2, most_parts);
  return as_parts_of(panel, context.in_one_batch([&] {
    typename Context::Patch patch;
    auto from = panel.near;
    for (int i = 1; i <= parts; ++i) {
      const Real x =
          panel.near.x + (panel.far.x - panel.near.x) * (static_cast<Real>(i) / static_cast<Real>(parts));
      const auto to = i == parts ? panel.far : context.end_at(x);
      patch.append(make_panel(context, from, to, 0, top_level));
      from = to;
    }
    return patch;
  }));
}

}  // namespace quadrec::detail
