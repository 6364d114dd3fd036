// The only file that uses OpenMP, so that a static link needs its runtime only for these functions.
#include "c/boundary.hpp"
#include "quadrec/detail/support/parallel.hpp"
#include "quadrec/detail/support/small_vector.hpp"
#include "quadrec/detail/transforms/spectrum.hpp"

using namespace quadrec;

namespace {

int refuse_all(quadrec_result* results, std::size_t count, Status status,
               double where = detail::not_a_number<double>) {
  if (results != nullptr) std::fill_n(results, count, binding::refused(status, where));
  return static_cast<int>(status);
}

template <class Task>
int fill(std::size_t count, Task task, quadrec_progress progress, void* data, quadrec_result* results) {
  const auto run = [&](std::size_t i) {
    results[i] = binding::contained([&] { return task(i); });
    return results[i].status != QUADREC_EXCEPTION;
  };
  const auto skip = [&](std::size_t i) { results[i] = binding::refused(Status::stopped); };
  const auto report = [&](std::size_t done) {
    try {
      return progress(done, count, data) != 0;
    } catch (...) {
      return false;
    }
  };
  detail::for_each_index(count, run, skip, progress != nullptr, report);
  const auto* trouble = std::find_if(results, results + count,
                                     [](const quadrec_result& r) { return r.status != QUADREC_CONVERGED; });
  return trouble == results + count ? QUADREC_CONVERGED : trouble->status;
}

int transform(detail::Wanted wanted, const double* omega, const double* data, std::size_t count,
              const quadrec_spectrum_options* given, quadrec_result* results) {
  if (omega == nullptr || data == nullptr || results == nullptr)
    return refuse_all(results, count, Status::invalid_argument);
  const quadrec_spectrum_options o = given != nullptr ? *given : quadrec_default_spectrum_options();
  const SpectrumOptions options{o.n_infinity, static_cast<Extrapolation>(o.below),
                                static_cast<Extrapolation>(o.above)};
  const binding::QuietFloatingPoint quiet;
  const auto [status, index] = detail::find_fault({omega, count}, {data, count}, options);
  if (status != Status::converged)
    return refuse_all(results, count, status, index < count ? omega[index] : 0);
  detail::SmallVector<double, 256> memory;
  double* sag = memory.extend(count);
  if (sag == nullptr) return refuse_all(results, count, Status::out_of_memory);
  const detail::Spectrum spectrum({omega, count}, {data, count}, options, wanted, sag);
  return fill(
      count, [&](std::size_t i) { return binding::to_c(spectrum.at(i)); }, o.progress, o.progress_data,
      results);
}

}  // namespace

int quadrec_sweep(quadrec_task task, void* data, size_t count, quadrec_progress progress,
                  quadrec_result* results) {
  if (task == nullptr || (results == nullptr && count > 0))
    return refuse_all(results, count, Status::invalid_argument);
  return fill(
      count, [=](std::size_t i) { return task(i, data); }, progress, data, results);
}

int quadrec_hilbert_many(quadrec_function f, void* data, const double* y, size_t count,
                         const quadrec_options* options, quadrec_progress progress, quadrec_result* results) {
  if ((y == nullptr || results == nullptr) && count > 0)
    return refuse_all(results, count, Status::invalid_argument);
  return fill(
      count, [=](std::size_t i) { return quadrec_hilbert(f, data, y[i], options); }, progress, data, results);
}

quadrec_spectrum_options quadrec_default_spectrum_options() {
  constexpr SpectrumOptions defaults;
  return {defaults.n_infinity,
          static_cast<int>(defaults.below),
          static_cast<int>(defaults.above),
          nullptr,
          nullptr,
          {}};
}

int quadrec_spectrum_n_from_k(const double* omega, const double* k, size_t count,
                              const quadrec_spectrum_options* options, quadrec_result* n) {
  return transform(detail::Wanted::n, omega, k, count, options, n);
}

int quadrec_spectrum_k_from_n(const double* omega, const double* n, size_t count,
                              const quadrec_spectrum_options* options, quadrec_result* k) {
  return transform(detail::Wanted::k, omega, n, count, options, k);
}
