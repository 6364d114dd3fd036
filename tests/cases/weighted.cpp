// The closed forms are in the NIST Digital Library of Mathematical Functions, chapters 1, 5 and 10.
#include "cases/weighted.hpp"

#include <complex>
#include <numbers>

namespace cases {
namespace {

using quadrec::BesselJ, quadrec::Cosine, quadrec::EndPowers, quadrec::Sine, quadrec::SphericalBessel;
using std::abs, std::cos, std::exp, std::log, std::pow, std::sin, std::sqrt, std::tgamma;
using Long = long double;
using Complex = std::complex<Long>;
using Function = std::function<double(double)>;
constexpr Long long_pi = std::numbers::pi_v<Long>;

class WeightedDraws {
 public:
  explicit WeightedDraws(unsigned seed) : bits_(seed) {}

  /// Of 20 bits, so that sums and products of a few are exact.
  double uniform(double low, double high) {
    return shortened(low + (high - low) * static_cast<double>(bits_() >> 11U) * 0x1p-53);
  }
  double decades(double low, double high) { return shortened(pow(10.0, uniform(low, high))); }
  bool coin() { return bits_() % 2 == 0; }

  void add(const char* family, Function f, double a, double b, Weight weight, Long exact,
           std::array<double, 3> parameters) {
    all.push_back({{family, "weighted", std::move(f), a, b, exact, parameters}, weight});
  }

  /// Under a cosine or a sine, given the integral under exp(i omega x).
  void add_wave(const char* family, Function f, double a, double b, double omega, Complex exact,
                std::array<double, 3> parameters) {
    const bool sine = coin();
    add(family, std::move(f), a, b, sine ? Weight(Sine{omega}) : Weight(Cosine{omega}),
        sine ? exact.imag() : exact.real(), parameters);
  }

  /// Under J, or if the order allows it under j, which is J times the root of pi / 2z.
  void add_bessel(const char* family, const Function& f, double a, double b, BesselJ weight, Long exact,
                  std::array<double, 3> parameters) {
    if (weight.nu - std::floor(weight.nu) != 0.5) return add(family, f, a, b, weight, exact, parameters);
    add(
        family, [f](double x) { return f(x) * sqrt(x); }, a, b,
        SphericalBessel{static_cast<int>(weight.nu), weight.k}, exact * sqrt(long_pi / (2 * weight.k)),
        parameters);
  }

  /// Whole, a half or neither.
  double order(double highest) {
    const double nu = coin() ? uniform(0, 2) : uniform(0, highest);
    return coin() ? nu : std::floor(2 * nu) / 2;
  }

  std::vector<Weighted> all;

 private:
  static double shortened(double x) {
    int exponent = 0;
    const double fraction = std::frexp(x, &exponent);
    return std::ldexp(std::round(std::ldexp(fraction, 20)), exponent - 20);
  }

  std::mt19937_64 bits_;
};

/// The integral of x^p exp(-rate x) exp(i omega x) over the half line.
Complex euler(Long p, Long rate, Long omega) { return tgamma(p + 1) * pow(Complex(rate, -omega), -p - 1); }

/// The integral of exp(-rate x) exp(i omega x) from a to b.
Complex damped(Long rate, Long omega, Long a, Long b) {
  const Complex z(-rate, omega);
  return (exp(z * b) - exp(z * a)) / z;
}

void draw_waves_on_half_lines(WeightedDraws& d) {
  const double p = d.uniform(-0.95, 3), rate = d.decades(-2, 2), omega = rate * d.decades(-3, 3);
  d.add_wave("gamma", [=](double x) { return pow(x, p) * exp(-rate * x); }, 0, inf, omega,
             euler(p, rate, omega), {p, rate});
  const double a = d.uniform(-20, 20);
  d.add_wave("gamma, moved", [=](double x) { return pow(x - a, p) * exp(-rate * (x - a)); }, a, inf, omega,
             euler(p, rate, omega) * std::polar(1.0L, Long(omega) * a), {p, rate, a});
  const double strong = d.uniform(-1.95, -0.8), k = d.decades(-3, 3), cut = k * d.decades(-8, 2);
  d.add("pole under a sine", [=](double x) { return pow(x, strong) * exp(-cut * x); }, 0, inf, Sine{k},
        euler(strong, cut, k).imag(), {strong, cut});
  const double weak = d.uniform(-0.95, -0.05), slow = d.decades(-14, 0), far = slow * d.decades(-3, 1);
  d.add_wave("far cut-off", [=](double x) { return pow(x, weak) * exp(-far * x); }, 0, inf, slow,
             euler(weak, far, slow), {weak, far});
  const double fast = d.decades(0, 9), thin = fast * d.decades(-1, 1);
  d.add_wave("layer", [=](double x) { return exp(-x) + exp(-thin * x); }, 0, inf, fast,
             euler(0, 1, fast) + euler(0, thin, fast), {thin});
  const double own = d.decades(0, 2.5), depth = d.decades(-9, 0), near = own + d.uniform(-1, 1);
  d.add_wave("resonance", [=](double x) { return exp(-x) * (1 + depth * cos(own * x)); }, 0, inf, near,
             euler(0, 1, near) + Long(depth / 2) * (euler(0, 1, near + own) + euler(0, 1, near - own)),
             {own, depth});
  const double beat = 1 + (d.coin() ? 1 : -1) * d.decades(-5, -0.3);
  d.add("beat", [](double x) { return sin(x) / x + exp(-x); }, 0, inf, Cosine{beat},
        (beat < 1 ? long_pi / 2 : 0) + euler(0, 1, beat).real(), {beat});
  const double growth = d.uniform(0, 1);
  d.add("no decay", [=](double x) { return pow(x, growth) + exp(-x); }, 0, inf, Cosine{k}, divergent,
        {growth});
  d.add("too strong a pole", [=](double x) { return pow(x, -2 - growth) * exp(-x); }, 0, inf, Sine{k},
        divergent, {growth});
}

void draw_waves_on_other_ranges(WeightedDraws& d) {
  const double centre = d.uniform(-8, 8), width = d.decades(-1, 1), omega = d.decades(-2, 0.7) / width;
  const Complex phase = std::polar(1.0L, Long(omega) * centre);
  d.add_wave("bell", [=](double x) { return exp(-pow((x - centre) / width, 2)); }, -inf, inf, omega,
             width * sqrt(long_pi) * exp(-pow(Long(omega) * width, 2) / 4) * phase, {centre, width});
  d.add_wave("lorentz", [=](double x) { return width / ((x - centre) * (x - centre) + width * width); }, -inf,
             inf, omega, long_pi * exp(-Long(omega) * width) * phase, {centre, width});
  const double p = d.uniform(-0.8, 1.5), k = d.decades(-1, 3);
  d.add_wave("cusp", [=](double x) { return pow(abs(x - centre), p) * exp(-abs(x - centre)); }, -inf, inf, k,
             2 * euler(p, 1, k).real() * std::polar(1.0L, Long(k) * centre), {centre, p});
  const double step = d.uniform(0.02, 0.98), fast = d.decades(0, 8), thin = fast * d.decades(-1, 1);
  d.add_wave("jump", [=](double x) { return x < step ? exp(x) : exp(-3 * x); }, 0, 1, fast,
             damped(-1, fast, 0, step) + damped(3, fast, step, 1), {step});
  d.add_wave("layer, finite", [=](double x) { return exp(x) + exp(-thin * x); }, 0, 1, fast,
             damped(-1, fast, 0, 1) + damped(thin, fast, 0, 1), {thin});
  const double own = d.decades(1.5, 3.5), depth = d.decades(-11, -1), near = own + d.uniform(-2, 2);
  d.add_wave(
      "resonance, finite", [=](double x) { return exp(x) + depth * cos(own * x); }, 0, 1, near,
      damped(-1, near, 0, 1) + Long(depth / 2) * (damped(0, near + own, 0, 1) + damped(0, near - own, 0, 1)),
      {own, depth});
}

void draw_waves_far_out(WeightedDraws& d) {
  const double edge = d.decades(0, 4), rate = d.decades(-3, 1) / edge, height = d.decades(-5, 0);
  const double omega = d.decades(-2, 3);
  const Complex z(-rate, omega);
  d.add_wave("far jump", [=](double x) { return exp(-rate * x) * (x < edge ? 1 : 1 + height); }, 0, inf,
             omega, -(1.0L + Long(height) * exp(z * Long(edge))) / z, {edge, rate, height});
  const double a = (d.coin() ? 1 : -1) * d.decades(1, 9), width = d.decades(-1, 2);
  d.add_wave("far limit", [=](double x) { return exp((a - x) / width); }, a, inf, omega,
             euler(0, 1 / Long(width), omega) * std::polar(1.0L, Long(omega) * a), {a, width});
  const double p = d.uniform(-0.9, 1), length = d.decades(3, 12);
  d.add_wave("long range", [=](double x) { return pow(x, p) * exp(-x / width); }, 0, length * width, omega,
             euler(p, 1 / Long(width), omega), {p, width, length});
  const double depth = d.decades(-8, 0), slower = d.uniform(0.1, 0.9);
  d.add("faint endless waves", [=](double x) { return 1 / (1 + x * x) + depth * sin(x) / x; }, 0, inf,
        Cosine{slower}, long_pi / 2 * (exp(-Long(slower)) + depth), {depth});
  const Complex s(1 / Long(width), -omega);
  d.add_wave("logarithm", [=](double x) { return log(x) * exp(-x / width); }, 0, inf, omega,
             -(std::numbers::egamma_v<Long> + log(s)) / s, {width});
  const double chirp = d.decades(-1, 1);
  const Long turn = Long(slower) * slower / (4 * chirp);
  d.add("chirp", [=](double x) { return cos(chirp * x * x); }, 0, inf, Cosine{slower},
        sqrt(long_pi / (8 * chirp)) * (cos(turn) + sin(turn)), {chirp});
}

/// The integrals of J(k x) over the half line, times exp(-s x) and times x^p.
Complex laplace(Long nu, Long k, Complex s) {
  const Complex root = sqrt(s * s + k * k);
  return pow(k / (root + s), nu) / root;
}

Long mellin(Long nu, Long k, Long p) {
  return pow(2 / k, p) / k * exp(std::lgamma((nu + p + 1) / 2) - std::lgamma((nu - p + 1) / 2));
}

void draw_bessel_on_half_lines(WeightedDraws& d) {
  const double nu = d.order(12), k = d.decades(-3, 3), p = d.uniform(-nu - 0.95, 0.4);
  d.add_bessel("power", [=](double x) { return pow(x, p); }, 0, inf, {nu, k}, mellin(nu, k, p), {p});
  const double low = d.uniform(0, 1), weak = d.uniform(-1, -0.4);
  d.add_bessel("weak pole", [=](double x) { return pow(x, weak); }, 0, inf, {low, k}, mellin(low, k, weak),
               {weak});
  const double high = d.order(60), rate = d.decades(-2, 2), ratio = d.decades(-1.5, 2);
  d.add_bessel("decay", [=](double x) { return exp(-rate * x); }, 0, inf, {high, rate * ratio},
               laplace(high, rate * ratio, rate).real(), {rate});
  const double slow = d.decades(-14, 0), far = slow * d.decades(-3, 1);
  d.add_bessel("far cut-off", [=](double x) { return exp(-far * x); }, 0, inf, {nu, slow},
               laplace(nu, slow, far).real(), {far});
  const double fast = d.decades(0, 9), thin = fast * d.decades(-1, 0.5);
  d.add_bessel("layer", [=](double x) { return exp(-x) + exp(-thin * x); }, 0, inf, {nu, fast},
               (laplace(nu, fast, 1) + laplace(nu, fast, thin)).real(), {thin});
  const double own = d.decades(0, 2), depth = d.decades(-9, 0), near = own + d.uniform(-0.9, 1);
  d.add_bessel("resonance", [=](double x) { return exp(-x) * (1 + depth * cos(own * x)); }, 0, inf,
               {nu, near}, (laplace(nu, near, 1) + Long(depth) * laplace(nu, near, {1, own})).real(),
               {own, depth});
  const double gentle = d.decades(-2, 0.6);
  d.add_bessel("bell", [=](double x) { return exp((nu + 1) * log(x) - x * x / 2); }, 0, inf, {nu, gentle},
               pow(Long(gentle), nu) * exp(-Long(gentle) * gentle / 2), {});
  d.add_bessel(
      "decay over x", [=](double x) { return exp(-rate * x) / x; }, 0, inf, {nu + 0.5, rate * ratio},
      laplace(nu + 0.5, rate * ratio, rate).real() * std::hypot(Long(rate), Long(rate * ratio)) / (nu + 0.5),
      {rate});
  d.add_bessel("logarithm", [](double x) { return log(x); }, 0, inf, {0, k},
               -(std::numbers::egamma_v<Long> + log(2.0L * k)) / k, {});
  const double core = gentle / k;
  d.add_bessel(
      "algebraic", [=](double x) { return pow(x / (x * x + core * core), nu + 1) / std::hypot(x, core); }, 0,
      inf, {nu, k}, pow(k / 2.0L, nu) * sqrt(long_pi) * exp(-Long(k) * core) / (2 * core * tgamma(nu + 1.5L)),
      {core});
  const double large = d.decades(1.8, 3), strength = d.uniform(-3, 0.4);
  d.add_bessel("large order", [=](double x) { return pow(x, strength); }, 0, inf, {large, k},
               mellin(large, k, strength), {strength});
  const double beat = 1 + (d.coin() ? 1 : -1) * d.decades(-5, -0.3);
  d.add_bessel("beat", [](double x) { return j1(x) + exp(-x); }, 0, inf, {0, beat},
               (beat < 1 ? 1 : 0) + laplace(0, beat, 1).real(), {beat});
  const double excess = d.uniform(0, 1);
  d.add_bessel("too strong a pole, high order", [=](double x) { return pow(x, -high - 1 - excess); }, 0, inf,
               {high, k}, divergent, {excess});
  d.add_bessel("strong pole, high order", [=](double x) { return pow(x, -high * excess); }, 0, inf, {high, k},
               mellin(high, k, -high * excess), {excess});
  d.add_bessel("growth", [=](double x) { return pow(x, 0.5 + excess); }, 0, inf, {nu, k}, divergent,
               {excess});
  d.add_bessel("too strong a pole", [=](double x) { return pow(x, -nu - 1 - excess) * exp(-x); }, 0, inf,
               {nu, k}, divergent, {excess});
}

void draw_bessel_with_edges(WeightedDraws& d) {
  const double nu = d.order(12), k = d.decades(-1, 2.5), mu = d.uniform(-0.9, 2);
  d.add_bessel("sonine", [=](double x) { return pow(x, nu + 1) * pow((1 - x) * (1 + x), mu); }, 0, 1, {nu, k},
               pow(2 / Long(k), mu) * tgamma(mu + 1.0L) / k * std::cyl_bessel_jl(Long(nu) + mu + 1, k), {mu});
  const double edge = d.uniform(0.5, 7), rho = d.decades(-1, 1.5);
  d.add_bessel("branch point", [=](double x) { return x / sqrt((x - edge) * (x + edge)); }, edge, inf,
               {0, rho}, cos(Long(edge) * rho) / rho, {edge});
  d.add_bessel("disc", [=](double x) { return x < edge ? pow(x, nu + 1) : 0; }, 0, inf, {nu, rho},
               pow(Long(edge), nu + 1) * std::cyl_bessel_jl(nu + 1, Long(edge) * rho) / rho, {edge});
  d.add_bessel("outside a disc", [=](double x) { return pow(x, -nu); }, edge, inf, {nu + 1, rho},
               pow(Long(edge), -nu) * std::cyl_bessel_jl(nu, Long(edge) * rho) / rho, {edge});
  const double whole = std::floor(nu), left = d.decades(-1, 1), right = d.decades(-1, 1);
  d.add_bessel(
      "both sides", [=](double x) { return exp(x < 0 ? left * x : -right * x); }, -inf, inf, {whole, k},
      (laplace(whole, k, right) + pow(-1.0L, Long(whole)) * laplace(whole, k, left)).real(), {left, right});
  // The real part of Sommerfeld's identity.
  const auto sommerfeld = [=](double x) {
    const double u = sqrt(abs((x - edge) * (x + edge)));
    return x * (x < edge ? -sin(u) : exp(-u)) / u;
  };
  const Long distance = std::hypot(1.0L, Long(rho));
  d.add_bessel("sommerfeld", sommerfeld, 0, inf, {0, rho}, cos(edge * distance) / distance, {edge});
}

/// The integral over [0, 1] of t^p (1 - t)^q exp(-rate t), times log t or log(1 - t) or both. Each half is a
/// Taylor series about its own end.
Long kummer(std::array<Long, 2> powers, std::array<bool, 2> logarithms, Long rate) {
  constexpr int terms = 100;
  using Taylor = std::array<Long, terms>;
  const auto product = [](const Taylor& u, const Taylor& v) {
    Taylor w{};
    for (int i = 0; i < terms; ++i) {
      for (int j = 0; i + j < terms; ++j) w[i + j] += u[i] * v[j];
    }
    return w;
  };
  Long sum = 0;
  for (const int side : {0, 1}) {
    Taylor power{1}, logarithm{}, exponential{side == 0 ? 1 : exp(-rate)};
    for (int n = 1; n < terms; ++n) {
      power[n] = power[n - 1] * (n - 1 - powers[1 - side]) / n;
      logarithm[n] = -1.0L / n;
      exponential[n] = exponential[n - 1] * (side == 0 ? -rate : rate) / n;
    }
    const Taylor smooth = product(product(power, exponential), logarithms[1 - side] ? logarithm : Taylor{1});
    for (int n = 0; n < terms; ++n) {
      const Long s = powers[side] + n + 1;
      sum += smooth[n] * pow(0.5L, s) / s * (logarithms[side] ? log(0.5L) - 1 / s : 1);
    }
  }
  return sum;
}

void draw_end_powers(WeightedDraws& d) {
  const double rate = d.uniform(-4, 4), a = d.coin() ? 0 : d.uniform(1, 4);
  const auto add = [&](const char* family, double alpha, double beta, double own) {
    const EndPowers weight{alpha, beta, d.coin(), d.coin()};
    const bool exists = alpha + own + (weight.log_b ? 1 : 0) > -1;
    d.add(family, [=](double x) { return pow(x - a, own) * exp(-rate * (x - a)); }, a, a + 1, weight,
          exists ? kummer({Long(alpha) + own, beta}, {weight.log_a, weight.log_b}, rate) : divergent,
          {own, rate});
  };
  const auto usual = [&d] { return d.coin() ? 0 : d.uniform(-0.95, 3); };
  const double alpha = d.uniform(-0.95, 3), beta = usual(), nearly = d.decades(-9, -1) - 1;
  add("smooth", alpha, beta, 0);
  add("nearly a pole", nearly, beta, 0);
  add("nearly two poles", nearly, d.decades(-9, -1) - 1, 0);
  add("zero at a near pole", nearly, beta, d.coin() ? 1 : d.uniform(0.1, 2));
  add("singular", alpha, beta, d.uniform(-alpha - 0.9, 1));
  add("too singular", alpha, beta, -alpha - 2 - d.uniform(0, 1));
  const double step = d.coin() ? d.uniform(0.05, 0.95) : d.decades(-12, -1), power = d.uniform(-0.99, 2);
  const Long rise = power + 1.0L;
  d.add("jump", [=](double x) { return x < step ? 3.0 : 1.0; }, 0, 1, EndPowers{power, 0, true},
        2 * pow(Long(step), rise) * (log(Long(step)) - 1 / rise) / rise - 1 / (rise * rise), {step});
  const double width = std::ldexp(1, static_cast<int>(d.uniform(-28, 60))), end = a + width;
  const Long length = Long(end) - a;
  d.add("any width", [=](double x) { return x - a; }, a, end, EndPowers{power, 0, true},
        pow(length, rise + 1) * (log(length) - 1 / (rise + 1)) / (rise + 1), {width});
  const double p = d.uniform(-0.99, 0), thin = d.decades(2, 12);
  d.add("layer", [=](double x) { return 1 + exp(-thin * x); }, 0, 1, EndPowers{p},
        1 / (p + 1.0L) + euler(p, thin, 0).real(), {thin});
}

void draw_poles(WeightedDraws& d) {
  const double centre = d.uniform(-5, 5), width = d.decades(-2, 2);
  const double c = centre + (d.coin() ? 1 : -1) * width * d.decades(-4, 6);
  const auto lorentz = [=](double x) { return width / ((x - centre) * (x - centre) + width * width); };
  const Long offset = Long(c) - centre, square = offset * offset + Long(width) * width;
  d.add("lorentz", lorentz, -inf, inf, Pole{c}, -long_pi * offset / square, {centre, width});
  const Long a = d.uniform(-9, -1), b = d.uniform(1, 9);
  const auto primitive = [&](Long x) {
    return (width * log(abs(x - c) / std::hypot(x - centre, Long(width))) -
            offset * std::atan((x - centre) / width)) /
           square;
  };
  if (abs(c) < 1e3)
    d.add("lorentz, finite", lorentz, double(a), double(b), Pole{c}, primitive(b) - primitive(a),
          {centre, width});
  const double narrow = d.decades(-9, -1), spot = d.uniform(0.2, 0.8),
               near = spot + narrow * d.uniform(-3, 3);
  const Long apart = Long(near) - spot;
  d.add(
      "peak at the pole",
      [=](double x) {
        return 1 / (1 + x * x) + narrow * narrow / ((x - spot) * (x - spot) + narrow * narrow);
      },
      -inf, inf, Pole{near},
      -long_pi * (near / (1 + Long(near) * near) + narrow * apart / (apart * apart + Long(narrow) * narrow)),
      {spot, narrow});
  const auto around = [&](Long x) {
    const Long u = x - spot;
    return narrow *
           (narrow * log(abs(x - near) / std::hypot(u, Long(narrow))) - apart * std::atan(u / narrow)) /
           (apart * apart + Long(narrow) * narrow);
  };
  d.add("peak at the pole, finite",
        [=](double x) { return 1 + narrow * narrow / ((x - spot) * (x - spot) + narrow * narrow); }, 0, 1,
        Pole{near}, log((1.0L - near) / near) + around(1) - around(0), {spot, narrow});
  const double from = d.decades(-8, 2.5);
  d.add("exponential", [](double x) { return exp(-x); }, 0, inf, Pole{from},
        -exp(-Long(from)) * std::expintl(from), {});
  const double inner = d.uniform(-1.5, 1.5);
  const auto arch = [](double x) { return abs(x) < 1 ? (1 - x) * (1 + x) : 0; };
  d.add("arch", arch, -inf, inf, Pole{inner},
        (1 - Long(inner) * inner) * log(abs((1.0L - inner) / (1.0L + inner))) - 2 * inner, {inner});
  const double p = d.uniform(-0.95, -0.05), anywhere = d.decades(-9, 9);
  d.add("power", [=](double x) { return pow(x, p); }, 0, inf, Pole{anywhere},
        -long_pi * pow(Long(anywhere), p) / std::tan(long_pi * (p + 1.0L)), {p});
  const double q = d.uniform(-0.9, 0.9), inside = d.coin() ? d.uniform(0, 1) : d.decades(-9, 0);
  d.add("jacobi", [=](double x) { return pow(x / (1 - x), q); }, 0, 1, Pole{inside},
        long_pi * (1 - cos(long_pi * q) * pow(inside / (1.0L - inside), q)) / sin(long_pi * q), {q});
  const double step = d.uniform(0.1, 0.9), beside = step + (d.coin() ? 1 : -1) * d.decades(-10, -1);
  d.add("jump", [=](double x) { return x < step ? 1.0 : 3.0; }, 0, 1, Pole{beside},
        log(abs((Long(step) - beside) / beside)) + 3 * log(abs((1.0L - beside) / (Long(step) - beside))),
        {step});
  d.add("kink", [=](double x) { return abs(x - step); }, 0, 1, Pole{beside},
        1 - 2 * step + (Long(beside) - step) * log(beside * (1.0L - beside) / pow(Long(beside) - step, 2)),
        {step});
  const double omega = d.decades(-1, 1.5);
  d.add("wave", [=](double x) { return sin(omega * x); }, -inf, inf, Pole{centre},
        long_pi * cos(Long(omega) * centre), {omega});
  d.add("no decay", [=](double x) { return pow(x, p + 1); }, 0, inf, Pole{anywhere}, divergent, {p + 1});
  d.add("odd cusp", [=](double x) { return std::copysign(pow(abs(x - step), p / 4), x - step); }, 0, 1,
        Pole{step}, divergent, {p / 4});
}

template <class... Families>
std::vector<Weighted> draw_all(int draws, unsigned seed, Families... families) {
  WeightedDraws d(seed);
  for (int i = 0; i < draws; ++i) (families(d), ...);
  return d.all;
}

}  // namespace

std::vector<Weighted> under_waves(int draws, unsigned seed) {
  return draw_all(draws, seed, draw_waves_on_half_lines, draw_waves_on_other_ranges, draw_waves_far_out);
}

std::vector<Weighted> under_bessel_functions(int draws, unsigned seed) {
  return draw_all(draws, seed, draw_bessel_on_half_lines, draw_bessel_with_edges);
}

std::vector<Weighted> under_end_powers(int draws, unsigned seed) {
  return draw_all(draws, seed, draw_end_powers);
}

std::vector<Weighted> under_poles(int draws, unsigned seed) { return draw_all(draws, seed, draw_poles); }

Weighted rescaled(Weighted c, double stretch, double factor) {
  const auto* powers = std::get_if<EndPowers>(&c.weight);
  if (powers != nullptr && (powers->log_a || powers->log_b)) stretch = std::copysign(1, stretch);
  c.f = [f = c.f, stretch, factor](double x) { return f(x / stretch) * factor; };
  c.a *= stretch;
  c.b *= stretch;
  c.exact *= Long(stretch) * factor;
  std::visit(
      [&](auto& weight) {
        if constexpr (requires { weight.omega; }) {
          weight.omega /= stretch;
        } else if constexpr (requires { weight.k; }) {
          weight.k /= stretch;
        } else if constexpr (requires { weight.alpha; }) {
          c.exact *= pow(abs(Long(stretch)), Long(weight.alpha) + weight.beta);
        } else {
          weight.c *= stretch;
          c.exact /= stretch;
        }
      },
      c.weight);
  return c;
}

}  // namespace cases
