// Textbook formulas of the kinds that public programs integrate.
#include "cases/workloads.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "cases/cases.hpp"

namespace cases {
namespace {

using std::abs, std::cos, std::exp, std::expm1, std::hypot, std::log, std::max, std::pow, std::sin, std::sqrt;
using std::numbers::pi;

double between(double low, double high, double t) { return low * pow(high / low, t); }

// f at evenly spaced points, joined by a natural cubic spline or by straight lines. It is constant outside.
class Table {
 public:
  Table(double (*f)(double), double low, double high, std::size_t rows, bool cubic = true)
      : low_(low), step_((high - low) / static_cast<double>(rows - 1)), y_(rows), bends_(rows) {
    for (std::size_t i = 0; i < rows; ++i) y_[i] = f(low + step_ * static_cast<double>(i));
    std::vector<double> pivots(rows);
    for (std::size_t i = 1; cubic && i + 1 < rows; ++i) {
      pivots[i] = 1 / (4 - pivots[i - 1]);
      bends_[i] = (y_[i - 1] - 2 * y_[i] + y_[i + 1] - bends_[i - 1]) * pivots[i];
    }
    for (std::size_t i = rows - 2; i > 0; --i) bends_[i] -= pivots[i] * bends_[i + 1];
  }

  double operator()(double x) const {
    const double place = std::clamp((x - low_) / step_, 0.0, static_cast<double>(y_.size() - 1));
    const std::size_t i = std::min(static_cast<std::size_t>(place), y_.size() - 2);
    const double s = place - static_cast<double>(i), r = 1 - s;
    return r * (y_[i] + (r * r - 1) * bends_[i]) + s * (y_[i + 1] + (s * s - 1) * bends_[i + 1]);
  }

 private:
  double low_, step_;
  std::vector<double> y_, bends_;
};

// A bell of width 200 at every 40th point, one of them its centre, joined by cubics with the slopes of the
// chords around. As in an Akima table, the second derivative jumps at each knot.
double coarse_bell(double x, double centre) {
  constexpr double step = 40;
  const double knot = std::floor(x / step), s = x / step - knot, r = 1 - s;
  static const std::vector<double> bell = [] {
    std::vector<double> rows(400);
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = exp(-0.5 * pow(static_cast<double>(i) / 5, 2));
    return rows;
  }();
  const auto at = [&](double k) { return bell[static_cast<std::size_t>(abs(knot + k - centre / step))]; };
  return r * r * (at(0) * (1 + 2 * s) + s * (at(1) - at(-1)) / 2) +
         s * s * (at(1) * (1 + 2 * r) - r * (at(2) - at(0)) / 2);
}

// Of cold dark matter, after Bardeen, Bond, Kaiser and Szalay.
double spectrum(double k) {
  const double q = k / 0.2, transfer = q < 1e-8 ? 1 : log(1 + 2.34 * q) / (2.34 * q);
  return k * transfer * transfer /
         sqrt(1 + 3.89 * q + pow(16.1 * q, 2) + pow(5.46 * q, 3) + pow(6.71 * q, 4));
}
double top_hat(double x) { return x < 1e-4 ? 1 : 3 * (sin(x) / pow(x, 3) - cos(x) / pow(x, 2)); }
double careful_top_hat(double x) {
  return x < 0.1 ? 1 - x * x / 10 + pow(x, 4) / 280 - pow(x, 6) / 15120
                 : 3 * (sin(x) - x * cos(x)) / (x * x * x);
}
double halo(double r) { return max(4e3 / (4 * r * pow(1 + 4 * r, 2)), pow(r / 7, -1.3) * exp(-r / 60)); }

const Table spectrum_table([](double u) { return spectrum(exp(u)); }, -9, 7, 1000);
const Table halo_table([](double u) { return halo(exp(u)); }, -5, 7, 1000);
const Table column_table([](double u) { return 1 / ((1 + pow(3 * exp(u), 1.6)) * pow(exp(u), 0.2)); }, -5, 6,
                         1000);
const Table counts_table([](double z) { return z * z * exp(-pow(z / 0.6, 1.5)); }, 0, 4, 80);
const Table filter_table([](double x) { return exp(-pow((x - 5.5) / 0.7, 4)) * (1 + x / 9); }, 4, 7, 300,
                         false);

const Table wiggle_table(
    [](double u) {
      const double k = exp(u);
      return log(k / pow(1 + pow(k / 0.02, 2), 1.3) * (1 + 0.06 * sin(105 * k) * exp(-pow(k / 0.14, 1.4))));
    },
    -10, 7, 1200);

// clang-format off
const std::vector<Workload> all{
    {"distance", 4, 0, 1e-6, 4000, [](Integrator& integral, double t) {
       return integral([](double z) { return 1 / sqrt(0.3 * pow(1 + z, 3) + 0.7); }, 0, between(0.01, 1100, t)); }},
    {"cancelling-window", 6, 0, 1e-6, 200, [](Integrator& integral, double t) {
       const double s = between(0.02, 200, t);
       return integral([=](double x) { return x * x * spectrum(s * x) * pow(top_hat(x), 2); }, 0, 350); }},
    {"window-in-log", 0, 0, 1e-6, 400, [](Integrator& integral, double t) {
       const double r = between(0.01, 50, t);
       return integral([=](double u) {
         const double k = pow(10, u);
         return k * k * k * spectrum(k) * pow(careful_top_hat(k * r), 2); }, -inf, 3); }},
    {"window-on-spline", 6, 0, 1e-8, 60, [](Integrator& integral, double t) {
       const double r = between(1, 30, t);
       return integral([=](double u) {
         const double k = exp(u);
         return k * k * k * spectrum_table(u) * pow(top_hat(k * r), 2); }, -9, 7); }},
    {"projected-spline", 3, 0, 1e-4, 500, [](Integrator& integral, double t) {
       const double r = between(0.01, 200, t);
       return integral([=](double u) { const double z = exp(u); return z * halo_table(log(hypot(r, z))); }, -10, 6.9); }},
    {"off-centre-nested", 1, 0, 1e-2, 60, [](Integrator& integral, double t) {
       const double r = between(0.01, 200, t);
       return integral([&](double angle) { return integral([=](double u) {
         const double s = exp(u);
         return s * s * exp(-8 * s * s) * column_table(log(r * r + s * s - 2 * r * s * cos(angle)) / 2); },
         -15, 5.5); }, 0, pi); }},
    {"form-factor-nested", 0, 0, 1e-8, 10, [](Integrator& integral, double t) {
       const double width = between(0.3, 30, t);
       return integral([&](double y) { return integral([=](double x) {
         const double s = x * x + y * y;
         return pow(s + width, -2) + exp(-s); }, 0, inf); }, 0, inf); }},
    {"free-energy-nested", 0, 0, 1e-6, 10, [](Integrator& integral, double t) {
       const double cold = between(0.5, 5, t);
       return integral([&](double m) { return integral([=](double p) {
         return p * p * log(1 + exp(-cold * hypot(p, m))); }, 0, inf); }, 0, inf); }},
    {"damped-bessels", 0, 0, 1e-6, 300, [](Integrator& integral, double t) {
       const double k = between(0.02, 2, t);
       return integral([=](double x) {
         return x * x * jn(5, k * x) * (jn(4, k * x) - jn(6, k * x)) * pow(1 + x * x / 4, -5); }, 0, inf); }},
    {"gamow-peak", 0, 0, 1e-10, 1000, [](Integrator& integral, double t) {
       const double heat = between(0.002, 2, t);
       return integral([=](double e) { return exp(-e / heat - 1 / sqrt(e)); }, 0, inf); }},
    {"smoothed-density", 0, 0, 1e-10, 1000, [](Integrator& integral, double t) {
       return integral([=](double x) { return pow(x, 1.7) * exp(-x - 10 * pow(x - 8 * t, 2)); }, 0, 10); }},
    {"boundary-element", 2, 1e-9, 1e-9, 10000, [](Integrator& integral, double t) {
       const double gap = between(0.1, 10, t);
       return integral([=](double x) { return log(x * x + gap * gap); }, 0, 1); }},
    {"narrow-bin", 6, 0, 1e-6, 400, [](Integrator& integral, double t) {
       return integral([=](double x) { return pow(max(1 - pow((x - 0.1 - 0.8 * t) / 0.013, 2), 0.0), 2); }, 0, 1); }},
    {"unreachable", 0, 1e-18, 1e-40, 300, [](Integrator& integral, double t) {
       return integral([=](double x) { return exp(-x) * sin((1 + 4 * t) * x); }, 1, inf); }},
    {"round-a-circle", 1, 1e-6, 1e-10, 3000, [](Integrator& integral, double t) {
       const double slope = between(1e-4, 1, t);
       return integral([=](double x) { return (1 - cos(x)) * (1 + slope * abs(x - pi)); }, 0, 2 * pi); }},
    {"growing-wave", 6, 0, 1e-8, 500, [](Integrator& integral, double t) {
       const double k = between(20, 500, t);
       return integral([=](double x) { return exp(20 * (x - 1)) * sin(k * x); }, 0, 1); }},
    {"two-resonances", 0, 0, 1e-7, 2000, [](Integrator& integral, double t) {
       const double width = between(0.1, 10, t);
       return integral([=](double x) { return 1 / ((x * x + width) * (x * x + 1)); }, -inf, inf); }},
    {"planck-in-wavelength", 0, 0, 1e-7, 1000, [](Integrator& integral, double t) {
       const double c = between(0.5, 50, t);
       return integral([=](double x) { return 1 / (pow(x, 5) * (exp(c / x) - 1)); }, 0, inf); }},
    {"fermi-gas", 0, 0, 1e-8, 1000, [](Integrator& integral, double t) {
       return integral([=](double e) { return sqrt(e) / (1 + exp(e + 5 - 35 * t)); }, 0, inf); }},
    {"voigt-profile", 0, 0, 1e-6, 500, [](Integrator& integral, double t) {
       return integral([=](double y) { return exp(-y * y) / (pow(6 * t - y, 2) + 0.09); }, -inf, inf); }},
    {"luminosity-function", 0, 0, 1e-5, 2000, [](Integrator& integral, double t) {
       return integral([](double x) { return pow(x, -1.25) * exp(-x); }, between(1e-3, 5, t), inf); }},
    {"abel-projection", 0, 0, 1e-6, 1000, [](Integrator& integral, double t) {
       const double b = between(0.02, 8, t);
       return integral([=](double r) { return 1 / (pow(1 + r, 2) * sqrt(r * r - b * b)); }, b, 10); }},
    {"compton-scattering", 3, 0, 1e-8, 3000, [](Integrator& integral, double t) {
       const double energy = between(0.01, 300, t);
       return integral([=](double c) {
         const double ratio = 1 / (1 + energy * (1 - c));
         return ratio * ratio * (ratio + 1 / ratio - 1 + c * c); }, -1, 1); }},
    {"lensing-kernel", 4, 0, 1e-5, 2000, [](Integrator& integral, double t) {
       return integral([=](double z) { return counts_table(z) * (1 - 2 * t / z); }, 2 * t, 4); }},
    {"filter-magnitude", 2, 0, 1e-4, 1000, [](Integrator& integral, double t) {
       const double c = between(3, 60, t);
       return integral([=](double x) { return filter_table(x) / (pow(x, 4) * expm1(c / x)); }, 4, 7); }},
    {"smooth-window-on-spline", 5, 0, 1e-6, 500, [](Integrator& integral, double t) {
       const double r = between(0.1, 50, t);
       return integral([=](double u) { return spectrum_table(u) * exp(3 * u - pow(exp(u) * r, 2)); }, -9, 7); }},
    {"aperture", 5, 1e-12, 1e-7, 300, [](Integrator& integral, double t) {
       const double k = between(1, 200, t);
       return integral([=](double r) { return r * exp(-2 * r * r) * j0(k * r); }, 0, 1); }},
    {"marginal-likelihood", 6, 0, 1e-7, 1000, [](Integrator& integral, double t) {
       const double n = between(3, 300, t);
       return integral([=](double s) { return exp(-n * (log(s) + (1 / (s * s) - 1) / 2)) / s; }, 0, 20); }},
    {"triangular-kernel", 1, 0, 1e-5, 2000, [](Integrator& integral, double t) {
       return integral([=](double x) { return (1 - abs(x)) * exp(-pow(x - 3 * t, 2)); }, -1, 1); }},
    {"pendulum", 0, 0, 1e-9, 4000, [](Integrator& integral, double t) {
       return integral([=](double x) { return 1 / sqrt(1 - t * pow(sin(x), 2)); }, 0, pi / 2); }},
    {"gap-equation", 0, 1e-10, 1e-8, 1000, [](Integrator& integral, double t) {
       const double gap = between(1e-3, 1, t);
       return integral([=](double e) { return std::tanh(10 * hypot(e, gap)) / hypot(e, gap); }, 0, 30); }},
    {"absorption-nested", 0, 0, 1e-8, 10, [](Integrator& integral, double t) {
       const auto atom = [](double s) { return 2 / (s + 0.3) + 1 / (s + 9) + 0.5 * exp(-s / 6) + exp(-3 * s); };
       return integral([&](double y) { return integral([=](double x) {
         const double g = 3 * t, yy = 4 * y * y;
         return atom(pow(g + 2 * x, 2) + yy) * atom(pow(g - 2 * x, 2) + yy) * -expm1(g * g / 4 - x * x - y * y); },
         0, inf); }, 0, inf); }},
    {"light-atom-nested", 0, 0, 1e-8, 10, [](Integrator& integral, double t) {
       const auto atom = [](double s) { return 0.4 / (s + 0.2) + 0.2 / (s + 6) + 0.4 * exp(-4 * s) + 1e-3 * exp(-s / 25); };
       return integral([&](double y) { return integral([=](double x) {
         const double g = 2 * t, yy = 4 * y * y;
         return atom(pow(g + 2 * x, 2) + yy) * atom(pow(g - 2 * x, 2) + yy) * -expm1(g * g / 4 - x * x - y * y); },
         0, inf); }, 0, inf); }},
    {"bose-gas", 0, 0, 1e-8, 1000, [](Integrator& integral, double t) {
       const double mass = between(0.05, 20, t);
       return integral([=](double p) { return p * p * p / expm1(hypot(p, mass)); }, 0, inf); }},
    {"window-slope", 6, 0, 1e-6, 150, [](Integrator& integral, double t) {
       const double s = between(0.02, 200, t);
       return integral([=](double x) {
         return x * x * spectrum(s * x) * top_hat(x) * (sin(x) / x - top_hat(x)); }, 0, 350); }},
    {"singular-element", 0, 1e-9, 1e-9, 1000, [](Integrator& integral, double t) {
       const double length = between(0.05, 20, t);
       return integral([=](double x) { return (1 - x * x * (3 - 2 * x)) * log(length * x * x * (1 + x / 100)); }, 0, 1); }},
    {"drifting-gas-nested", 0, 0, 1e-6, 20, [](Integrator& integral, double t) {
       return integral([&](double v) { return v * v * integral([=](double c) {
         return exp(-v * v + 8 * t * v * c - 16 * t * t) * (1 + c * c); }, -1, 1); }, 0, 12); }},
};

const std::vector<Workload> awkward{
    // A tail far below the absolute tolerance, which is then scaled up. The job gives 1 if it is a quarter off.
    {"faint-tail", 0, 1e-6, 1e-4, 1000, [](Integrator& integral, double t) {
       const double r = between(5, 1000, t);
       return abs(4 * pow(r, 4) * integral([](double x) { return pow(x, -5); }, r, inf) - 1) > 0.25 ? 1.0 : 0.0; }},
    {"gamow-resonance", 0, 0, 1e-10, 2000, [](Integrator& integral, double t) {
       const double heat = between(0.01, 0.1, t);
       return integral([=](double e) {
         const double x = std::min(e, 0.7), fit = 1 + x * (-4 + x * (30 + x * (-50 + 30 * x)));
         return fit * exp(-sqrt(4.7 / e) - e / heat) / (1 + pow((e - 0.18) / 0.13, 2)); }, 0, inf); }},
    {"running-coupling", 1, 1e-8, 1e-10, 2000, [](Integrator& integral, double t) {
       const double s = 1.4 + 1.7 * t;
       return integral([=](double angle) {
         const std::complex<double> u = 1.0 + 0.225 * std::complex<double>(log(s / 3.16), angle - pi);
         const auto a = 0.1 / u * (1.0 - 0.18 * log(u) / u);
         const auto series = 1.0 + a * (1.0 + a * (1.6 + a * (6.4 + a * (49.0 + 280.0 * a))));
         return s / 250 * real((1.0 - std::polar(1.0, angle)) * series); }, 0, 2 * pi); }},
    {"single-inside", 3, 1e-20, 1e-9, 300, [](Integrator& integral, double t) {
       const double level = 0.012 * (t - 0.5);
       return integral([=](double e) {
         const auto z = static_cast<float>((e - level) * 3000), w = static_cast<float>((e - level + 0.006) * 3000);
         const double band = 1 + pow(e / 0.004, 2), width = 1e-4 / band;
         const double shift = 4e-5 * (log(0.02F + z * z) - log(0.02F + w * w)) / band;
         return width / (pow(e - level + shift, 2) + width * width) / (1 + exp(-2e4 * e)); }, -0.03, 0.1); }},
    {"compact-bar", 0, 0, 1e-6, 4000, [](Integrator& integral, double t) {
       const double u = 2 * t, v = 0.6 * std::fmod(618.034 * t, 1.0) - 0.3;
       return integral([=](double s) { return pow(max(1 - u * u - 9 * (s - v) * (s - v), 0.0), 2); }, -1.2, 1.2); }},
    {"limber-coarse-table", 4, 0, 1e-4, 500, [](Integrator& integral, double t) {
       const double l = between(2, 5000, t);
       return integral([=](double u) {
         const double k = exp(u);
         return coarse_bell(l / k, 1240) * coarse_bell(l / k, 2120) * exp(wiggle_table(u)) * k; },
         log(l / 1970), log(l / 620)); }},
    {"half-periods", 0, 0, 1e-8, 20000, [](Integrator& integral, double t) {
       const double step = pi / 6, start = step * std::floor(20000 * t + 1);
       return integral([](double x) { const double r = hypot(3 * x, 100 * sin(x / 20)); return sin(r) / r; },
                       start, start + step, 6); }},
    {"one-cheap-rule", 0, 1e-5, 1e-3, 50000, [](Integrator& integral, double t) {
       return integral([=](double x) { return x * x / ((x * x + 1 + 100 * t) * (pow(4 - x * x, 2) + x * x)); }, 0, 0.1); }},
};
// clang-format on

}  // namespace

const std::vector<Workload>& workloads() { return all; }
const std::vector<Workload>& awkward_workloads() { return awkward; }

}  // namespace cases
