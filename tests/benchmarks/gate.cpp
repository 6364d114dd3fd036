// Scores every set, with and without exploring, and lists each run that is worse than in a saved one.
// usage: gate --save FILE [--seed N]     before a change to the engine
//        gate FILE [--seed N] [--all]    after it; --all also lists the runs that take thrice the calls
// It fails if there are more silent errors, if over one right run in 500 is lost, or if the calls grow by
// over a tenth.
#include <algorithm>
#include <cstdio>
#include <fstream>
#include <quadrec/integrate.hpp>
#include <string>

#include "arguments.hpp"
#include "cases/sets.hpp"

namespace {

using cases::Set, cases::Verdict;

struct Run {
  int verdict = 0;
  double calls = 0;

  [[nodiscard]] bool right() const { return verdict == static_cast<int>(Verdict::right); }
  [[nodiscard]] bool silent() const { return verdict >= static_cast<int>(Verdict::silent); }
};

struct Tally {
  int runs = 0, right = 0, silent = 0, right_before = 0, silent_before = 0, compared = 0;
  double log_ratios = 0, calls = 0, calls_before = 0;

  void add(const Run& now, const Run& before) {
    ++runs;
    right += now.right() ? 1 : 0;
    silent += now.silent() ? 1 : 0;
    right_before += before.right() ? 1 : 0;
    silent_before += before.silent() ? 1 : 0;
    if (!now.right() || !before.right()) return;
    ++compared;
    log_ratios += std::log(now.calls / before.calls);
    calls += now.calls;
    calls_before += before.calls;
  }
  [[nodiscard]] double mean_ratio() const { return std::exp(log_ratios / compared); }
  [[nodiscard]] bool passes() const {
    return silent <= silent_before && 500 * (right_before - right) <= runs && mean_ratio() <= 1.1;
  }
  void print(const std::string& name, bool explore) const {
    std::printf("%-17s%-8s%6d%7d%+6d%7d%+5d%8.3f%8.3f\n", name.c_str(), explore ? "yes" : "no", runs, right,
                right - right_before, silent, silent - silent_before, mean_ratio(), calls / calls_before);
  }
};

void print_loss(const Set& set, const cases::Case& c, const quadrec::Options<double>& options,
                const quadrec::Result<double>& result, const Run& now, const Run& before) {
  const char* loss = now.silent() ? "SILENT" : now.right() ? "dearer" : "failed";
  std::printf("%s %s[%td] %s tol=%g explore=%d off=%.1Le estimate=%.1e calls=%.0f (%.0f)\n", loss,
              set.name.c_str(), &c - set.cases.data(), c.family.c_str(), options.rel_tol,
              options.explore ? 1 : 0, std::abs(result.value / c.exact - 1),
              result.error / std::abs(result.value), now.calls, before.calls);
}

}  // namespace

int main(int argc, char** argv) {
  const Arguments arguments{{argv + 1, argv + argc}};
  const bool saving = arguments.has("--save");
  std::fstream file;
  if (argc > (saving ? 2 : 1)) file.open(argv[saving ? 2 : 1], saving ? std::ios::out : std::ios::in);
  if (!file.is_open()) return std::puts("usage: gate [--save] FILE [--seed N] [--all]"), 2;

  const std::vector<Set> sets =
      cases::all_sets(static_cast<unsigned>(arguments.number("--seed", cases::usual_seed)));
  std::array<std::vector<Tally>, 2> tallies;  // by `explore`, then by set; the last is of all sets
  for (const bool explore : {true, false}) {
    std::vector<Tally>& of_sets = tallies[explore ? 1 : 0];
    of_sets.resize(sets.size() + 1);
    for (std::size_t s = 0; s < sets.size(); ++s) {
      for (const cases::Case& c : sets[s].cases) {
        for (const double tol : cases::tolerances) {
          const quadrec::Options<double> options{.rel_tol = tol, .explore = explore};
          const auto result = quadrec::integrate(c.f, c.a, c.b, options);
          const Run now{static_cast<int>(judge(c, tol, result.value, result.converged())),
                        static_cast<double>(result.evaluations)};
          Run before = now;
          if (saving) {
            file << now.verdict << ' ' << result.evaluations << '\n';
          } else if (!(file >> before.verdict >> before.calls)) {
            return std::puts("the saved run is of other sets"), 2;
          }
          const bool worse = (before.right() && !now.right()) || (now.silent() && !before.silent());
          if (worse || (arguments.has("--all") && now.right() && now.calls > 3 * before.calls))
            print_loss(sets[s], c, options, result, now, before);
          of_sets[s].add(now, before);
          of_sets.back().add(now, before);
        }
      }
    }
  }

  std::printf("%-17s%-8s%6s%13s%12s%8s%8s\n", "set", "explore", "runs", "right", "silent", "calls", "summed");
  for (const bool explore : {true, false}) {
    for (std::size_t s = 0; s <= sets.size(); ++s)
      tallies[explore ? 1 : 0][s].print(s < sets.size() ? sets[s].name : "all", explore);
  }
  return tallies[0].back().passes() && tallies[1].back().passes() ? 0 : 1;
}
