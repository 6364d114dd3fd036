// Every entry point against every option. A pair works, unless the entry point lists it as an exception. The
// manual has the same exceptions, in the table under "Options" in docs/integrate.md.
#include <gtest/gtest.h>

#include <algorithm>
#include <complex>
#include <numbers>
#include <quadrec/quadrec.hpp>
#include <set>

namespace options_table {
namespace {

using quadrec::Status, std::numbers::pi;
using Options = quadrec::Options<double>;
using Result = quadrec::Result<double>;
using Complex = std::complex<double>;
using Two = std::array<double, 2>;
using Function = std::function<double(double)>;
using Pair = std::function<Two(double)>;
using Point = std::span<const double>;
constexpr double inf = INFINITY;

enum Exception : unsigned {
  refuses_norm_each = 1U << 0U,
  leaves_panels_empty = 1U << 1U,
  has_nested_options = 1U << 2U,         ///< which lack `panels`, `norm` and `batch_size`
  keeps_the_makings_options = 1U << 3U,  ///< but for `progress` and `panels`
  aims_at_working_precision = 1U << 4U,
  refuses_zeros = 1U << 5U,
  refuses_break_points = 1U << 6U,
};

/// Says how an entry point computes the integral of f from 0 to 1.
struct Entry {
  std::string name;
  std::function<Result(const Function&, const Options&)> run;
  unsigned exceptions = 0;
  std::function<Result(const Pair&, const Options&)> second_of_pair{};  ///< if it takes arrays
  Two limits{0, 1};                                                     ///< of its panels
  double stretch = 1, shift = 0;       ///< from x to the variable of its break points
  std::int64_t between_reports = 100;  ///< the most calls

  [[nodiscard]] bool has(unsigned any) const { return (exceptions & any) != 0; }
};

Result last_of(const Result& r) { return r; }
Result last_of(const quadrec::Result<Complex, double>& r) {
  return {r.value.real(), r.error, r.evaluations, r.status};
}
Result last_of(const quadrec::Result<std::array<Complex, 2>, double>& r) {
  return {r.value[1].real(), r.error, r.evaluations, r.status};
}
template <class List>
Result last_of(const quadrec::Result<List, double>& r) {
  return {r.value.back(), r.error, r.evaluations, r.status};
}

/// For a `run` that takes a Function or a Pair.
template <class Run>
Entry with_arrays(const char* name, Run run, unsigned exceptions = refuses_norm_each) {
  const auto last = [run](const auto& f, const Options& o) { return last_of(run(f, o)); };
  return {name, last, exceptions, last};
}

Entry on(Two limits, Entry entry) { return entry.limits = limits, entry; }

/// f times a factor inside (0, 1), and zero outside.
Function times(const Function& f, const Function& factor) {
  return [=](double x) {
    const double y = f(x);
    return 0 < x && x < 1 ? y * factor(x) : 0;
  };
}
Pair times(const Pair& f, const Function& factor) {
  return [=](double x) {
    const Two y = f(x);
    return 0 < x && x < 1 ? Two{y[0] * factor(x), y[1] * factor(x)} : Two{};
  };
}

using Row = std::function<void(double, std::span<double>)>;
Row as_row(const Function& f) {
  return [f](double x, std::span<double> y) { std::fill(y.begin(), y.end(), f(x)); };
}
Row as_row(const Pair& f) {
  return [f](double x, std::span<double> y) { std::copy_n(f(x).begin(), 2, y.begin()); };
}
std::size_t size_of(const Function& /*f*/) { return 1; }
std::size_t size_of(const Pair& /*f*/) { return 2; }

template <class Value>
std::function<Value(double, Point)> as_family(const std::function<Value(double)>& f) {
  return [f](double x, Point /*p*/) { return f(x); };
}

void add_plain_ones(std::vector<Entry>& all) {
  all.push_back(with_arrays(
      "integrate", [](const auto& f, const Options& o) { return quadrec::integrate(f, 0, 1, o); }, 0));
  all.push_back(with_arrays(
      "integrate_batch",
      [](const auto& f, const Options& o) {
        const auto batch = [&f](Point x, auto y) { std::transform(x.begin(), x.end(), y.begin(), f); };
        return quadrec::integrate_batch<decltype(f(0))>(batch, 0, 1, o);
      },
      0));
  all.push_back(with_arrays(
      "Integrator", [](const auto& f, const Options& o) { return quadrec::Integrator(o)(f, 0, 1); }, 0));
  all.push_back(with_arrays(
      "integrate_vector",
      [](const auto& f, const Options& o) {
        return quadrec::integrate_vector(as_row(f), size_of(f), 0, 1, o);
      },
      0));
  all.push_back(with_arrays("cumulative", [](const auto& f, const Options& o) {
    return quadrec::cumulative(f, 0, {0.4, 1.0}, o)[1];
  }));
  all.push_back(with_arrays("antiderivative", [](const auto& f, const Options& o) {
    return quadrec::antiderivative(f, 0, 1, o).result();
  }));
  all.push_back({"integrate_log", [](const Function& f, const Options& o) {
                   const Result r =
                       quadrec::integrate_log(Function([&f](double x) { return std::log(f(x)); }), 0, 1, o);
                   return Result{std::exp(r.value), r.error, r.evaluations, r.status};
                 }});
  using OnThePlane = std::function<Complex(Complex)>;
  all.push_back({.name = "integrate_path",
                 .run =
                     [](const Function& f, const Options& o) {
                       return last_of(quadrec::integrate_path(
                           OnThePlane([&f](Complex z) { return f(z.real()); }), {0, 0.5, 1}, o));
                     },
                 .limits = {0, 2},
                 .stretch = 2});
  all.push_back({.name = "integrate_path_round_a_circle",
                 .run =
                     [](const Function& f, const Options& o) {
                       const OnThePlane g = [&f](Complex z) {
                         return f(0.5 + std::arg(z) / (2 * pi)) / (Complex(0, 2 * pi) * z);
                       };
                       return last_of(quadrec::integrate_path(g, quadrec::Circle{0, 1 / (2 * pi)}, o));
                     },
                 .limits = {-pi, pi},
                 .stretch = 2 * pi,
                 .shift = -pi});
}

template <class Weight>
Entry under(const char* name, Weight weight, const Function& inverse) {
  return with_arrays(name, [=](const auto& f, const Options& o) {
    return quadrec::integrate_weighted(times(f, inverse), weight, 0, 1, o);
  });
}
template <class Weight>
Entry under_many(const char* name, Weight weight, const Function& inverse) {
  return with_arrays(name, [=](const auto& f, const Options& o) {
    return quadrec::integrate_weighted(times(f, inverse), std::vector(2, weight), 0, 1, o)[1];
  });
}

void add_weights(std::vector<Entry>& all) {
  const Function secant = [](double x) { return 1 / std::cos(x); },
                 over_sine = [](double x) { return 1 / std::sin(x); };
  const Function over_sinc = [](double x) { return x / std::sin(x); };
  all.push_back(under("Cosine", quadrec::Cosine{1}, secant));
  all.push_back(under("Sine", quadrec::Sine{1}, over_sine));
  all.push_back(under("Fourier", quadrec::Fourier{1}, secant));
  all.push_back(under("BesselJ", quadrec::BesselJ{0.5, 1},
                      [](double x) { return std::sqrt(pi * x / 2) / std::sin(x); }));
  all.push_back(under("SphericalBessel", quadrec::SphericalBessel{0, 1}, over_sinc));
  all.push_back(under("EndPowers", quadrec::EndPowers{-1e-1}, [](double x) { return std::pow(x, 0.1); }));
  all.push_back(under_many("many_waves", quadrec::Cosine{1}, secant));
  all.push_back(under_many("many_Bessel_functions", quadrec::SphericalBessel{0, 1}, over_sinc));
  all.push_back(with_arrays(
      "integrate_weighted_vector",
      [=](const auto& f, const Options& o) {
        return quadrec::integrate_weighted_vector(as_row(times(f, secant)), size_of(f), quadrec::Cosine{1}, 0,
                                                  1, o);
      },
      leaves_panels_empty));
}

void add_poles(std::vector<Entry>& all) {
  constexpr double c = 0.9;
  const Function distance = [](double x) { return x - c; },
                 of_hilbert = [](double x) { return pi * (c - x); };
  all.push_back(with_arrays("principal_value", [=](const auto& f, const Options& o) {
    return quadrec::principal_value(times(f, distance), 0, 1, c, o);
  }));
  all.push_back(with_arrays("many_poles", [=](const auto& f, const Options& o) {
    return quadrec::principal_value(times(f, distance), 0, 1, std::vector{c, c}, o)[1];
  }));
  all.push_back(with_arrays(
      "many_poles_on_a_half_line",
      [=](const auto& f, const Options& o) {
        return quadrec::principal_value(times(f, distance), 0, inf, std::vector{c, c}, o)[1];
      },
      refuses_norm_each | leaves_panels_empty));
  all.push_back(on({-inf, inf}, with_arrays("hilbert", [=](const auto& f, const Options& o) {
                     return quadrec::hilbert(times(f, of_hilbert), c, o);
                   })));
  all.push_back(with_arrays(
      "hilbert_at_many_points",
      [=](const auto& f, const Options& o) {
        return quadrec::hilbert(times(f, of_hilbert), std::vector{c}, o)[0];
      },
      refuses_norm_each | leaves_panels_empty));
  all.push_back(on({0, inf}, {"n_from_k", [](const Function& f, const Options& o) {
                                return quadrec::n_from_k(
                                    times(f, [](double x) { return pi / 2 * (x - c) * (1 + c / x); }), c, 0,
                                    o);
                              }}));
  all.push_back(on({0, inf}, {"k_from_n", [](const Function& f, const Options& o) {
                                return quadrec::k_from_n(
                                    times(f, [](double x) { return pi / 2 * (c - x) * (1 + x / c); }), c, 0,
                                    o);
                              }}));
}

void add_rules(std::vector<Entry>& all) {
  all.push_back(with_arrays("tailored_rule", [](const auto& f, const Options& o) {
    return quadrec::tailored_rule(as_family(f), 0, 1, {1}, {1}, o).result();
  }));
  // Outside its box, a rule falls back on `integrate`.
  all.push_back(
      {"use_of_a_tailored_rule",
       [](const Function& f, Options o) {
         bool is_made = false;
         if (o.progress)
           o.progress = [&is_made, tell = o.progress](auto... news) { return !is_made || tell(news...); };
         const auto rule =
             quadrec::tailored_rule(as_family(Function([](double x) { return x; })), 0, 1, {1}, {1}, o);
         is_made = true;
         if (o.panels != nullptr) o.panels->clear();
         return rule(as_family(f), {2});
       },
       keeps_the_makings_options | leaves_panels_empty});
  all.push_back(
      {"gauss_rule",
       [](const Function& f, const Options& o) { return quadrec::gauss_rule(f, 0, 1, 2, o).result(); },
       aims_at_working_precision | refuses_zeros});
  for (auto entry = all.end() - 3; entry != all.end(); ++entry) entry->between_reports = 1000;
}

void add_dimensions(std::vector<Entry>& all) {
  using Nested = quadrec::NestedOptions<double>;
  using Field = std::function<double(Point)>;
  const auto add = [&all](const char* name,
                          const std::function<Result(const Function&, const Nested&)>& run) {
    const auto with_nested = [run](const Function& f, const Options& o) {
      return run(
          f, {o.abs_tol, o.rel_tol, o.max_evaluations, o.break_points, o.resolution, o.explore, o.progress});
    };
    all.push_back(
        {.name = name, .run = with_nested, .exceptions = has_nested_options, .between_reports = 20'000});
  };
  // The inner ranges are short, so that a resolution costs little along them.
  static constexpr double side = 0x1p-7;
  static const std::vector<double> low{0, 0}, high{1, side};
  add("integrate_2d", [](const Function& f, const Nested& o) {
    return quadrec::integrate_2d([&f](double x, double) { return f(x) / side; }, 0, 1, 0, side, o);
  });
  add("integrate_box", [](const Function& f, const Nested& o) {
    return quadrec::integrate_box(Field([&f](Point x) { return f(x[0]) / side; }), low, high, o);
  });
  add("integrate_box_batch", [](const Function& f, const Nested& o) {
    const auto batch = [&f](Point x, std::span<double> y) {
      for (std::size_t i = 0; i < y.size(); ++i) y[i] = f(x[2 * i]) / side;
    };
    return quadrec::integrate_box_batch(batch, low, high, o);
  });
  add("integrate_box_log", [](const Function& f, const Nested& o) {
    const Result r =
        quadrec::integrate_box_log(Field([&f](Point x) { return std::log(f(x[0]) / side); }), low, high, o);
    return Result{std::exp(r.value), r.error, r.evaluations, r.status};
  });
  // This and `integrate_2d` only pass their arguments on to `integrate_nd`.
  add("integrate_3d", [](const Function& f, const Nested& o) {
    return quadrec::integrate_3d([&f](double x, double, double) { return f(x) / (side * side); }, 0, 1, 0,
                                 side, 0, side, o);
  });
  add("integrate_simplex", [](const Function& f, const Nested& o) {
    return quadrec::integrate_simplex(Field([&f](Point x) { return f(x[0]); }), {{0}, {1}}, o);
  });
  all.back().exceptions |= refuses_break_points;
  add("integrate_sphere", [](const Function& f, const Nested& o) {
    return quadrec::integrate_sphere([&f](double, double, double z) { return f((z + 1) / 2) / (4 * pi); }, o);
  });
  all.back().stretch = 2, all.back().shift = -1;
}

std::vector<Entry> every_entry_point() {
  std::vector<Entry> all;
  for (const auto add : {add_plain_ones, add_weights, add_poles, add_rules, add_dimensions}) add(all);
  return all;
}

void PrintTo(const Entry& entry, std::ostream* out) {
  *out << entry.name;
}  // NOLINT(readability-identifier-naming): GoogleTest's

// Each halving of its error takes more calls.
const Function rough = [](double x) { return 1 + std::sin(60 * x) / 2 + std::abs(x - 0.3); };
const double of_rough = 1 + (1 - std::cos(60.0)) / 120 + 0.29;

// No first sample comes near this spike.
constexpr double spike_at = 0.3183, spike_width = 0.001;
const Function spiked = [](double x) {
  const double u = (x - spike_at) / spike_width;
  return std::abs(u) < 1 ? 1 + (1 - u * u) * 3 / (4 * spike_width) : 1;
};

class EveryOption : public testing::TestWithParam<Entry> {
 protected:
  const Entry& entry_ = GetParam();

  /// Also checks that `evaluations` is the number of calls.
  Result run(const Function& f, const Options& options) {
    std::int64_t calls = 0;
    const Result r = entry_.run([&](double x) { return ++calls, f(x); }, options);
    EXPECT_EQ(r.evaluations, calls);
    return r;
  }

  static testing::AssertionResult is_near(const Result& r, double exact, double allowed) {
    if (r.converged() && std::abs(r.value - exact) <= allowed) return testing::AssertionSuccess();
    return testing::AssertionFailure()
           << r.value << " for " << exact << " in " << r.evaluations << " calls: " << r.message();
  }

  static auto all_of(const Result& r) { return std::tuple(r.value, r.error, r.evaluations, r.status); }
};

TEST_P(EveryOption, Tolerances) {
  const Result tight = run(rough, {.rel_tol = 1e-9}), loose = run(rough, {.rel_tol = 1e-3});
  const Result absolute = run(rough, {.abs_tol = 1e-3, .rel_tol = 0});
  EXPECT_TRUE(is_near(tight, of_rough, 2e-9));
  for (const Result& r : {loose, absolute}) {
    EXPECT_TRUE(is_near(r, of_rough, 2e-3));
    EXPECT_EQ(r.evaluations < tight.evaluations, !entry_.has(aims_at_working_precision));
  }
  EXPECT_EQ(run(rough, {.abs_tol = -1}).status, Status::invalid_argument);
  EXPECT_EQ(run(rough, {.rel_tol = -1}).status, Status::invalid_argument);
}

TEST_P(EveryOption, MaxEvaluations) {
  const std::int64_t needed = run(rough, {}).evaluations;
  for (const std::int64_t cap : {std::int64_t{0}, std::int64_t{30}, needed / 2}) {
    const Result r = run(rough, {.max_evaluations = cap});
    EXPECT_EQ(r.status, Status::budget_spent) << cap;
    EXPECT_LE(r.evaluations, cap);
  }
  EXPECT_EQ(run(rough, {.max_evaluations = -1}).status, Status::invalid_argument);
}

TEST_P(EveryOption, BreakPoints) {
  const auto place = [this](double x) { return entry_.shift + entry_.stretch * x; };
  const std::vector points{place(spike_at + spike_width), place(spike_at - spike_width)};
  const Result r = run(spiked, {.rel_tol = 1e-6, .break_points = points});
  if (entry_.has(refuses_break_points)) {
    EXPECT_EQ(r.status, Status::invalid_argument);
  } else {
    EXPECT_TRUE(is_near(r, 2, 1e-5));
  }
  EXPECT_EQ(run(spiked, {.break_points = {NAN}}).status, Status::invalid_argument);
}

TEST_P(EveryOption, Resolution) {
  constexpr double resolution = 0.01;
  std::set<double> sampled{0, 1};
  const Function level = [&sampled](double x) { return sampled.insert(std::clamp(x, 0.0, 1.0)), 1.0; };
  EXPECT_TRUE(is_near(run(level, {.rel_tol = 1e-6, .resolution = resolution}), 1, 1e-5));
  const auto are_far_apart = [](double x, double next) { return next - x > resolution; };
  EXPECT_EQ(std::adjacent_find(sampled.begin(), sampled.end(), are_far_apart), sampled.end());
  EXPECT_EQ(run(spiked, {.resolution = -1}).status, Status::invalid_argument);
}

TEST_P(EveryOption, Explore) {
  const Function zero = [](double /*x*/) { return 0; };
  const Result searched = run(zero, {}), believed = run(zero, {.explore = false});
  EXPECT_EQ(searched.status, Status::only_zeros);
  EXPECT_EQ(believed.status, entry_.has(refuses_zeros) ? Status::only_zeros : Status::converged);
  EXPECT_LT(believed.evaluations, searched.evaluations);
}

TEST_P(EveryOption, Norm) {
  if (entry_.has(has_nested_options)) return;
  const Options each{.rel_tol = 1e-6, .norm = quadrec::Norm::each};
  EXPECT_TRUE(is_near(run(rough, each), of_rough, 2e-6));
  if (!entry_.second_of_pair) return;
  const Result r = entry_.second_of_pair([](double x) { return Two{1, 1e-20 * rough(x)}; }, each);
  if (entry_.has(refuses_norm_each)) {
    EXPECT_EQ(r.status, Status::invalid_argument);
  } else {
    EXPECT_TRUE(is_near(r, 1e-20 * of_rough, 2e-26));
  }
}

TEST_P(EveryOption, Progress) {
  const Result unwatched = run(rough, {});
  std::int64_t last = 0, longest_silence = 0;
  const auto listen = [&](std::int64_t calls, double /*value*/, double /*error*/) {
    EXPECT_GE(calls, last);
    longest_silence = std::max(longest_silence, calls - std::exchange(last, calls));
    return true;
  };
  EXPECT_EQ(all_of(run(rough, {.progress = listen})), all_of(unwatched));
  if (entry_.has(keeps_the_makings_options)) {
    EXPECT_EQ(last, 0);
    return;
  }
  const std::int64_t often = entry_.between_reports;
  EXPECT_GT(last, 0);
  EXPECT_LE(std::max(longest_silence, unwatched.evaluations - last), often);
  for (const std::int64_t patience : {std::int64_t{0}, last / 2, last}) {
    const Result r =
        run(rough, {.progress = [=](std::int64_t calls, double, double) { return calls < patience; }});
    EXPECT_EQ(r.status, Status::stopped) << patience;
    EXPECT_LE(r.evaluations, patience + often);
  }
}

TEST_P(EveryOption, Panels) {
  if (entry_.has(has_nested_options)) return;
  std::vector<quadrec::Panel<>> panels{{7, 8, 0, 0}};
  EXPECT_EQ(all_of(run(rough, {.panels = &panels})), all_of(run(rough, {})));
  ASSERT_EQ(panels.empty(), entry_.has(leaves_panels_empty));
  if (panels.empty()) return;
  double reached = entry_.limits[0];
  for (const auto& panel : panels) EXPECT_EQ(panel.left, std::exchange(reached, panel.right));
  EXPECT_EQ(reached, entry_.limits[1]);
}

TEST_P(EveryOption, BatchSize) {
  if (entry_.has(has_nested_options)) return;
  const Result usual = run(rough, {}), ahead = run(rough, {.batch_size = 256});
  EXPECT_EQ(ahead.value, usual.value);
  EXPECT_EQ(ahead.evaluations > usual.evaluations, entry_.name == "integrate_batch");
}

INSTANTIATE_TEST_SUITE_P(, EveryOption, testing::ValuesIn(every_entry_point()),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace options_table
