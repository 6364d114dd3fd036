// Time to a right answer at relative tolerance 1e-10, on cheap integrands. Prints a Markdown table.
// usage: speed [--chart FILE.svg] [Google Benchmark's options]
#include <array>
#include <cstdio>
#include <quadrec/integrate.hpp>

#include "chart.hpp"
#include "peers.hpp"
#include "timing.hpp"

namespace {

using std::abs, std::atan, std::cos, std::exp, std::log, std::sin, std::sqrt;
using timing::opaque;
constexpr double tol = 1e-10;
constexpr double pi = std::numbers::pi;
constexpr std::array peer_names{"QAGS", "CQUAD", "Kronrod", "tanh-sinh"};

struct Row {
  std::string name;
  std::size_t calls;
};

template <class Solve>
void add_if_right(const std::string& name, double exact, Solve solve) {
  const peers::Answer answer = solve();
  if (abs(answer.value - exact) <= tol * abs(exact)) timing::add(name, [solve] { return solve().value; });
}

template <class F>
Row add_case(const std::string& name, F f, double exact) {
  add_if_right(name + "/quadrec", exact, [f] {
    const auto r = quadrec::integrate(f, opaque(0), opaque(1));
    return peers::Answer{r.converged() ? r.value : NAN, true};
  });
  add_if_right(name + "/QAGS", exact, [f] { return peers::qags(f, opaque(0), opaque(1), tol); });
  add_if_right(name + "/CQUAD", exact, [f] { return peers::cquad(f, opaque(0), opaque(1), tol); });
  add_if_right(name + "/Kronrod", exact, [f] { return peers::boost_kronrod(f, opaque(0), opaque(1), tol); });
  add_if_right(name + "/tanh-sinh", exact,
               [f] { return peers::boost_double_exponential(f, opaque(0), opaque(1), tol); });

  std::vector<double> points;
  quadrec::integrate([&](double x) { return points.push_back(x), f(x); }, 0, 1);
  timing::add(name + "/bare", [f, points] {
    std::array<double, 64> values;
    for (std::size_t done = 0; done < points.size(); done += values.size()) {
      const std::size_t count = std::min(values.size(), points.size() - done);
      std::transform(&points[done], &points[done] + count, values.begin(), f);
      benchmark::DoNotOptimize(values);
    }
    return values[0];
  });
  return {name, points.size()};
}

Row add_peaks(const std::string& name, double first, double second) {
  const auto area = [](double centre, double width) {
    return (atan((1 - centre) / sqrt(width)) + atan(centre / sqrt(width))) / sqrt(width);
  };
  const auto f = [=](double x) {
    return 1 / ((x - 0.3) * (x - 0.3) + first) + 1 / ((x - 0.9) * (x - 0.9) + second) - 6;
  };
  return add_case(name, f, area(0.3, first) + area(0.9, second) - 6);
}

std::vector<Row> add_cases() {
  // clang-format off
  return {
      add_case("rational", [](double x) { return 4 / (1 + x * x); }, pi),
      add_case("exp", [](double x) { return exp(x); }, std::expm1(1.0)),
      add_case("Runge", [](double x) { return 1 / (1 + 25 * (2 * x - 1) * (2 * x - 1)); }, atan(5.0) / 5),
      add_case("peak at a limit", [](double x) { return 1 / (1 + 400 * x * x); }, atan(20.0) / 20),
      add_peaks("broad peaks", 0.01, 0.04),
      add_peaks("sharp peaks", 1e-8, 1e-8),
      add_case("2 + sin 50x", [](double x) { return 2 + sin(50 * x); }, 2 + (1 - cos(50.0)) / 50),
      add_case("x cos 300x", [](double x) { return x * cos(300 * x); }, sin(300.0) / 300 + (cos(300.0) - 1) / 9e4),
      add_case("1/sqrt x", [](double x) { return 1 / sqrt(x); }, 2),
      add_case("log x", [](double x) { return log(x); }, -1),
      add_case("quarter circle", [](double x) { return sqrt(1 - x * x); }, pi / 4),
      add_case("kink", [](double x) { return abs(x - 0.37) * (1 + x); }, (0.37 * 0.37 + 0.63 * 0.63 - 0.37) / 2 + (0.37 * 0.37 * 0.37 + 1) / 3),
      add_case("jump", [](double x) { return x < 0.37 ? x : 2 - x; }, 0.37 * 0.37 + 0.76),
      add_case("cusp", [](double x) { return sqrt(abs(x - 0.37)); }, (std::pow(0.37, 1.5) + std::pow(0.63, 1.5)) / 1.5),
  };
  // clang-format on
}

bool draw(const std::vector<Row>& rows, const timing::Times& times, const char* path) {
  using namespace figures;
  constexpr std::array colours{orange, "#8a4fb0", "#2e9147", grey};
  const auto height = static_cast<double>(rows.size());
  Figure figure(125);
  figure.chart("Time to a right answer", {"nanoseconds", {10, 100, 1e3, 1e4, 1e5, 1e6}, true},
               {"", {-0.5, height + 0.5}}, 330);
  figure.note(12, height, "quadrec", blue);
  for (std::size_t p = 0; p < peer_names.size(); ++p)
    figure.note(12 * std::pow(10.0, p + 1), height, peer_names[p], colours[p]);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double y = height - 1 - static_cast<double>(i);
    figure.note(9, y, rows[i].name, "black", "end");
    figure.line({{10, y}, {1e6, y}}, "#eee", 1);
    for (std::size_t p = 0; p < peer_names.size(); ++p) {
      const double time = times[rows[i].name + "/" + peer_names[p]];
      if (!std::isnan(time)) figure.dots({{time, y}}, colours[p], 3.5);
    }
    figure.dots({{times[rows[i].name + "/quadrec"], y}}, blue, 5);
  }
  return figure.save(path);
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<Row> rows = add_cases();
  const timing::Times times(argc, argv);
  std::puts(
      "| integrand | calls | quadrec | QAGS | CQUAD | Kronrod | tanh-sinh | over QAGS | over fastest | "
      "overhead |");
  std::puts("|---|---|---|---|---|---|---|---|---|---|");
  std::array<double, 2> log_sums{};
  std::array<int, 2> counts{};
  for (const auto& [name, calls] : rows) {
    const double ours = times[name + "/quadrec"];
    std::printf("| %s | %zu | %.0f ", name.c_str(), calls, ours);
    double fastest = NAN;
    for (const char* peer : peer_names) {
      const double time = times[name + "/" + peer];
      fastest = std::fmin(fastest, time);
      std::isnan(time) ? std::printf("| wrong ") : std::printf("| %.0f ", time);
    }
    const std::array ratios{ours / times[name + "/QAGS"], ours / fastest};
    std::printf("| %.2f | %.2f | %.1f |\n", ratios[0], ratios[1],
                (ours - times[name + "/bare"]) / static_cast<double>(calls));
    for (std::size_t i = 0; i < 2; ++i) {
      log_sums[i] += std::isnan(ratios[i]) ? 0 : log(ratios[i]);
      counts[i] += std::isnan(ratios[i]) ? 0 : 1;
    }
  }
  std::printf("| geometric mean | | | | | | | %.2f | %.2f | |\n", exp(log_sums[0] / counts[0]),
              exp(log_sums[1] / counts[1]));
  return argc > 2 && std::string(argv[1]) == "--chart" && !draw(rows, times, argv[2]) ? 1 : 0;
}
