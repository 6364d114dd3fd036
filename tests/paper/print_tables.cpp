// Prints the paper's tables in Markdown. Each cell reads: paper / double / long double.
#include <cstdio>
#include <initializer_list>
#include <optional>
#include <string>

#include "experiments.hpp"
#include "printed.hpp"

namespace {

using paper::Outcome;
using Double = paper::Experiments<double>;
using Long = paper::Experiments<long double>;

std::string text(double x, const char* format) {
  char buffer[32];
  (void)std::snprintf(buffer, sizeof buffer, format, x);
  return buffer;
}

std::string whole(double x) { return text(x, "%.0f"); }

struct Runs {
  Outcome in_double;
  Outcome in_long_double;

  template <class Field>
  std::string cell(Field Outcome::*field, std::optional<double> printed, const char* format) const {
    return (printed ? text(*printed, format) : "-") + " / " +
           text(static_cast<double>(in_double.*field), format) + " / " +
           text(static_cast<double>(in_long_double.*field), format);
  }
  [[nodiscard]] std::string calls(std::optional<double> n = {}) const {
    return cell(&Outcome::calls, n, "%.0f");
  }
  [[nodiscard]] std::string raw(std::optional<double> n = {}) const { return cell(&Outcome::raw, n, "%.0f"); }
  [[nodiscard]] std::string depth(double n) const { return cell(&Outcome::depth, n, "%.0f"); }
  [[nodiscard]] std::string error(std::optional<double> e = {}) const {
    return cell(&Outcome::error, e, "%.1e");
  }
};

void row(std::initializer_list<std::string> cells) {
  for (const std::string& cell : cells) std::printf("| %s ", cell.c_str());
  std::puts("|");
}

void heading(const char* title, std::initializer_list<std::string> columns) {
  std::printf("\n### %s\n\n", title);
  row(columns);
  for (std::size_t i = 0; i < columns.size(); ++i) std::printf("|---");
  std::puts("|");
}

void tolerance_heading(const char* title) {
  heading(title, {"tolerance", "order", "calls", "error", "QUANC8 calls", "QUANC8 error"});
}

void tolerance_row(const paper::ToleranceRow& p, const Runs& ours, const Runs& quanc8) {
  row({text(p.tolerance, "%.0e"), whole(p.order), ours.calls(p.calls), ours.error(p.error),
       quanc8.calls(p.quanc8_calls), quanc8.error(p.quanc8_error)});
}

}  // namespace

int main() {
  tolerance_heading("Table 1: two peaks");
  for (const auto& p : paper::two_peaks_table) {
    tolerance_row(p, {Double::peaks(p.tolerance, p.order), Long::peaks(p.tolerance, p.order)},
                  {Double::peaks_quanc8(p.tolerance), Long::peaks_quanc8(p.tolerance)});
  }

  heading("Narrower peaks", {"width", "calls", "error", "QUANC8 raw", "QUANC8 error"});
  for (int exponent = 9; exponent <= 19; ++exponent) {
    const double width = std::pow(10.0, -exponent);
    const Runs ours{Double::narrow_peaks(width), Long::narrow_peaks(width)};
    const Runs quanc8{Double::narrow_peaks_quanc8(width), Long::narrow_peaks_quanc8(width)};
    row({text(width, "%.0e"), ours.calls(), ours.error(), quanc8.raw(), quanc8.error()});
  }

  tolerance_heading("Table 2: a zero integral");
  for (const auto& p : paper::zero_integral_table) {
    tolerance_row(p, {Double::zero(p.tolerance, p.order), Long::zero(p.tolerance, p.order)},
                  {Double::zero_quanc8(p.tolerance), Long::zero_quanc8(p.tolerance)});
  }

  heading("Table 3: x^(1/n-1) on [1e-10, 1]",
          {"n", "raw", "calls", "error", "QUANC8 raw", "QUANC8 calls", "QUANC8 error"});
  for (const auto& p : paper::cut_power_table) {
    const Runs ours{Double::cut_power(p.n), Long::cut_power(p.n)};
    const Runs quanc8{Double::cut_power_quanc8(p.n), Long::cut_power_quanc8(p.n)};
    row({whole(p.n), ours.raw(p.raw), ours.calls(p.calls), ours.error(p.error), quanc8.raw(p.quanc8_raw),
         quanc8.calls(p.quanc8_calls), quanc8.error(p.quanc8_error)});
  }

  heading("Table 4: x^(1/n-1) on [0, 1]", {"n", "raw", "calls", "error", "depth"});
  for (const auto& p : paper::power_table) {
    const Runs ours{Double::full_power(p.n), Long::full_power(p.n)};
    row({whole(p.n), ours.raw(p.raw), ours.calls(p.calls), ours.error(p.error), ours.depth(p.depth)});
  }

  heading("Table 5: sin(Mx) on [0, 2 pi]", {"M", "depth", "calls", "error"});
  for (const auto& p : paper::sine_table) {
    const Runs ours{Double::sine(p.m), Long::sine(p.m)};
    row({whole(p.m), ours.depth(p.depth), ours.calls(p.calls), ours.error(p.error)});
  }
}
