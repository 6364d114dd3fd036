// Google Benchmark, with the best time of each benchmark kept so that ratios can be printed afterwards.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <map>
#include <string>
#include <vector>

namespace timing {

/// A value that the optimiser cannot see through.
inline double opaque(double x) {
  asm volatile("" : "+m"(x));
  return x;
}

template <class Work>
void add(const std::string& name, Work work) {
  benchmark::RegisterBenchmark(name.c_str(), [work](benchmark::State& state) {
    for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(work());
  })->UseRealTime();
}

/// Nanoseconds by name: the least of several interleaved repetitions, since other load only adds time.
class Times : public benchmark::BenchmarkReporter {
 public:
  Times(int argc, char** argv) {
    std::vector<std::string> words{argv[0], "--benchmark_min_time=0.02", "--benchmark_repetitions=7",
                                   "--benchmark_enable_random_interleaving=true"};
    words.insert(words.end(), argv + 1, argv + argc);
    std::vector<char*> pointers(words.size());
    std::transform(words.begin(), words.end(), pointers.begin(),
                   [](std::string& word) { return word.data(); });
    int count = static_cast<int>(pointers.size());
    benchmark::Initialize(&count, pointers.data());
    benchmark::RunSpecifiedBenchmarks(this);
  }

  bool ReportContext(const Context& /*context*/) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      double& best = best_.try_emplace(run.run_name.function_name, run.GetAdjustedRealTime()).first->second;
      best = std::min(best, run.GetAdjustedRealTime());
    }
  }

  /// NaN for a benchmark that did not run.
  [[nodiscard]] double operator[](const std::string& name) const {
    const auto found = best_.find(name);
    return found == best_.end() ? std::numeric_limits<double>::quiet_NaN() : found->second;
  }

 private:
  std::map<std::string, double> best_;
};

}  // namespace timing
