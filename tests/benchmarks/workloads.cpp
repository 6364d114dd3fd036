// Runs the workloads through GSL's QUADPACK, through libquadrec_quadpack without and with its warm start, and
// through `integrate`, and prints calls and time over GSL's, each summed over its sweep. `failed` counts
// failures where GSL succeeds, and `wrong` successes that miss the tolerance where GSL meets it. usage:
// workloads [--awkward] [--only PART-OF-A-NAME] [--chart FILE.svg]
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>

#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <memory>
#include <numbers>
#include <thread>

#include "arguments.hpp"
#include "cases/integrators.hpp"
#include "chart.hpp"

namespace {

using cases::Function, cases::Workload;

class Original : public cases::Integrator {
 public:
  explicit Original(const Workload& load) : load_(load) {}

 protected:
  double by_gsl(Function f, double a, double b, double tighter) {
    constexpr std::size_t limit = cases::workload_limit;
    static const std::array spaces{gsl_integration_workspace_alloc(limit),
                                   gsl_integration_workspace_alloc(limit)};
    auto* w = spaces.at(depth_++);
    gsl_function g{f.call, f.self};
    const double abs_tol = tighter * load_.abs_tol;
    const double rel_tol = tighter < 1 ? std::max(tighter * load_.rel_tol, 1e-13) : load_.rel_tol;
    double value = 0, error = 0;
    const int status =
        std::isinf(a) && std::isinf(b) ? gsl_integration_qagi(&g, abs_tol, rel_tol, limit, w, &value, &error)
        : std::isinf(b) ? gsl_integration_qagiu(&g, a, abs_tol, rel_tol, limit, w, &value, &error)
        : std::isinf(a) ? gsl_integration_qagil(&g, b, abs_tol, rel_tol, limit, w, &value, &error)
        : load_.key == 0
            ? gsl_integration_qags(&g, a, b, abs_tol, rel_tol, limit, w, &value, &error)
            : gsl_integration_qag(&g, a, b, abs_tol, rel_tol, limit, load_.key, w, &value, &error);
    --depth_;
    failed = failed || status != 0;
    return value;
  }

 private:
  double integrate(Function f, double a, double b) override { return by_gsl(f, a, b, 1); }

  double against_cosine(Function f, double a, double b, double omega) override {
    constexpr std::size_t limit = cases::workload_limit, levels = 30;
    static auto* const space = gsl_integration_workspace_alloc(limit);
    static auto* const table = gsl_integration_qawo_table_alloc(omega, b - a, GSL_INTEG_COSINE, levels);
    // A program makes its table once, for a length that differs from call to call only by rounding.
    if (table->omega != omega || std::abs(table->L / (b - a) - 1) > 1e-10)
      gsl_integration_qawo_table_set(table, omega, b - a, GSL_INTEG_COSINE);
    table->L = b - a;
    gsl_function g{f.call, f.self};
    double value = 0, error = 0;
    const int status =
        gsl_integration_qawo(&g, a, load_.abs_tol, load_.rel_tol, limit, space, table, &value, &error);
    failed = failed || status != 0;
    return value;
  }

  const Workload& load_;
  std::size_t depth_ = 0;
};

// Settles a dispute: GSL again, in many parts and a hundred times tighter.
class Referee : public Original {
 public:
  using Original::Original;

 private:
  double integrate(Function f, double a, double b) override {
    constexpr int parts = 24;
    const auto cut = [=](int i) {
      const double s = static_cast<double>(i) / parts;
      if (i == 0 || i == parts) return i == 0 ? a : b;
      if (std::isinf(a) && std::isinf(b)) return std::tan(std::numbers::pi * (s - 0.5));
      return std::isinf(b)   ? a + std::pow(s / (1 - s), 2)
             : std::isinf(a) ? b - std::pow((1 - s) / s, 2)
                             : a + (b - a) * s;
    };
    double sum = 0;
    for (int i = 0; i < parts; ++i) sum += by_gsl(f, cut(i), cut(i + 1), 0.01);
    return sum;
  }
};

struct Sweep {
  std::vector<double> values;  ///< NaN for a failure
  double calls = 0;
  double seconds = INFINITY;

  template <class Side>
  void run(const Workload& load) {
    values.assign(static_cast<std::size_t>(load.count), 0);
    calls = 0;
    const std::clock_t start = std::clock();
    for (int i = 0; i < load.count; ++i) {
      Side side(load);
      const double value = load.job(side, (i + 0.5) / load.count);
      values[i] = side.failed ? NAN : value;
      calls += static_cast<double>(side.calls);
    }
    seconds = std::min(seconds, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
};

// A thread reads the setting for itself, and starts with no mesh. Every side gets one, so that all pay alike.
template <class Side>
void run_in_a_thread(Sweep& sweep, const Workload& load, bool warm = false) {
  static char on[] = "QUADREC_WARM_START=1", off[] = "QUADREC_WARM_START=0";
  putenv(warm ? on : off);
  std::thread([&] { sweep.run<Side>(load); }).join();
}

struct Comparison {
  double calls = 1, time = 1;
  int failed = 0, wrong = 0;

  void print() const { std::printf(" %.2f | %.2f | %d | %d |", calls, time, failed, wrong); }
};

Comparison compare(const Workload& load, const Sweep& ours, const Sweep& theirs) {
  Comparison result{ours.calls / theirs.calls, ours.seconds / theirs.seconds};
  for (int i = 0; i < load.count; ++i) {
    if (std::isnan(theirs.values[i])) continue;
    const double tolerance =
        std::max(load.abs_tol, std::max(load.rel_tol, 1e-13) * std::abs(theirs.values[i]));
    result.failed += std::isnan(ours.values[i]) ? 1 : 0;
    if (!(std::abs(ours.values[i] - theirs.values[i]) > tolerance)) continue;
    Referee referee(load);
    const double truth = load.job(referee, (i + 0.5) / load.count);
    result.wrong +=
        std::abs(theirs.values[i] - truth) <= tolerance && std::abs(ours.values[i] - truth) > tolerance ? 1
                                                                                                        : 0;
  }
  return result;
}

constexpr std::size_t native_side = 2;

struct Row {
  std::string name;
  std::array<Comparison, 3> sides;  ///< relinked, the same with the warm start, and through `integrate`
  bool hopeless;                    ///< the original mostly gives up, and `integrate` is right to go on
};

void print_totals(const std::vector<Row>& rows) {
  std::array<Comparison, 3> worst{{{0, 0}, {0, 0}, {0, 0}}}, mean{};
  for (const std::size_t side : {0U, 1U, 2U}) {
    const auto counts = [side](const Row& row) { return side != native_side || !row.hopeless; };
    const double share = 1 / static_cast<double>(std::count_if(rows.begin(), rows.end(), counts));
    for (const Row& row : rows) {
      if (!counts(row)) continue;
      const Comparison& c = row.sides[side];
      worst[side] = {std::max(worst[side].calls, c.calls), std::max(worst[side].time, c.time),
                     std::max(worst[side].failed, c.failed), std::max(worst[side].wrong, c.wrong)};
      mean[side] = {mean[side].calls * std::pow(c.calls, share), mean[side].time * std::pow(c.time, share),
                    mean[side].failed + c.failed, mean[side].wrong + c.wrong};
    }
  }
  for (const auto& [name, sides] : {std::pair{"worst", worst}, std::pair{"geometric mean, or sum", mean}}) {
    std::printf("| %-24s |        |        |", name);
    for (const Comparison& side : sides) side.print();
    std::puts("");
  }
}

bool draw(std::vector<Row> rows, const std::string& path) {
  using namespace figures;
  std::sort(rows.begin(), rows.end(),
            [](const Row& a, const Row& b) { return a.sides[0].time > b.sides[0].time; });
  const auto height = static_cast<double>(rows.size());
  Figure figure(190);
  figure.chart("Time over QUADPACK's", {"ratio", {0.125, 0.25, 0.5, 1, 2, 4}, true},
               {"", {-0.5, height + 0.5}}, 560);
  figure.note(0.13, height, "relinked", blue);
  figure.note(0.26, height, "warm", "#2a8c4a");
  figure.note(0.45, height, "integrate", orange);
  figure.line({{1, -0.5}, {1, height}}, grey, 1);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto y = static_cast<double>(i);
    figure.note(0.12, y, rows[i].name, "black", "end");
    figure.line({{0.125, y}, {4, y}}, "#eee", 1);
    if (!rows[i].hopeless)
      figure.dots({{std::clamp(rows[i].sides[native_side].time, 0.125, 4.0), y}}, orange, 3.5);
    figure.dots({{std::clamp(rows[i].sides[1].time, 0.125, 4.0), y}}, "#2a8c4a", 3.5);
    figure.dots({{std::clamp(rows[i].sides[0].time, 0.125, 4.0), y}}, blue, 5);
  }
  return figure.save(path);
}

}  // namespace

int main(int argc, char** argv) {
  const Arguments arguments{{argv + 1, argv + argc}};
  gsl_set_error_handler_off();
  cases::quadpack::silence_messages();
  std::puts(
      "| workload | GSL: calls | ns | relinked: calls | time | failed | wrong | warm: calls | time | failed "
      "| wrong | integrate: calls | time | "
      "failed | wrong |\n|---|---|---|---|---|---|---|---|---|---|---|---|---|---|---|");
  std::vector<Row> rows;
  for (const Workload& load : arguments.has("--awkward") ? cases::awkward_workloads() : cases::workloads()) {
    if (std::string(load.name).find(arguments.text("--only")) == std::string::npos) continue;
    Sweep original, relinked, warm, native;
    for (int round = 0; round < 5; ++round) {
      run_in_a_thread<Original>(original, load);
      run_in_a_thread<cases::Relinked>(relinked, load);
      run_in_a_thread<cases::Relinked>(warm, load, true);
      run_in_a_thread<cases::Native>(native, load);
    }
    const auto failures =
        std::count_if(original.values.begin(), original.values.end(), [](double x) { return std::isnan(x); });
    rows.push_back(
        {load.name,
         {compare(load, relinked, original), compare(load, warm, original), compare(load, native, original)},
         2 * failures > load.count});
    std::printf("| %-24s | %6.0f | %6.0f |", load.name, original.calls / load.count,
                1e9 * original.seconds / load.count);
    for (const Comparison& side : rows.back().sides) side.print();
    std::puts("");
  }
  print_totals(rows);
  return arguments.has("--chart") && !draw(rows, arguments.text("--chart")) ? 1 : 0;
}
