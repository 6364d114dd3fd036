// Large jobs: growth with the number of evaluations, the batch form, sweeps on two threads, and a spectrum.
#include <malloc.h>
#include <omp.h>

#include <cstdio>
#include <quadrec/quadrec.hpp>

#include "lorentz_oscillator.hpp"
#include "timing.hpp"
#include "vector_exp.hpp"

namespace {

using timing::opaque;

// The budget ends each run, so that it makes the number of evaluations asked for.
template <class Watch>
quadrec::Result<double> waves(std::int64_t budget, Watch watch) {
  const auto m = static_cast<double>(budget);
  return quadrec::integrate([=](double x) { return watch(), std::sin(m * x) + 2; }, 0, 1,
                            {.max_evaluations = budget});
}

double peak_bytes(std::int64_t budget) {
  const auto in_use = [] { return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd); };
  const double before = in_use();
  double peak = before;
  int calls = 0;
  waves(budget, [&] { peak = ++calls % 1000 == 0 ? std::max(peak, in_use()) : peak; });
  return peak - before;
}

auto on_threads(int threads, auto work) {
  return [=] { return omp_set_num_threads(threads), work(); };
}

}  // namespace

int main(int argc, char** argv) {
  constexpr std::int64_t budgets[] = {100'000, 1'000'000, 10'000'000};
  for (const auto budget : budgets)
    timing::add(std::to_string(budget), [=] { return waves(budget, [] {}).value; });

  timing::add("scalar", [] { return quadrec::integrate(bells, opaque(0), opaque(1)).value; });
  timing::add("batch", [] { return quadrec::integrate_batch(vector_bells, opaque(0), opaque(1)).value; });

  const auto gammas = [] {
    return quadrec::sweep(4000,
                          [](std::size_t i) {
                            const double s = 0.1 + static_cast<double>(i) / 400;
                            return quadrec::integrate(
                                [s](double x) { return std::pow(x, s - 1) * std::exp(-x); }, 0, INFINITY);
                          })
        .size();
  };
  const Measurement measured(10'000);
  const auto spectrum = [&] { return quadrec::spectrum_n_from_k(measured.energy, measured.k).status; };
  for (const int threads : {1, 2}) {
    timing::add("sweep" + std::to_string(threads), on_threads(threads, gammas));
    timing::add("spectrum" + std::to_string(threads), on_threads(threads, spectrum));
  }

  const timing::Times times(argc, argv);
  std::puts("| evaluations | ns each | heap bytes each |\n|---|---|---|");
  for (const auto budget : budgets) {
    const auto count = static_cast<double>(budget);
    std::printf("| %.0e | %.1f | %.1f |\n", count, times[std::to_string(budget)] / count,
                peak_bytes(budget) / count);
  }
  std::printf("\nbatch over scalar: %.2f, with values %.1e apart\n", times["batch"] / times["scalar"],
              quadrec::integrate_batch(vector_bells, 0, 1).value / quadrec::integrate(bells, 0, 1).value - 1);
  std::printf("sweep, two threads over one: %.2f\n", times["sweep2"] / times["sweep1"]);
  std::printf("spectrum of 10,000 points: %.2f s on one thread, %.2f s on two\n", times["spectrum1"] / 1e9,
              times["spectrum2"] / 1e9);
}
