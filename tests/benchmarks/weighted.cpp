// Calls for weighted integrals and principal values, beside QAWO, QAWF, QAWS and QAWC. Prints Markdown
// tables.
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>

#include <cmath>
#include <complex>
#include <cstdio>
#include <numbers>
#include <quadrec/principal_value.hpp>
#include <quadrec/weighted.hpp>
#include <utility>

namespace {

using std::abs, std::exp, std::log, std::sqrt;
using Function = double (*)(double);
constexpr double pi = std::numbers::pi;
constexpr double tol = 1e-8;
constexpr std::size_t room = 2000;

/// One row: quadrec's calls, and then the peer's.
class Contest {
 public:
  Contest(const char* name, Function f, double exact) : f_(f), exact_(exact) { std::printf("| %s ", name); }

  void sine(double omega, double a, double b) {
    cell(quadrec::integrate_weighted(*this, quadrec::Sine{omega}, a, b, {.rel_tol = tol}));
    constexpr std::size_t levels = 50;
    auto* table = gsl_integration_qawo_table_alloc(omega, std::isinf(b) ? 1 : b - a, GSL_INTEG_SINE, levels);
    // QAWF has no relative tolerance.
    finish(std::isinf(b) ? gsl_integration_qawf(&g_, a, tol * abs(exact_), room, pieces(0), pieces(1), table,
                                                &value_, &error_)
                         : gsl_integration_qawo(&g_, a, 0, tol, room, pieces(0), table, &value_, &error_));
    gsl_integration_qawo_table_free(table);
  }

  void powers(const quadrec::EndPowers& weight, double a, double b) {
    cell(quadrec::integrate_weighted(*this, weight, a, b, {.rel_tol = tol}));
    auto* table = gsl_integration_qaws_table_alloc(weight.alpha, weight.beta, weight.log_a ? 1 : 0,
                                                   weight.log_b ? 1 : 0);
    finish(gsl_integration_qaws(&g_, a, b, table, 0, tol, room, pieces(0), &value_, &error_));
    gsl_integration_qaws_table_free(table);
  }

  void pole(double a, double b, double c) {
    cell(quadrec::principal_value(*this, a, b, c, {.rel_tol = tol}));
    finish(gsl_integration_qawc(&g_, a, b, c, 0, tol, room, pieces(0), &value_, &error_));
  }

  double operator()(double x) { return ++calls_, f_(x); }

 private:
  static gsl_integration_workspace* pieces(std::size_t i) {
    static const std::array all{gsl_integration_workspace_alloc(room), gsl_integration_workspace_alloc(room)};
    return all.at(i);
  }

  void cell(double value, bool claimed) {
    const char* remark = abs(value - exact_) <= tol * abs(exact_) ? "" : " (**wrong**)";
    std::printf("| %ld%s ", std::exchange(calls_, 0), claimed ? remark : " (gave up)");
  }
  void cell(const quadrec::Result<double>& r) { cell(r.value, r.converged()); }

  void finish(int status) {
    cell(value_, status == 0);
    std::puts("|");
  }

  Function f_;
  double exact_;
  long calls_ = 0;
  gsl_function g_{[](double x, void* self) { return (*static_cast<Contest*>(self))(x); }, this};
  double value_ = 0;
  double error_ = 0;
};

/// The integral of exp(rate x) sin(omega x).
double damped(double rate, double omega, double a, double b) {
  const std::complex z(rate, omega);
  return ((exp(z * b) - exp(z * a)) / z).imag();
}

}  // namespace

int main() {
  gsl_set_error_handler_off();
  // clang-format off
  const Function growth = [](double x) { return exp(x); };
  std::puts("| f, weight and range | quadrec | QAWO, QAWF or QAWS |\n|---|---|---|");
  Contest("exp(x), sin x, [0, 1]", growth, damped(1, 1, 0, 1)).sine(1, 0, 1);
  Contest("exp(x), sin 1e6 x, [0, 1]", growth, damped(1, 1e6, 0, 1)).sine(1e6, 0, 1);
  Contest("exp(-abs(x - 0.3)), sin 100x, [0, 1]", [](double x) { return exp(-abs(x - 0.3)); },
          exp(-0.3) * damped(1, 100, 0, 0.3) + exp(0.3) * damped(-1, 100, 0.3, 1)).sine(100, 0, 1);
  Contest("exp(-x), sin 10x, [0, ∞)", [](double x) { return exp(-x); }, 10.0 / 101).sine(10, 0, INFINITY);
  Contest("x/(1 + x^2), sin 3x, [0, ∞)", [](double x) { return x / (1 + x * x); }, pi / 2 * exp(-3.0)).sine(3, 0, INFINITY);
  Contest("1/sqrt(x), sin x, [0, ∞)", [](double x) { return x > 0 ? 1 / sqrt(x) : 0; }, sqrt(pi / 2)).sine(1, 0, INFINITY);
  Contest("exp(x), 1/sqrt(1 - x^2), [-1, 1]", growth, pi * std::cyl_bessel_i(0.0, 1.0)).powers({-0.5, -0.5}, -1, 1);
  Contest("1/(1.01 - x), 1/sqrt(1 - x^2), [-1, 1]", [](double x) { return 1 / (1.01 - x); }, pi / sqrt(0.0201)).powers({-0.5, -0.5}, -1, 1);
  Contest("x, (x - 1)^-0.999 log(x - 1), [1, 2]", [](double x) { return x; }, -1e6 - 1 / (1.001 * 1.001)).powers({-0.999, 0, true}, 1, 2);

  const Function square = [](double x) { return x * x; };
  const auto of_square = [](double c) { return 1.5 + c + c * c * log((2 - c) / (c - 1)); };
  std::puts("\n| f, range and pole | quadrec | QAWC |\n|---|---|---|");
  Contest("x^2 on [1, 2], at 1.3", square, of_square(1.3)).pole(1, 2, 1.3);
  Contest("x^2 on [1, 2], at 1 + 1e-12", square, of_square(1 + 1e-12)).pole(1, 2, 1 + 1e-12);
  Contest("1/(5x^3 + 6) on [-1, 5], at 0", [](double x) { return 1 / (5 * x * x * x + 6); }, log(125.0 / 631) / 18).pole(-1, 5, 0);
  Contest("sqrt(1 - x^2) on [-1, 1], at 0.3", [](double x) { return sqrt((1 - x) * (1 + x)); }, -0.3 * pi).pole(-1, 1, 0.3);
  Contest("x/sqrt(1 - x^2) on [-1, 1], at 0.3", [](double x) { return x / sqrt((1 - x) * (1 + x)); }, pi).pole(-1, 1, 0.3);
  Contest("abs(x - 1) on [0, 3], at 1", [](double x) { return abs(x - 1); }, 1).pole(0, 3, 1);
  // clang-format on
}
