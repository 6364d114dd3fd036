// Integrals with known values, for the tests and the scoreboard.
#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <random>
#include <string>
#include <utility>
#include <vector>

namespace cases {

inline constexpr double inf = std::numeric_limits<double>::infinity();
inline constexpr long double divergent = std::numeric_limits<long double>::infinity();
inline constexpr std::array<double, 4> tolerances{1e-3, 1e-6, 1e-9, 1e-12};

struct Case {
  std::string family;
  std::string kind;
  std::function<double(double)> f;
  double a, b;
  long double exact;
  std::array<double, 3> parameters{};
};

/// everyday.tsv: random products of two or three factors such as working formulas have, most of them smooth.
/// The values are by the tanh-sinh rule in quadruple precision, on two meshes that agree to 17 digits.
std::vector<Case> everyday();
/// families.tsv: 23 families of 25 integrals. The engine was developed on these.
std::vector<Case> families();
/// field.tsv: integrals from public bug reports against other integrators.
std::vector<Case> field();
/// practice.tsv: 38 families of 12 integrals, written as working programs have them.
std::vector<Case> practice();
/// reports.tsv: more integrals from public bug reports.
std::vector<Case> reports();
/// So many seeded draws from each of the families in seeded.cpp.
std::vector<Case> seeded(int draws, unsigned seed);
/// Likewise from seeded_practice.cpp: turning points, cancellation, tables and slow tails.
std::vector<Case> seeded_practice(int draws, unsigned seed);
/// Likewise from cancelling.cpp: differences that cancel at an end, or at a point inside.
std::vector<Case> cancelling(int draws, unsigned seed);
/// Likewise from divergent.cpp: integrals that diverge slowly at an end.
std::vector<Case> divergent_ends(int draws, unsigned seed);

/// The same integrals of f(x / x_scale) * f_scale. Powers of two keep the values exact.
inline std::vector<Case> scaled(std::vector<Case> all, double x_scale, double f_scale) {
  for (Case& c : all) {
    c.f = [f = c.f, x_scale, f_scale](double x) { return f(x / x_scale) * f_scale; };
    c.a *= x_scale;
    c.b *= x_scale;
    c.exact *= static_cast<long double>(x_scale) * f_scale;
  }
  return all;
}

inline std::vector<Case> mirrored(std::vector<Case> all) {
  for (Case& c : all) {
    c.f = [f = c.f](double x) { return f(-x); };
    c.a = -std::exchange(c.b, -c.a);
  }
  return all;
}

/// The same integrals of f(x - shift), for limits that survive the shift exactly.
inline std::vector<Case> shifted(const std::vector<Case>& all, double shift) {
  std::vector<Case> moved;
  for (Case c : all) {
    if ((c.a + shift) - shift != c.a || (c.b + shift) - shift != c.b) continue;
    c.f = [f = c.f, shift](double x) { return f(x - shift); };
    c.a += shift;
    c.b += shift;
    moved.push_back(c);
  }
  return moved;
}

/// Sums of two integrands that share their limits, each scaled to an integral of one. They put two kinds of
/// trouble into one range.
inline std::vector<Case> summed(const std::vector<Case>& all, std::size_t count, unsigned seed) {
  std::mt19937_64 random(seed);
  std::vector<Case> sums;
  const auto usable = [](const Case& c) { return std::isnormal(static_cast<double>(c.exact)); };
  for (std::size_t tries = 0; sums.size() < count && tries < 1000 * count; ++tries) {
    const Case& c = all[random() % all.size()];
    const Case& d = all[random() % all.size()];
    if (c.a != d.a || c.b != d.b || !usable(c) || !usable(d)) continue;
    const auto u = static_cast<double>(c.exact), v = static_cast<double>(d.exact);
    sums.push_back({c.family + "+" + d.family,
                    c.kind,
                    [f = c.f, g = d.f, u, v](double x) { return f(x) / u + g(x) / v; },
                    c.a,
                    c.b,
                    c.exact / u + d.exact / v,
                    {c.parameters[0], d.parameters[0], 0}});
  }
  return sums;
}

enum class Verdict { right, honest_failure, silent, gross };

/// Silent is a wrong answer reported as a success; gross is one off by over ten times the tolerance.
inline Verdict judge(const Case& c, double tolerance, double value, bool claimed) {
  if (std::isinf(c.exact)) return claimed ? Verdict::gross : Verdict::right;
  if (!claimed) return Verdict::honest_failure;
  const long double excess = std::abs(value - c.exact) / (tolerance * std::abs(c.exact));
  return excess <= 1 ? Verdict::right : excess <= 10 ? Verdict::silent : Verdict::gross;
}

}  // namespace cases
