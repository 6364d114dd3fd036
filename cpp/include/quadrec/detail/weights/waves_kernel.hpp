// A cell against exp(i omega x).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrec/detail/weights/cell.hpp"

namespace quadrec::detail {

/// A complex number whose parts may be vectors.
template <class Part>
struct Phasor {
  Part cosine{}, sine{};

  Phasor& operator+=(const Phasor& other) {
    cosine += other.cosine;
    sine += other.sine;
    return *this;
  }
  Phasor operator-(const Phasor& other) const { return {cosine - other.cosine, sine - other.sine}; }
};

template <class Real, class Part>
Phasor<Part> rotated(const Phasor<Real>& turn, const Phasor<Part>& z) {
  return {turn.cosine * z.cosine - turn.sine * z.sine, turn.sine * z.cosine + turn.cosine * z.sine};
}

/// The products are kept to twice the precision, so the phase is right however large it is.
template <class Real>
Phasor<Real> phase_at(Real omega, const Place<Real>& x) {
  Phasor<Real> turn{1, 0};
  for (const Real part : {x.anchor, x.offset}) {
    const Real product = omega * part;
    for (const Real angle : {product, math::fma(omega, part, -product)}) {
      if (angle != 0) turn = rotated(Phasor<Real>{math::cos(angle), math::sin(angle)}, turn);
    }
  }
  return turn;
}

/// j(k)(angle), for 0 <= angle <= degree + 1. Upwards, the recurrence would be unstable.
template <class Real>
void spherical_bessels(Real angle, int degree, Series<Real>& j) {
  // So many orders higher, any start is forgotten.
  int start = math::max(degree, 1);
  for (Real left = 1; left * left > epsilon<Real>;) {
    const auto order = static_cast<Real>(++start);
    left *= angle / (2 * order - 1) * (angle > order / 2 ? Real(1.5) : Real(1.1));
  }
  Real ratio = 0;
  for (int k = start + 2; k >= 1; --k) {
    ratio = angle / (static_cast<Real>(2 * k + 1) - angle * ratio);
    if (k <= math::max(degree, 1)) j[k] = ratio;
  }
  // The two lowest never vanish together.
  const Real zeroth = angle > 0 ? math::sin(angle) / angle : 1;
  const bool from_first = math::abs(j[1]) > 1;
  const Real first = from_first ? (zeroth - math::cos(angle)) / angle : zeroth * j[1];
  j[0] = from_first ? first / j[1] : zeroth;
  j[1] = first;
  for (int k = 2; k <= degree; ++k) j[k] *= j[k - 1];
}

/// For omega >= 0.
template <class Real, class Value>
Phasor<Value> against_waves(const Cell<Real, Value>& cell, Real omega) {
  const Phasor<Real> start = cell.kind == CellKind::rest_below ? Phasor<Real>{} : phase_at(omega, cell.low);
  if (cell.kind == CellKind::point) return rotated(start, Phasor<Value>{cell.series[0]});
  const Real half = cell.width() / 2;
  const Real angle = omega * half;
  Phasor<Value> sum;
  if (cell.kind == CellKind::series && angle <= static_cast<Real>(cell.degree + 1)) {
    Series<Real> j;
    spherical_bessels(angle, cell.degree, j);
    for (int k = 0; k <= cell.degree; ++k)
      (k % 2 == 0 ? sum.cosine : sum.sine) += ((k % 4 < 2 ? 2 : -2) * half * j[k]) * cell.series[k];
    return rotated(rotated(start, Phasor<Real>{math::cos(angle), math::sin(angle)}), sum);
  }
  // By parts, from the phases at the two ends.
  const Phasor<Real> stop = cell.kind == CellKind::rest_above ? Phasor<Real>{} : phase_at(omega, cell.high);
  Phasor<Real> now{(stop.sine - start.sine) / omega, (start.cosine - stop.cosine) / omega};
  Phasor<Real> before{(stop.sine + start.sine) / omega, -(stop.cosine + start.cosine) / omega};
  for (int k = 0; k <= cell.degree; ++k) {
    sum += {now.cosine * cell.series[k], now.sine * cell.series[k]};
    const Real step = static_cast<Real>(2 * k + 1) / angle;
    before = std::exchange(now, {before.cosine - step * now.sine, before.sine + step * now.cosine});
  }
  return sum;
}

/// What the waves leave of a cell's error.
template <class Real>
Real damping(const Extent<Real>& cell, Real omega) {
  return cell.kind != CellKind::point ? math::min(cell.swings / (omega * cell.width()), Real(1)) : 1;
}

}  // namespace quadrec::detail
