// Prints the generating vector in cubature/averaging/lattice.hpp. Each component is the best of some random
// odd numbers, given those before it, by the error P2 of the lattices of 2^7 to 2^18 points.
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <random>
#include <vector>

int main() {
  constexpr int dimensions = 32, lowest = 7, highest = 18;
  constexpr std::uint64_t points = std::uint64_t{1} << highest;
  // The weight of one axis. A lower one favours the projections on few axes, which are all that a lattice can
  // fill in more than ten dimensions.
  double weight = 6;
  int candidates = 2000;
  const auto factor = [&](std::uint64_t index, std::uint64_t step) {
    const double x = static_cast<double>(index * step % points) / points;
    return 1 + weight * (x * x - x + 1.0 / 6);
  };
  std::mt19937 bits(1);
  std::vector<double> product(points, 1);
  const auto badness = [&](std::uint64_t step) {
    double logarithms = 0;
    for (int level = lowest; level <= highest; ++level) {
      double sum = 0;
      for (std::uint64_t i = 0; i < points; i += points >> level) sum += product[i] * factor(i, step) - 1;
      logarithms += std::log(sum);
    }
    return logarithms;
  };
  std::vector<std::uint64_t> steps;
  for (int axis = 0; axis < dimensions; ++axis) {
    if (axis == 10) weight = 1, candidates = 300;
    for (std::uint64_t i = 0; i < points; ++i) {
      product[i] = 1;
      for (const std::uint64_t step : steps) product[i] *= factor(i, step);
    }
    std::uint64_t best = 1;
    double least = HUGE_VAL;
    for (int trial = 0; axis > 0 && trial < candidates; ++trial) {
      const std::uint64_t step = bits() | 1U;
      const double found = badness(step);
      if (found < least) least = found, best = step;
    }
    steps.push_back(best);
    std::printf("%lu, ", static_cast<unsigned long>(best));
  }
  std::puts("");
}
