// The laws for rows of data and for sweeps. Rows have no tolerance, so their error must cover the truth.
#include <algorithm>
#include <complex>
#include <quadrec/integrate.hpp>
#include <quadrec/kramers_kronig.hpp>
#include <quadrec/samples.hpp>

#include "cpp/laws/laws.hpp"

namespace data_laws {
namespace {

using laws::Case, laws::Function, laws::Result;
using Numbers = std::vector<double>;
constexpr double large = 0x1p66;
constexpr double estimate = 3;  // an error is an estimate, and no bound

Numbers mapped(Numbers all, const Function& f) {
  std::transform(all.begin(), all.end(), all.begin(), f);
  return all;
}
Numbers times(double factor, const Numbers& all) {
  return mapped(all, [factor](double x) { return factor * x; });
}
Numbers reversed(const Numbers& all) { return {all.rbegin(), all.rend()}; }

Numbers uneven_grid(double a, double b, int intervals, laws::Random& random) {
  Numbers x{a};
  for (int i = 1; i < intervals; ++i) x.push_back(a + (b - a) * (i + random.uniform(-0.3, 0.3)) / intervals);
  x.push_back(b);
  return x;
}

TEST(DataLaws, Rows) {
  laws::Breaches breaches;
  laws::Random random;
  for (const Case& c : laws::spread()) {
    if (!std::isfinite(c.b - c.a) || (c.kind != "smooth" && c.kind != "jump-or-kink")) continue;
    SCOPED_TRACE(c.family);
    const Numbers x = uneven_grid(c.a, c.b, 1000, random), y = mapped(x, c.f);
    const Result r = quadrec::integrate_samples(x, y);
    // Some of these are 0/0 at a limit.
    if (r.status == quadrec::Status::non_finite_data) continue;
    breaches.expect_right(c, r, estimate * r.error + 1e-13L * std::abs(c.exact));
    for (const double factor : {large, 1 / large, -1.0}) {
      EXPECT_EQ(quadrec::integrate_samples(times(factor, x), y).value, factor * r.value);
      EXPECT_EQ(quadrec::integrate_samples(x, times(factor, y)).value, factor * r.value);
    }
    EXPECT_NEAR(quadrec::integrate_samples(reversed(x), reversed(y)).value, -r.value, r.error / 16);
    EXPECT_EQ(quadrec::cumulative_samples(x, y).back().value, r.value);
  }
  EXPECT_TRUE(breaches.verdict());
}

// A Lorentz oscillator's susceptibility obeys the same relations as n + ik.
TEST(DataLaws, Spectra) {
  laws::Random random;
  for (int draw = 0; draw < 2 * laws::draws(); ++draw) {
    const double damping = random.decades(-0.7, 0);
    const auto index = [=](double x) { return 1.0 + 0.3 / std::complex(1 - x * x, -damping * x); };
    const Function n = [=](double x) { return index(x).real(); },
                   k = [=](double x) { return index(x).imag(); };
    const Numbers axis = mapped(uneven_grid(-7, 7, 400, random), [](double t) { return std::exp(t); });
    const Numbers at{random.uniform(0.3, 3), random.uniform(0.3, 3)};
    for (const bool wants_n : {true, false}) {
      const auto transform = wants_n ? quadrec::spectrum_n_from_k_at : quadrec::spectrum_k_from_n_at;
      const Numbers data = mapped(axis, wants_n ? k : n);
      const auto first_of = [&](const Numbers& x, const Numbers& y, const Numbers& points) {
        return transform(x, y, points, {}, {}).points.at(0);
      };
      const Result r = first_of(axis, data, at);
      EXPECT_TRUE(r.converged());
      EXPECT_NEAR(r.value, (wants_n ? n : k)(at[0]), estimate * r.error);
      EXPECT_LT(r.error, 0.02);
      for (const double unit : {large, 1 / large})
        EXPECT_NEAR(first_of(times(unit, axis), data, times(unit, at)).value, r.value, 1e-12);
      EXPECT_EQ(first_of(reversed(axis), reversed(data), at).value, r.value);
      EXPECT_EQ(first_of(axis, data, {at[0]}).value, r.value);
    }
  }
}

// So a sweep keeps whatever laws its tasks keep.
TEST(SweepLaws, EachTaskGetsWhatItWouldAlone) {
  const auto expect_same = [](const Result& among, const Result& alone) {
    EXPECT_EQ(std::tuple(among.error, among.evaluations, among.status),
              std::tuple(alone.error, alone.evaluations, alone.status));
    EXPECT_TRUE(among.value == alone.value || std::isnan(alone.value));
  };
  const auto task = [](std::size_t i) {
    const Case& c = laws::spread()[i];
    return quadrec::integrate(c.f, c.a, c.b, {.rel_tol = 1e-4, .max_evaluations = 1000});
  };
  const auto all = quadrec::sweep(laws::spread().size(), task);
  for (std::size_t i = 0; i < all.size(); ++i) expect_same(all[i], task(i));

  const Function step = [](double x) { return x < 1 ? 1 / (1 + x * x) : 0; };
  const Numbers points{1e9, 1, -0.3, NAN, 1e-9};
  const auto transforms = quadrec::hilbert(step, points);
  EXPECT_EQ(transforms[1].status, quadrec::Status::jump_at_pole);
  for (std::size_t i = 0; i < points.size(); ++i)
    expect_same(transforms[i], quadrec::hilbert(step, points[i]));
}

}  // namespace
}  // namespace data_laws
