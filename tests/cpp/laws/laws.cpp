#include "cpp/laws/laws.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <numeric>
#include <quadrec/integrate.hpp>
#include <sstream>

namespace laws {
namespace {

constexpr std::int64_t budget = 100'000;      // keeps the divergent integrals quick
constexpr std::int64_t cheap = 3'000;         // calls of plain `integrate`
constexpr long double own_rounding = 1e-13L;  // of an f that cancels, and of its closed form
constexpr double large = 0x1p66;              // a power of two keeps the exact values exact

int from_environment(const char* name, int otherwise) {
  const char* text = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): no thread sets it
  return text != nullptr ? std::stoi(text) : otherwise;
}

// Each case has one tolerance, so that a family meets them all over its draws.
Options options_for(std::size_t index) {
  constexpr std::array<double, 3> tolerances{1e-4, 1e-7, 1e-10};
  std::minstd_rand random(static_cast<unsigned>(index) * 7919U + seed());
  random.discard(2);
  return {.rel_tol = tolerances[random() % tolerances.size()], .max_evaluations = budget};
}

std::string describe(const Options& options, const std::string& change = "") {
  std::ostringstream text;
  text << change << " at " << options.rel_tol;
  if (options.max_evaluations < budget) text << " on " << options.max_evaluations << " calls";
  return text.str();
}

Result plain(const Case& c, const Options& options) { return quadrec::integrate(c.f, c.a, c.b, options); }

bool is_right(const Case& c, const Result& result, long double allowed) {
  return result.converged() && std::isfinite(c.exact) && std::abs(result.value - c.exact) <= allowed;
}

bool covers(const Case& c, const Result& result) {
  constexpr double estimate = 2;  // an error is an estimate, and no bound
  return !(result.error < cases::inf) ||
         std::abs(result.value - c.exact) <= estimate * result.error + own_rounding * std::abs(c.exact);
}

long double allowed_error(const Case& c, const Options& options, bool of_l1_norm = false) {
  long double size = std::abs(c.exact);
  if (of_l1_norm) {
    const Function magnitude = [&c](double x) { return std::abs(c.f(x)); };
    const Result l1_norm =
        quadrec::integrate(magnitude, c.a, c.b, {.rel_tol = 1e-2, .max_evaluations = cheap});
    size = std::max<long double>(size, l1_norm.value);
  }
  return options.rel_tol * size;
}

bool holds(const Scope& scope, const Case& c) {
  const auto is_excused = [&c](const std::string& name) { return name == c.family || name == c.kind; };
  return std::none_of(scope.excused.begin(), scope.excused.end(), is_excused) &&
         (!scope.accepts || scope.accepts(c));
}

// What plain `integrate` cannot see, no other function is asked to. One that spends calls on other things
// gets less far on the same budget, so smaller budgets count too.
bool plain_fails_honestly(const Case& c, Options options) {
  if (!std::isfinite(c.exact)) return !plain(c, options).converged();
  for (; options.max_evaluations > 0; options.max_evaluations = options.max_evaluations * 3 / 4) {
    const Result result = plain(c, options);
    if (!covers(c, result)) return false;
    if (result.status != quadrec::Status::budget_spent) break;
  }
  return true;
}

// Law 1 on one integral. Where plain `integrate` is wrong or fails, it asks nothing.
void compare(const Entry& entry, const Case& c, const Options& options, const std::string& change,
             Breaches& breaches) {
  if (!std::isfinite(c.exact) || !holds(entry.scope, c)) return;
  const Result reference = plain(c, options);
  if (!is_right(c, reference, allowed_error(c, options))) return;
  const Result result = entry.integrate(c.f, c.a, c.b, options);
  const long double allowed = allowed_error(c, options, entry.tolerance_is_of_l1_norm);
  // Near its own floor, plain `integrate` succeeds by luck.
  const auto has_margin = [&] {
    return plain(c, {.rel_tol = options.rel_tol / 16, .max_evaluations = 2 * cheap}).converged();
  };
  if (!result.converged() && (reference.evaluations > cheap || !has_margin())) {
    if (result.status != quadrec::Status::budget_spent)
      breaches.expect_honest(c, result, allowed, describe(options, change));
  } else {
    breaches.expect_right(c, result, allowed, describe(options, change));
  }
}

}  // namespace

int draws() { return from_environment("QUADREC_LAW_DRAWS", 1); }
unsigned seed() { return static_cast<unsigned>(from_environment("QUADREC_LAW_SEED", 1)); }

const std::vector<Case>& spread() {
  static const std::vector<Case> all = [] {
    std::vector<Case> joined = cases::seeded(draws(), seed());
    for (const auto& more : {cases::seeded_practice(draws(), seed()), cases::divergent_ends(draws(), seed())})
      joined.insert(joined.end(), more.begin(), more.end());
    return joined;
  }();
  return all;
}

testing::AssertionResult agrees_with_plain(const Entry& entry) {
  Breaches breaches;
  std::size_t index = 0;
  for (const Case& c : *entry.scope.cases) compare(entry, c, options_for(index++), "", breaches);
  return breaches.verdict() << "\nin law 1, agreement with plain integrate";
}

testing::AssertionResult ignores_scale_and_mirror(const Entry& entry) {
  Breaches breaches;
  std::size_t index = 0;
  for (const Case& c : *entry.scope.cases) {
    const Options options = options_for(index++);
    const double factor = index % 2 == 0 ? large : 1 / large;
    const std::string by = factor > 1 ? " times 2^66" : " over 2^66";
    compare(entry, cases::scaled({c}, factor, 1)[0], options, "x" + by, breaches);
    compare(entry, cases::scaled({c}, 1, factor)[0], options, "f" + by, breaches);
    compare(entry, cases::mirrored({c})[0], options, "mirrored", breaches);
  }
  return breaches.verdict() << "\nin law 2, scale and mirror";
}

testing::AssertionResult serves_each_member(const ArrayEntry& entry) {
  // The members of an array share their limits, and each is easy alone.
  std::map<std::pair<double, double>, std::vector<Case>> by_limits;
  const Options strictest{.rel_tol = 1e-11, .max_evaluations = cheap};
  for (const Case& c : *entry.scope.cases) {
    if (holds(entry.scope, c) && is_right(c, plain(c, strictest), allowed_error(c, strictest)))
      by_limits[{c.a, c.b}].push_back(c);
  }
  Breaches breaches;
  std::mt19937_64 random(seed());
  std::size_t index = 0;
  for (const auto& [limits, group] : by_limits) {
    for (std::size_t first = 0; first < group.size() && group.size() > 1; first += 2) {
      const Options options = options_for(index++);
      std::vector<Case> members;
      std::string names;
      for (std::size_t i = 0; i < entry.size; ++i) {
        const double factor = std::array{1.0, 1.0, large, 1 / large}[random() % 4];
        members.push_back(cases::scaled({group[i == 0 ? first : random() % group.size()]}, 1, factor)[0]);
        names += " " + members.back().family;
      }
      for (const char* order : {"among", "reversed, among"}) {
        std::vector<Function> functions(members.size());
        std::transform(members.begin(), members.end(), functions.begin(), [](const Case& c) { return c.f; });
        const std::vector<Result> results = entry.integrate(functions, limits.first, limits.second, options);
        for (std::size_t i = 0; i < members.size(); ++i) {
          const long double allowed = allowed_error(members[i], options);
          if (is_right(members[i], plain(members[i], options), allowed))
            breaches.expect_right(members[i], results[i], allowed, describe(options, order + names));
        }
        std::reverse(members.begin(), members.end());
      }
    }
  }
  return breaches.verdict() << "\nin law 3, each member as good as alone";
}

testing::AssertionResult fails_honestly(const Entry& entry) {
  Breaches breaches;
  std::size_t index = 0;
  for (const Case& c : *entry.scope.cases) {
    Options options = options_for(index++);
    if (!holds(entry.scope, c)) continue;
    constexpr std::int64_t enough_to_see = 10'000;
    if (draws() == 1) options.max_evaluations = enough_to_see;
    if (std::isfinite(c.exact)) {
      options.max_evaluations = index % 2 == 0 ? plain(c, options).evaluations * 3 / 4 : enough_to_see;
      if (index % 2 != 0) options.rel_tol = 1e-15;
    }
    if (!plain_fails_honestly(c, options)) continue;
    const long double allowed = allowed_error(c, options, entry.tolerance_is_of_l1_norm);
    const Result result = entry.integrate(c.f, c.a, c.b, options);
    breaches.expect_honest(c, result, std::max(allowed, own_rounding * std::abs(c.exact)), describe(options));
  }
  return breaches.verdict() << "\nin law 4, honest failure";
}

void Breaches::expect_right(const Case& c, const Result& result, long double allowed,
                            const std::string& how) {
  ++checked_;
  if (!is_right(c, result, allowed)) add(result.converged() ? "wrong" : "fails", c, result, how);
}

void Breaches::expect_honest(const Case& c, const Result& result, long double allowed,
                             const std::string& how) {
  if (result.converged()) return expect_right(c, result, allowed, how);
  ++checked_;
  const bool claims_no_error = result.status == quadrec::Status::only_zeros || !std::isfinite(c.exact);
  if (!claims_no_error && !covers(c, result)) add("uncovered", c, result, how);
}

void Breaches::add(const char* breach, const Case& c, const Result& result, const std::string& how) {
  ++count_;
  std::ostringstream line;
  line.precision(17);
  line << "\n" << breach << ": " << c.family << "(" << c.parameters[0] << ", " << c.parameters[1] << ") ";
  line.precision(12);
  line << how << " on [" << c.a << ", " << c.b << "] gives " << result.value << " for " << c.exact;
  line.precision(2);
  line << ", off by " << std::abs(result.value - c.exact) << " with error " << result.error << ", status "
       << static_cast<int>(result.status) << ", " << result.evaluations << " calls";
  list_ += line.str();
}

testing::AssertionResult Breaches::verdict() const {
  if (checked_ > 0 && count_ == 0) return testing::AssertionSuccess();
  return testing::AssertionFailure() << count_ << " breaches in " << checked_ << " checks" << list_;
}

}  // namespace laws
