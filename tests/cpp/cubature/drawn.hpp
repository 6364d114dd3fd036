// What the seeded tests in several dimensions share.
#pragma once

#include <gtest/gtest.h>

#include <quadrec/multidimensional.hpp>

#include "cases/coupled.hpp"
#include "cpp/expect_integral.hpp"

namespace drawn {

using coupled::Draw, coupled::pi, coupled::Point, coupled::Vector;
using quadrec::Status;
using Field = std::function<double(Point)>;
using Options = quadrec::NestedOptions<>;
using Result = quadrec::Result<double>;
inline constexpr double inf = HUGE_VAL;

inline Draw in_dimensions(std::size_t d, unsigned seed = 1) {
  return {d, std::mt19937(100 * seed + static_cast<unsigned>(d))};
}

inline double squared_distance(Point a, Point b) {
  double sum = 0;
  for (std::size_t k = 0; k < a.size(); ++k) sum += (a[k] - b[k]) * (a[k] - b[k]);
  return sum;
}

inline Vector direction(Draw& draw) {
  Vector x = draw.point(-1, 1);
  const double length = std::sqrt(squared_distance(x, Vector(x.size())));
  for (double& part : x) part /= length;
  return x;
}

inline Result over_cube(const Field& f, std::size_t d, double low, double high, const Options& options) {
  return quadrec::integrate_box(f, Vector(d, low), Vector(d, high), options);
}

inline Result over_sphere(const Field& f, const Options& options) {
  return quadrec::integrate_sphere(
      [&f](double x, double y, double z) {
        return f(std::array{x, y, z});
      },
      options);
}

}  // namespace drawn
