// Repeats each case in a listing from driver.f with quadrec::recursive, and compares the outcomes.
// usage: replay gauss|own LISTING
#include <bit>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <quadrec/gauss_legendre.hpp>
#include <quadrec/recursive.hpp>
#include <sstream>
#include <string>

namespace {

struct Case {
  int kind = 0;
  int absolute = 0;
  int order = 0;
  int levels = 0;
  double tol = 0, a = 0, b = 0, p = 0, q = 0, value = 0;
  std::int64_t raw = 0, level = 0, calls = 0;
  std::uint64_t trace = 0;
};

Case parse(const std::string& line) {
  Case c;
  std::istringstream in(line);
  in >> c.kind >> c.absolute >> c.order >> c.levels >> std::hex;
  for (double* field : {&c.tol, &c.a, &c.b, &c.p, &c.q, &c.value}) {
    std::uint64_t bits = 0;
    in >> bits;
    *field = std::bit_cast<double>(bits);
  }
  in >> std::dec >> c.raw >> c.level >> c.calls >> std::hex >> c.trace;
  return c;
}

template <class Rule>
bool agrees(const Case& c, const Rule& rule) {
  std::uint64_t trace = 0;
  const auto mix = [&](double t) {
    trace ^= std::bit_cast<std::uint64_t>(t);
    trace ^= trace << 13U;
    trace ^= trace >> 7U;
    trace ^= trace << 17U;
  };
  const auto peak = [&](double t, double centre) { return 1 / ((t - centre) * (t - centre) + c.q); };
  const auto g = [&](double t) { return mix(t), peak(t, c.p); };
  const auto f = [&](double t) {
    mix(t);
    const double u = t / (1 - t);
    const double e = std::exp(-c.p * u);
    switch (c.kind) {
      case 1:
        return peak(t, c.p) + peak(t, 0.9) - 6;
      case 2:
        return (1 - c.p * u) * e / ((u * e) * (u * e) + c.q * c.q) / ((1 - t) * (1 - t));
      case 3:
        return std::pow(t, c.p);
      case 4:
        return std::sin(c.p * t);
      case 5:
        return t > c.p ? t + c.q : t;
      default:
        return quadrec::recursive(g, 0, t, rule, {.rel_tol = c.tol, .max_depth = c.levels}).value;
    }
  };
  const double abs_tol = c.absolute == 1 ? c.tol : 0;
  const auto r = quadrec::recursive(f, c.a, c.b, rule,
                                    {.abs_tol = abs_tol, .rel_tol = c.tol - abs_tol, .max_depth = c.levels});
  return r.value == c.value && r.raw_intervals == c.raw && r.evaluations == c.calls && trace == c.trace &&
         c.level == 0;
}

constexpr auto milne = [](auto&& f, double a, double b) {
  const double h = (b - a) / 4;
  const double f1 = f(a + h);
  const double f2 = f(a + 2 * h);
  const double f3 = f(a + 3 * h);
  return (2 * (f1 + f3) - f2) * (b - a) / 3;
};

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const bool own_rule = std::string(argv[1]) == "own";
  std::ifstream listing(argv[2]);
  int cases = 0;
  int with_raw_intervals = 0;
  for (std::string line; std::getline(listing, line); ++cases) {
    const Case c = parse(line);
    if (!(own_rule ? agrees(c, milne) : agrees(c, quadrec::GaussLegendre<double>(c.order)))) {
      std::cerr << "C++ differs on\n" << line << '\n';
      return 1;
    }
    with_raw_intervals += c.raw > 0 ? 1 : 0;
  }
  std::cout << cases << " cases agree, " << with_raw_intervals << " of them with raw intervals\n";
  return cases == 406 && with_raw_intervals > 20 ? 0 : 1;
}
