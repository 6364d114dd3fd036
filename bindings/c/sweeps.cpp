// The only file that uses OpenMP, so that a static link needs its runtime only for these functions.
#include "c/boundary.hpp"
#include "quadrec/detail/data/spectrum.hpp"
#include "quadrec/detail/support/parallel.hpp"

using namespace quadrec;

namespace {

int refuse_all(quadrec_result* results, std::size_t count, Status status,
               double where = detail::not_a_number<double>) {
  if (results != nullptr && binding::is_a_count_of<quadrec_result>(count))
    std::fill_n(results, count, binding::refused(status, where));
  return static_cast<int>(status);
}

template <class Task>
int fill(std::size_t count, Task task, quadrec_progress progress, void* data, quadrec_result* results) {
  if (!binding::is_a_count_of<quadrec_result>(count)) return QUADREC_INVALID_ARGUMENT;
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

SpectrumOptions from_c(const quadrec_spectrum_options& o) {
  return {o.n_infinity,
          static_cast<Extrapolation>(o.below),
          static_cast<Extrapolation>(o.above),
          static_cast<Axis>(o.axis),
          o.anchor_n != 0 ? std::optional(Anchor{o.anchor_at, o.anchor_n}) : std::nullopt,
          static_cast<Interpolation>(o.interpolation),
          o.tidy != 0};
}

int transform(detail::Wanted wanted, const double* omega, const double* data, std::size_t count,
              const double* at, std::size_t at_count, const quadrec_spectrum_options* given,
              quadrec_result* results) {
  if (omega == nullptr || data == nullptr || at == nullptr || results == nullptr ||
      !binding::is_a_count_of<quadrec_result>(count))
    return refuse_all(results, at_count, Status::invalid_argument);
  const quadrec_spectrum_options o = given != nullptr ? *given : quadrec_default_spectrum_options();
  const binding::QuietFloatingPoint quiet;
  detail::Spectrum spectrum;
  const auto [status, index] = spectrum.prepare({omega, count}, {data, count}, from_c(o), wanted);
  if (status != Status::converged)
    return refuse_all(results, at_count, status, index < count ? omega[index] : 0);
  return fill(
      at_count, [&](std::size_t i) { return binding::to_c(spectrum.at(at[i])); }, o.progress, o.progress_data,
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
  quadrec_spectrum_options options{};
  options.n_infinity = SpectrumOptions{}.n_infinity;
  return options;
}

int quadrec_spectrum_n_from_k(const double* omega, const double* k, size_t count,
                              const quadrec_spectrum_options* options, quadrec_result* n) {
  return transform(detail::Wanted::n, omega, k, count, omega, count, options, n);
}

int quadrec_spectrum_n_from_k_at(const double* omega, const double* k, size_t count, const double* at,
                                 size_t at_count, const quadrec_spectrum_options* options,
                                 quadrec_result* n) {
  return transform(detail::Wanted::n, omega, k, count, at, at_count, options, n);
}

int quadrec_spectrum_k_from_n(const double* omega, const double* n, size_t count,
                              const quadrec_spectrum_options* options, quadrec_result* k) {
  return transform(detail::Wanted::k, omega, n, count, omega, count, options, k);
}

int quadrec_spectrum_k_from_n_at(const double* omega, const double* n, size_t count, const double* at,
                                 size_t at_count, const quadrec_spectrum_options* options,
                                 quadrec_result* k) {
  return transform(detail::Wanted::k, omega, n, count, at, at_count, options, k);
}
