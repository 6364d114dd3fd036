// GSL's port of QUADPACK: its checks, its codes and its workspace.
#include "gsl/interface.hpp"
#include "quadpack/problems.hpp"

namespace quadrec::gsl {
namespace {

using Solution = quadpack::Solution<double>;

class Run {
 public:
  Run(const Function* f, double epsabs, double epsrel, std::size_t limit, Workspace* workspace,
      double* result, double* abserr)
      : call{{f->function, f->parameters},
             epsabs,
             epsrel,
             static_cast<std::int64_t>(std::min<std::size_t>(limit, INT32_MAX)),
             false},
        limit_(limit),
        workspace_(*workspace),
        result_(result),
        abserr_(abserr) {
    *result = *abserr = 0;
    workspace_.size = workspace_.worst_rank = workspace_.worst = workspace_.maximum_level = 0;
  }

  /// `fault` says what is wrong with the routine's own arguments, if anything is.
  int solve(const quadpack::Problem<double>& problem, const char* fault = nullptr) {
    return run([&](Solution& solution) { quadpack::solve(problem, call.limit, solution); },
               problem.original.extrapolates, fault);
  }

  int solve_infinite(double bound, int way) {
    return run([&](Solution& solution) { call.solve_qagi(bound, way, solution); }, true, nullptr);
  }

  quadpack::Call<double> call;

 private:
  struct Ending {
    Code code = success;
    const char* reason = nullptr;
  };

  template <class Compute>
  int run(Compute compute, bool extrapolates, const char* fault) {
    if (limit_ > workspace_.limit) return report("limit is greater than the workspace's", invalid);
    if (!quadpack::is_attainable(call.abs_tol, call.rel_tol))
      return report("epsabs is not positive, and epsrel is below 50 times the machine's epsilon",
                    bad_tolerance);
    if (fault != nullptr) return report(fault, invalid);
    // The handler may leave by longjmp, so it is called only after the solution has freed its memory.
    const Ending ending = store(compute, extrapolates);
    return ending.code == success ? success : report(ending.reason, ending.code);
  }

  template <class Compute>
  Ending store(Compute compute, bool extrapolates) {
    Solution solution;
    compute(solution);
    *result_ = solution.value;
    *abserr_ = solution.error;
    fill_workspace(solution);
    if (solution.code == quadpack::done) return {};
    if (solution.non_finite) return {failed, "the integrand or an argument is NaN or infinite"};
    if (solution.code == quadpack::out_of_room) return {out_of_iterations, "more subdivisions are needed"};
    if (solution.code == quadpack::rounding) return {round_off, "round-off prevents the tolerance"};
    if (solution.code == quadpack::divergent && extrapolates)
      return {diverges, "the integral is probably divergent"};
    return {singularity, "the integrand behaves badly at some point"};
  }

  void fill_workspace(const Solution& solution) {
    const double length = quadpack::half_length(solution);
    for (const auto& entry : solution.ledger.entries) {
      const std::size_t i = workspace_.size++;
      workspace_.left[i] = entry.low;
      workspace_.right[i] = entry.high;
      workspace_.value[i] = entry.value;
      workspace_.error[i] = entry.error;
      workspace_.order[i] = i;
      workspace_.level[i] = static_cast<std::size_t>(quadpack::halvings_to(entry, length));
      workspace_.maximum_level = std::max(workspace_.maximum_level, workspace_.level[i]);
    }
  }

  std::size_t limit_;
  Workspace& workspace_;
  double *result_, *abserr_;
};

}  // namespace

GSL_EXPORT int GSL_ROUTINE(qag)(const Function* f, double a, double b, double epsabs, double epsrel,
                                std::size_t limit, int key, Workspace* workspace, double* result,
                                double* abserr) {
  Run run(f, epsabs, epsrel, limit, workspace, result, abserr);
  return run.solve(run.call.qag(a, b, key));
}

GSL_EXPORT int GSL_ROUTINE(qags)(const Function* f, double a, double b, double epsabs, double epsrel,
                                 std::size_t limit, Workspace* workspace, double* result, double* abserr) {
  Run run(f, epsabs, epsrel, limit, workspace, result, abserr);
  return run.solve(run.call.qags(a, b));
}

GSL_EXPORT int GSL_ROUTINE(qagp)(const Function* f, const double* points, std::size_t count, double epsabs,
                                 double epsrel, std::size_t limit, Workspace* workspace, double* result,
                                 double* abserr) {
  Run run(f, epsabs, epsrel, limit, workspace, result, abserr);
  if (count == 0) return report("there are no points", invalid);
  if (count > workspace->limit) return report("there are more points than the workspace's limit", invalid);
  // One point is both limits.
  const std::span<const double> inner(points + 1, std::max<std::size_t>(count, 2) - 2);
  auto problem = run.call.qagp(points[0], points[count - 1], inner);
  problem.calls += 2 * quadpack::plain_points;  // GSL's makes one bisection more than `limit` allows
  return run.solve(problem, std::is_sorted(points, points + count) ? nullptr : "the points do not ascend");
}

GSL_EXPORT int GSL_ROUTINE(qagi)(const Function* f, double epsabs, double epsrel, std::size_t limit,
                                 Workspace* workspace, double* result, double* abserr) {
  Run run(f, epsabs, epsrel, limit, workspace, result, abserr);
  return run.solve_infinite(0, 2);
}

GSL_EXPORT int GSL_ROUTINE(qagiu)(const Function* f, double a, double epsabs, double epsrel,
                                  std::size_t limit, Workspace* workspace, double* result, double* abserr) {
  Run run(f, epsabs, epsrel, limit, workspace, result, abserr);
  return run.solve_infinite(a, 1);
}

GSL_EXPORT int GSL_ROUTINE(qagil)(const Function* f, double b, double epsabs, double epsrel,
                                  std::size_t limit, Workspace* workspace, double* result, double* abserr) {
  Run run(f, epsabs, epsrel, limit, workspace, result, abserr);
  return run.solve_infinite(b, -1);
}

GSL_EXPORT int GSL_ROUTINE(qawc)(const Function* f, double a, double b, double c, double epsabs,
                                 double epsrel, std::size_t limit, Workspace* workspace, double* result,
                                 double* abserr) {
  Run run(f, epsabs, epsrel, limit, workspace, result, abserr);
  return run.solve(run.call.qawc(a, b, c), c == a || c == b ? "the pole lies on a limit" : nullptr);
}

GSL_EXPORT int GSL_ROUTINE(qaws)(const Function* f, double a, double b, const PowersTable* table,
                                 double epsabs, double epsrel, std::size_t limit, Workspace* workspace,
                                 double* result, double* abserr) {
  Run run(f, epsabs, epsrel, limit, workspace, result, abserr);
  return run.solve(run.call.qaws(a, b, {table->alpha, table->beta, table->log_a != 0, table->log_b != 0}),
                   b <= a ? "the limits do not ascend" : nullptr);
}

GSL_EXPORT int GSL_ROUTINE(qawo)(const Function* f, double a, double epsabs, double epsrel, std::size_t limit,
                                 Workspace* workspace, const WaveTable* table, double* result,
                                 double* abserr) {
  Run run(f, epsabs, epsrel, limit, workspace, result, abserr);
  return run.solve(run.call.qawo(a, a + table->length, table->omega, table->sine != 0));
}

GSL_EXPORT int GSL_ROUTINE(qawf)(const Function* f, double a, double epsabs, std::size_t limit,
                                 Workspace* workspace, Workspace* /*for_cycles*/, const WaveTable* table,
                                 double* result, double* abserr) {
  Run run(f, epsabs, 0, limit, workspace, result, abserr);
  const auto problem = run.call.qawf(a, table->omega, table->sine != 0, run.call.limit);
  run.call.limit = 1;  // the whole range is reported as one cycle
  return run.solve(problem);
}

}  // namespace quadrec::gsl
