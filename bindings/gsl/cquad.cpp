// In a static GSL the allocators share an object file with cquad, so they must be replaced with it.
#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "gsl/interface.hpp"
#include "quadpack/problems.hpp"

namespace quadrec::gsl {

GSL_EXPORT CquadWorkspace* GSL_ROUTINE(cquad_workspace_alloc)(std::size_t size) {
  constexpr std::size_t least = 3;
  if (size < least) return report("the workspace needs at least 3 intervals", outside_domain), nullptr;
  auto* workspace = static_cast<CquadWorkspace*>(std::malloc(sizeof(CquadWorkspace)));
  if (workspace == nullptr) return report("there is no memory for the workspace", no_memory), nullptr;
  *workspace = {size, nullptr, nullptr};
  return workspace;
}

GSL_EXPORT void GSL_ROUTINE(cquad_workspace_free)(CquadWorkspace* workspace) {
  if (workspace == nullptr) return;
  std::free(workspace->intervals);  // it may come from GSL's own allocator
  std::free(workspace->heap);
  std::free(workspace);
}

/// About what the original spends on mere noise, before it has dropped all its intervals.
static std::int64_t most_calls(const CquadWorkspace& workspace) {
  constexpr std::int64_t per_interval = 400;
  return per_interval * static_cast<std::int64_t>(std::clamp<std::size_t>(workspace.size, 100, 1'000'000));
}

/// A missed tolerance shows only in `abserr`.
GSL_EXPORT int GSL_ROUTINE(cquad)(const Function* f, double a, double b, double epsabs, double epsrel,
                                  CquadWorkspace* workspace, double* result, double* abserr,
                                  std::size_t* calls) {
  if (f == nullptr || result == nullptr || workspace == nullptr) return report("a pointer is null", invalid);
  if (epsabs < 0 || epsrel < 0 || (epsabs <= 0 && epsrel < detail::epsilon<double>))
    return report("epsabs or epsrel is negative, or both are too small", bad_tolerance);
  quadpack::Problem<double> problem{{f->function, f->parameters}, a, b, epsabs, epsrel,
                                    most_calls(*workspace)};
  problem.like_cquad = true;
  quadpack::Solution<double> solution;
  quadpack::solve(problem, 1, solution);
  *result = solution.value;
  if (abserr != nullptr) *abserr = solution.error;
  if (calls != nullptr) *calls = static_cast<std::size_t>(solution.calls);
  return solution.diverges ? diverges : success;
}

}  // namespace quadrec::gsl
