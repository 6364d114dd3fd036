// Refinement can be drawn into the noise of an end that cancels. What lies there is biased or garbage, however
// well it is integrated, so all those pieces give way to one tail that is extrapolated from afar.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "quadrec/detail/ends/cancellation.hpp"
#include "quadrec/detail/ends/half_line.hpp"
#include "quadrec/detail/mesh/mesh.hpp"
#include "quadrec/detail/panel/witnesses.hpp"

namespace quadrec::detail {

template <class Work>
class Retreat {
  using Real = typename Work::Real;
  using Value = typename Work::Value;
  using End = typename Work::End;
  using Tail = typename Work::Tail;
  using AnyPiece = typename Work::AnyPiece;

 public:
  /// Noise leaves a panel's coefficients level, and a tail ragged or rising.
  static bool looks_noisy(const AnyPiece& piece) {
    constexpr Real level = Real(0.9);
    if (const auto* tail = piece.tail()) return tail->ragged || tail->rate < 0;
    return piece.panel() != nullptr && piece.panel()->decay_ratio > level &&
           piece.panel()->defect != Defect::rounding;
  }

  /// True if the noise at a fence accounts for this piece. Then work.fresh is to replace all that `gives_way`.
  /// A run that is `failing` also asks about a piece that only reaches into the noise.
  QUADREC_COLD bool plan(Work& work, const Mesh<Real, Value>& mesh, const AnyPiece& worst, Real unit,
                         bool failing) {
    const auto above = std::upper_bound(work.fences.begin(), work.fences.end() - 1, worst->low());
    for (const bool low : {true, false}) {
      const Real fence = low ? *(above - 1) : *above;
      const Route<Real> route = route_to(fence, low ? *above : *(above - 1), unit);
      const auto [shallow, deep] = std::minmax({depth_on(route, worst->near.x), depth_on(route, worst->far.x)});
      if ((failing ? deep : shallow) < first_look) continue;
      Survey* survey = survey_of(fence, route);
      if (survey == nullptr) continue;
      look(work, *survey, failing ? math::max(shallow, 2 * stride) : shallow);
      if (survey->noise && explains(*survey, worst, deep) && (failing || is_decisive(work, *survey, worst, shallow)) && replace(work, mesh, *survey)) return true;
    }
    return false;
  }

  [[nodiscard]] bool gives_way(const AnyPiece& piece) const {
    return piece->low() < cleared_.back() && cleared_.front() < piece->high();
  }

 private:
  static constexpr Real first_look = 5;  // octaves along the route
  static constexpr Real stride = 6;      // octaves: faint noise cannot swamp f in so few

  struct Survey {
    Route<Real> route;
    Tail tail;
    Real next_look = first_look;
    std::optional<Cancellation<Real>> noise{};
  };

  // From the middle of the segment, or from where the mass is likely to be.
  static Route<Real> route_to(Real fence, Real other, Real unit) {
    constexpr Real core = 16;  // units
    if (math::isfinite(fence))
      return {fence, math::isfinite(other) ? other / 2 - fence / 2 : math::copysign(core * unit, other), false};
    const Real anchor = math::isinf(other) || (other < 0) != (fence < 0) ? 0 : other;
    return {anchor, math::copysign(math::max(unit, least_unit(anchor)), fence), true};
  }

  static Real depth_on(const Route<Real>& route, Real x) {
    return route.outward && (x < route.anchor) != (route.offset < 0) ? -infinity<Real> : route.depth_of(x);
  }

  Survey* survey_of(Real fence, const Route<Real>& route) {
    for (auto& survey : surveys_) {
      if (!survey) survey.emplace(Survey{route, unexplored_tail(End::open_at(route.at(0)), fence, route.anchor)});
      if (survey->tail.far.x == fence && survey->route.offset == route.offset) return &*survey;
    }
    return nullptr;
  }

  static void look(Work& work, Survey& survey, Real depth) {
    constexpr Real deepest = 30;  // octaves; by then any cancellation shows
    constexpr Real reach = 10;    // octaves, on both sides of where it begins to
    const Real last = math::min(depth + stride, deepest, static_cast<Real>(survey.route.floor()) - 2 * reach);
    for (; !survey.noise && survey.next_look <= last; survey.next_look += stride) {
      survey.noise = find_cancellation(work, survey.route, survey.next_look);
      if (survey.noise)
        survey.tail = ClosedSums<Work>(work, survey.route).extrapolate(survey.tail.far.x, *survey.noise);
    }
  }

  static bool explains(const Survey& survey, const AnyPiece& piece, Real depth) {
    constexpr Real luck = 64;  // in the measure of the noise, and of its growth
    return math::isinf(depth) || piece->error + piece->noise < luck * survey.noise->weight_at(depth);
  }

  static bool is_decisive(const Work& work, const Survey& survey, const AnyPiece& piece, Real depth) {
    constexpr Real least_gain = 32;  // going on may yet gain so much
    return survey.tail.error < math::max(work.tolerance / 2, math::min(piece->error / least_gain, survey.noise->weight_at(depth)));
  }

  bool replace(Work& work, const Mesh<Real, Value>& mesh, Survey& survey) {
    constexpr Real bias = 4;  // noise that is all to one side is worse than the errors say
    const Tail& tail = survey.tail;
    if (!math::isfinite(tail.error) || !tail.near.known() || work.sampler.halted()) return false;
    cleared_ = {tail.low(), tail.high()};
    Value difference = tail.value;
    Real inner_error = 0;
    const AnyPiece* astride = nullptr;
    for (const AnyPiece& piece : mesh.pieces()) {
      if (!gives_way(piece)) continue;
      difference -= piece->value;
      inner_error += piece->error + piece->noise;
      if (strictly_between(tail.near.x, piece->near.x, piece->far.x)) astride = &piece;
    }
    if (!(tail.error < inner_error)) return false;
    if (astride != nullptr) add_outer_part(work, *astride, survey);
    Real allowed = inner_error + tail.error;
    for (const AnyPiece& piece : work.fresh) {
      difference += piece->value;
      allowed += piece->error;
    }
    // From afar, a near-pole or a cut-off would go unseen.
    const bool agrees = !(norm(difference) > bias * allowed) && !work.sampler.halted();
    if (agrees) {
      work.add(tail);
      if (const auto* panel = astride != nullptr ? astride->panel() : nullptr)
        Examined<Work>(work, *panel).leave_witnesses();
      work.forget_voids(tail);
    } else {
      work.fresh.truncate(0);
    }
    survey.tail.error = infinity<Real>;
    return agrees;
  }

  static void add_outer_part(Work& work, const AnyPiece& astride, const Survey& survey) {
    const End& inner = survey.tail.near;
    const Route<Real>& route = survey.route;
    const End& outer = astride->end((astride->near.x < inner.x) == (inner.x < survey.tail.far.x));
    if (math::isinf(outer.x)) return add_half_line(work, inner, math::copysign(route.offset, outer.x));
    if (!route.outward) return add_graded(work, inner, outer, route.distance(inner.x));
    add_graded(work, outer, inner, math::max(route.distance(outer.x), math::abs(route.offset)));
  }

  std::array<std::optional<Survey>, 4> surveys_;  ///< of the first few ends that were asked about
  std::array<Real, 2> cleared_{};
};

}  // namespace quadrec::detail
