// Integrals of f times a weight, with known values.
#pragma once

#include <quadrec/weights.hpp>
#include <variant>
#include <vector>

#include "cases/cases.hpp"

namespace cases {

/// 1 / (x - c), as a principal value.
struct Pole {
  double c;
};

using Weight = std::variant<quadrec::Cosine, quadrec::Sine, quadrec::BesselJ, quadrec::SphericalBessel,
                            quadrec::EndPowers, Pole>;

/// `exact` is the integral of `f` times the weight.
struct Weighted : Case {
  Weight weight;
};

/// So many seeded draws from each family.
std::vector<Weighted> under_waves(int draws, unsigned seed);
std::vector<Weighted> under_bessel_functions(int draws, unsigned seed);
std::vector<Weighted> under_end_powers(int draws, unsigned seed);
std::vector<Weighted> under_poles(int draws, unsigned seed);

/// The same integral in the variable `stretch` x, which is a power of two or the negative of one, and with f
/// times `factor`. Logarithms would not survive a change of length, so they get only the sign.
Weighted rescaled(Weighted c, double stretch, double factor = 1);

}  // namespace cases
