// Families of integrals that a fit or a table asks for again and again: `integrate`, an Integrator and a
// tailored rule, beside GSL's QAGS and QAGI. Prints Markdown tables.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <functional>
#include <quadrec/integrator.hpp>
#include <quadrec/rules.hpp>
#include <random>
#include <span>
#include <vector>

#include "peers.hpp"

namespace {

using std::exp, std::pow, std::sqrt;
using P = std::span<const double>;
using Points = std::vector<std::vector<double>>;

constexpr double inf = std::numeric_limits<double>::infinity();
constexpr int draws = 2000;
constexpr double reference_tolerance = 1e-12;  // a thousandth of the tightest family's

struct Family {
  const char* name;
  double a, b;
  std::vector<double> lower, upper;
  double rel_tol;
  double (*f)(double x, P p);
};

std::vector<Family> families() {
  return {
      {"dark-energy distance",
       0,
       1,
       {0.01, 0.1, -1.5, -1},
       {3, 0.5, -0.5, 1},
       1e-8,
       [](double s, P p) {
         const double z = p[0] * s;
         const double dark = pow(1 + z, 3 * (1 + p[2] + p[3])) * exp(-3 * p[3] * z / (1 + z));
         return p[0] / sqrt(p[1] * pow(1 + z, 3) + (1 - p[1]) * dark);
       }},
      {"Fermi-Dirac",
       0,
       inf,
       {-10, 0},
       {30, 1},
       1e-9,
       [](double x, P p) { return sqrt(x * (1 + p[1] * x / 2)) / (exp(x - p[0]) + 1); }},
      {"Voigt",
       -inf,
       inf,
       {0, 0.2},
       {6, 2},
       1e-7,
       [](double y, P p) { return exp(-y * y) / (pow(p[0] - y, 2) + p[1] * p[1]); }},
      {"Gamow peak",
       0,
       inf,
       {0.05, 0.5},
       {2, 3},
       1e-9,
       [](double e, P p) { return exp(-e / p[0] - p[1] / sqrt(e)); }},
      {"random effect",
       -inf,
       inf,
       {-2, 0.2, 0},
       {2, 1.5, 10},
       1e-7,
       [](double x, P p) {
         const double u = p[0] + p[1] * x;
         return exp(-x * x / 2 + p[2] * u - 10 * (std::max(u, 0.0) + std::log1p(exp(-std::abs(u)))));
       }},
      {"projected profile",
       0,
       inf,
       {0.1, 1.5},
       {10, 3},
       1e-6,
       [](double u, P p) { return (1 + u) * pow(1 + pow(p[0] * (1 + u), 2), -p[1]) / sqrt(u * (2 + u)); }},
      {"average over sizes",
       0,
       200,
       {0.001, 20, 0.15},
       {0.3, 40, 0.3},
       1e-6,
       [](double r, P p) {
         const double x = p[0] * r;
         const double ball =
             x < 0.03 ? 1 - x * x / 10 + pow(x, 4) / 280 : 3 * (std::sin(x) - x * std::cos(x)) / (x * x * x);
         return pow(r, 5) * ball * ball * exp(-pow(std::log(r / p[1]) / p[2], 2) / 2);
       }},
      {"parton moment",
       0,
       1,
       {0.5, 2, 0},
       {3, 6, 8},
       1e-8,
       [](double x, P p) { return pow(x, p[0] - 1) * pow(1 - x, p[1]) * exp(-p[2] * x); }},
  };
}

/// Each point is at most `step` of the box away from the last, and is reflected at its faces.
Points walk(const Family& family, double step) {
  std::mt19937_64 random(1);
  std::vector<double> shares(family.lower.size(), 0.5);
  Points points(draws);
  for (auto& p : points) {
    for (std::size_t k = 0; k < shares.size(); ++k) {
      const double move = std::ldexp(static_cast<double>(random() >> 11U), -52) - 1;
      shares[k] = std::abs(std::remainder(shares[k] + step * move, 2));
      p.push_back(std::lerp(family.lower[k], family.upper[k], shares[k]));
    }
  }
  return points;
}

struct Cost {
  double calls = 0, seconds = inf;
};

/// `work(f)` is given the family, counted. The time is the least of a few runs, since other load only adds
/// time.
template <class Work>
Cost cost_of(const Family& family, Work work) {
  Cost cost;
  for (int run = 0; run < 5; ++run) {
    std::int64_t calls = 0;
    const std::clock_t start = std::clock();
    work([&](double x, P p) { return ++calls, family.f(x, p); });
    cost = {static_cast<double>(calls),
            std::min(cost.seconds, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC)};
  }
  return cost;
}

/// One family at some points of its box.
class Sweep {
 public:
  Sweep(const Family& family, double step) : family_(family), points_(walk(family, step)) {
    for (const auto& p : points_) {
      const auto member = [&](double x) { return family.f(x, p); };
      exact_.push_back(peers::qags(member, family.a, family.b, reference_tolerance).value);
    }
    gsl = cost([&](auto f, P p) {
      return peers::qags([&](double x) { return f(x, p); }, family.a, family.b, family.rel_tol);
    });
    misses = 0;
  }

  /// `method(f, p)` gives a peers::Answer. Each run has a fresh copy of it.
  template <class Method>
  Cost cost(const Method& method) {
    std::vector<peers::Answer> answers(draws);
    const Cost all = cost_of(family_, [&](auto f) {
      Method fresh = method;
      for (int i = 0; i < draws; ++i) answers[i] = fresh(f, points_[i]);
    });
    for (int i = 0; i < draws; ++i)
      misses += answers[i].claimed && std::abs(answers[i].value / exact_[i] - 1) <= family_.rel_tol ? 0 : 1;
    return all;
  }

  [[nodiscard]] Cost over_gsl(const Cost& own) const {
    return {own.calls / gsl.calls, own.seconds / gsl.seconds};
  }

  Cost gsl;
  int misses = 0;  ///< of quadrec's answers, those that failed or are wrong

 private:
  const Family& family_;
  Points points_;
  std::vector<double> exact_;
};

peers::Answer answer(const quadrec::Result<double>& result) { return {result.value, result.converged()}; }

struct Row {
  std::array<Cost, 4> ratios;  ///< integrate, an Integrator on a walk and on jumps, and the rule
  int misses;
  std::size_t nodes;
  Cost making;
  Cost paid_after;  ///< integrals, in calls and in time, beside `integrate`
};

Row measure(const Family& family) {
  const quadrec::Options<double> options{.rel_tol = family.rel_tol};
  quadrec::TailoredRule rule;
  const Cost making = cost_of(family, [&](auto f) {
    rule = quadrec::tailored_rule(f, family.a, family.b, family.lower, family.upper, options);
  });
  const auto cold = [&](auto f, P p) {
    return answer(quadrec::integrate([&](double x) { return f(x, p); }, family.a, family.b, options));
  };
  const auto warm = [&, integral = quadrec::Integrator(options)](auto f, P p) mutable {
    return answer(integral([&](double x) { return f(x, p); }, family.a, family.b));
  };
  Sweep steps(family, 0.02), jumps(family, 1);
  const Cost plain = jumps.cost(cold),
             by_the_rule = jumps.cost([&](auto f, P p) { return answer(rule(f, p)); });
  return {{jumps.over_gsl(plain), steps.over_gsl(steps.cost(warm)), jumps.over_gsl(jumps.cost(warm)),
           jumps.over_gsl(by_the_rule)},
          steps.misses + jumps.misses,
          rule.size(),
          making,
          {draws * making.calls / (plain.calls - by_the_rule.calls),
           draws * making.seconds / (plain.seconds - by_the_rule.seconds)}};
}

}  // namespace

int main() {
  const std::vector<Family> all = families();
  std::vector<Row> rows(all.size());
  std::transform(all.begin(), all.end(), rows.begin(), measure);

  std::puts(
      "| Over GSL's: calls; time | `integrate` | Integrator, a walk | Integrator, jumps | tailored rule | "
      "failed or wrong |\n|---|---|---|---|---|---|");
  std::array<Cost, 4> means;
  means.fill({1, 1});
  int misses = 0;
  for (std::size_t i = 0; i < all.size(); ++i) {
    std::printf("| %s |", all[i].name);
    for (std::size_t k = 0; k < means.size(); ++k) {
      const auto [calls, seconds] = rows[i].ratios[k];
      std::printf(" %.2f; %.2f |", calls, seconds);
      means[k].calls *= pow(calls, 1 / static_cast<double>(all.size()));
      means[k].seconds *= pow(seconds, 1 / static_cast<double>(all.size()));
    }
    std::printf(" %d |\n", rows[i].misses);
    misses += rows[i].misses;
  }
  std::printf("| geometric mean |");
  for (const auto& [calls, seconds] : means) std::printf(" %.2f; %.2f |", calls, seconds);
  std::printf(" %d |\n", misses);

  std::puts(
      "\n| Making the rule | nodes | calls | ms | integrals until it has paid: in calls | in time "
      "|\n|---|---|---|---|---|---|");
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Row& row = rows[i];
    std::printf("| %s | %zu | %.0f | %.0f | %.0f | %.0f |\n", all[i].name, row.nodes, row.making.calls,
                1e3 * row.making.seconds, row.paid_after.calls, row.paid_after.seconds);
  }
}
