// The four laws for integrals that bring a weight or a pole of their own.
#pragma once

#include <quadrec/integrate.hpp>
#include <quadrec/principal_value.hpp>
#include <quadrec/weighted.hpp>
#include <sstream>

#include "cases/weighted.hpp"
#include "cpp/laws/laws.hpp"

namespace laws {

inline Result weighted(const cases::Weighted& c, const Options& options) {
  return std::visit(
      [&](auto weight) -> Result {
        if constexpr (requires { weight.c; }) {
          return quadrec::principal_value(c.f, c.a, c.b, weight.c, options);
        } else {
          return quadrec::integrate_weighted(c.f, weight, c.a, c.b, options);
        }
      },
      c.weight);
}

/// f times the weight, as a caller of `integrate` would write it.
inline Function product(const cases::Weighted& c) {
  const auto weight = [&c](auto w) -> Function {
    using Weight = decltype(w);
    if constexpr (requires { w.omega; }) {
      return
          [w](double x) { return std::same_as<Weight, quadrec::Sine> ? sin(w.omega * x) : cos(w.omega * x); };
    } else if constexpr (requires { w.k; }) {
      const auto [order, k] = w;
      return quadrec::detail::BesselKernel<double>(order, k, std::same_as<Weight, quadrec::SphericalBessel>);
    } else if constexpr (requires { w.alpha; }) {
      return [w, a = c.a, b = c.b](double x) {
        const double u = std::abs(x - a), v = std::abs(b - x);
        return pow(u, w.alpha) * pow(v, w.beta) * (w.log_a ? log(u) : 1) * (w.log_b ? log(v) : 1);
      };
    } else {
      return [w](double x) { return 1 / (x - w.c); };
    }
  };
  return [f = c.f, w = std::visit(weight, c.weight)](double x) { return f(x) * w(x); };
}

/// Each case has one tolerance, so that a family meets them all over its draws.
inline Options options_of_draw(std::size_t index) {
  return {.rel_tol = std::array{1e-3, 1e-6, 1e-8}[(index + index / 7) % 3], .max_evaluations = 30'000};
}

inline std::string told(const char* change, const Options& options) {
  std::ostringstream text;
  text << change << " at " << options.rel_tol;
  return text.str();
}

inline bool has_endless_waves(const Case& c) {
  return c.family == "wave" || c.family == "chirp" || c.family == "beat" || c.family == "faint endless waves";
}

/// Laws 1, 2 and 4.
inline testing::AssertionResult keep_their_laws(const std::vector<cases::Weighted>& all) {
  struct Change {
    const char* name;
    double stretch, factor;
  };
  constexpr std::array<Change, 5> changes{{{"x times 2^66", 0x1p66, 1},
                                           {"x over 2^66", 0x1p-66, 1},
                                           {"mirrored", -1, 1},
                                           {"f times 2^66", 1, 0x1p66},
                                           {"f over 2^66", 1, 0x1p-66}}};
  constexpr std::int64_t few_calls = 2'000;
  Breaches breaches;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const cases::Weighted& c = all[i];
    const Options options = options_of_draw(i);
    const auto is_right = [&](const Result& result) {
      return cases::judge(c, options.rel_tol, result.value, result.converged()) == cases::Verdict::right &&
             result.converged();
    };
    const Result result = weighted(c, options);
    const Options with_margin{.rel_tol = options.rel_tol / 16, .max_evaluations = few_calls};
    const bool is_due =
        !result.converged() && is_right(quadrec::integrate(product(c), c.a, c.b, with_margin));
    (breaches.*(is_due ? &Breaches::expect_right : &Breaches::expect_honest))(
        c, result, options.rel_tol * std::abs(c.exact), told("", options));

    const bool is_easy = is_right(result) && result.evaluations < few_calls;
    for (const Change& change : changes) {
      // Endless waves of f's own are summed by plain `integrate`, which may need to be told their scale.
      const bool may_fail = !is_easy || (has_endless_waves(c) && std::abs(change.stretch) != 1);
      if (may_fail && &change != &changes[i % changes.size()]) continue;
      const cases::Weighted other = cases::rescaled(c, change.stretch, change.factor);
      (breaches.*(may_fail ? &Breaches::expect_honest : &Breaches::expect_right))(
          other, weighted(other, options), options.rel_tol * std::abs(other.exact),
          told(change.name, options));
    }
    if (!is_easy) continue;
    const Options out_of_reach{.rel_tol = 1e-15, .max_evaluations = 5 * few_calls};
    const Result strained = weighted(c, out_of_reach);
    if (strained.status != quadrec::Status::budget_spent)
      breaches.expect_honest(c, strained, 1e-13L * std::abs(c.exact), told("", out_of_reach));
  }
  return breaches.verdict();
}

/// Law 3, and law 2 for the order. Each weight stands between two that are far from it.
inline testing::AssertionResult serve_each_weight(const std::vector<cases::Weighted>& all) {
  Breaches breaches;
  Random random;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const cases::Weighted& c = all[i];
    const Options options = options_of_draw(i);
    const long double allowed = options.rel_tol * std::abs(c.exact);
    if (!std::isfinite(c.exact) ||
        !weighted(c, {.rel_tol = options.rel_tol, .max_evaluations = 2'000}).converged())
      continue;
    const auto among_others = [&](auto weight) {
      if constexpr (!requires { weight.alpha; }) {
        std::vector weights(3, weight);
        for (const std::size_t other : {0U, 2U}) {
          const double factor = other == 0 ? random.decades(-2, 2) : random.decades(-10, 10);
          if constexpr (requires { weight.omega; }) weights[other].omega *= factor;
          if constexpr (requires { weight.k; }) weights[other].k *= factor;
          if constexpr (requires { weight.c; }) weights[other].c *= factor;
          if constexpr (requires { weight.nu; }) weights[other].nu = random.whole(0, 8);
        }
        for (const char* order : {"in an array", "in the array reversed"}) {
          if constexpr (requires { weight.c; }) {
            const std::vector poles{weights[0].c, weights[1].c, weights[2].c};
            breaches.expect_right(c, quadrec::principal_value(c.f, c.a, c.b, poles, options)[1], allowed,
                                  told(order, options));
          } else {
            breaches.expect_right(c, quadrec::integrate_weighted(c.f, weights, c.a, c.b, options)[1], allowed,
                                  told(order, options));
          }
          std::swap(weights[0], weights[2]);
        }
      }
    };
    std::visit(among_others, c.weight);
  }
  return breaches.verdict();
}

inline bool is_finite_range(const Case& c) { return std::isfinite(c.b - c.a); }

/// Under a weight, f must be known between the knots of a table too, and that takes far more calls than its
/// plain integral does.
inline const std::vector<std::string> dear_under_a_weight{"rough-table", "smooth-table", "weighted-table",
                                                          "rounded-values"};

}  // namespace laws
