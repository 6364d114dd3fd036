// Also built alone, under ThreadSanitizer.
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <quadrec/quadrec.hpp>
#include <thread>
#include <vector>

namespace {

std::vector<double> many_integrals() {
  std::vector<double> values;
  for (int i = 1; i <= 40; ++i) {
    const double p = i / 41.0;
    const auto cusp = [p](double x) { return std::sqrt(std::abs(x - p)); };
    values.push_back(quadrec::integrate(cusp, 0, 1).value);
    values.push_back(quadrec::integrate([p](double x) { return std::sin(x) / (x + p); }, 0, INFINITY).value);
    values.push_back(quadrec::recursive(cusp, 0, 1, quadrec::GaussLegendre<double>(i + 2)).value);
    values.push_back(quadrec::quanc8(cusp, 0, 1, 0, 1e-8).value);
  }
  return values;
}

TEST(Threads, GetTheSerialResultsBitForBit) {
  std::array<std::vector<double>, 4> results;
  std::vector<std::thread> threads;
  threads.reserve(results.size());
  for (auto& result : results) threads.emplace_back([&result] { result = many_integrals(); });
  for (auto& thread : threads) thread.join();
  for (const auto& result : results) EXPECT_EQ(result, many_integrals());
}

}  // namespace
