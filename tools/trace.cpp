// Prints every step that `integrate` takes on one of the test cases.
// usage: trace SET CASE [REL_TOL] [--no-explore]      CASE: an index, as `gate` prints it, or a family's name
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

#include "cases/sets.hpp"
#include "cases/traced.hpp"

namespace {

const cases::Case* find_case(const std::vector<cases::Set>& sets, const std::string& set_name,
                             const std::string& name) {
  for (const cases::Set& set : sets) {
    for (std::size_t i = 0; set.name == set_name && i < set.cases.size(); ++i) {
      if (std::to_string(i) == name || set.cases[i].family == name) return &set.cases[i];
    }
  }
  return nullptr;
}

void print_trace(const cases::Case& c, const quadrec::Options<double>& options) {
  const auto [result, steps] = cases::traced(c.f, c.a, c.b, options);
  std::printf("%s, with parameters %.17g, %.17g and %.17g\n", c.family.c_str(), c.parameters[0],
              c.parameters[1], c.parameters[2]);
  std::printf("%16s%16s  %-18s%7s%14s%13s\n", "from", "to", "remedy", "calls", "error before", "error after");
  for (const auto& step : steps) {
    std::printf("%16.9g%16.9g  %-18s%7lld%14.1e%13.1e\n", step.low, step.high, name_of(step.remedy),
                static_cast<long long>(step.calls), step.error_before, step.error_after);
  }
  std::printf("%.16g +- %.1e in %lld calls: %s. The integral is %.16g.\n", result.value, result.error,
              static_cast<long long>(result.evaluations), result.message(), static_cast<double>(c.exact));
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<std::string> words(argv + 1, argv + argc);
  quadrec::Options<double> options{.explore = std::erase(words, "--no-explore") == 0};
  if (words.size() > 2) options.rel_tol = std::strtod(words[2].c_str(), nullptr);
  const std::vector<cases::Set> sets = cases::all_sets();
  const cases::Case* chosen = words.size() >= 2 ? find_case(sets, words[0], words[1]) : nullptr;
  if (chosen != nullptr) return print_trace(*chosen, options), 0;
  std::puts(
      "usage: trace SET CASE [REL_TOL] [--no-explore]\nCASE is an index or a family's name, in one of:");
  for (const cases::Set& set : sets) std::printf("  %s, of %zu cases\n", set.name.c_str(), set.cases.size());
  return 2;
}
