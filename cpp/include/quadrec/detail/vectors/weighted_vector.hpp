// A vector of any length under one weight. Each component gets a run of its own, and all draw on one store of
// samples.
#pragma once

#include <concepts>

#include "quadrec/detail/vectors/components.hpp"
#include "quadrec/detail/vectors/row_store.hpp"
#include "quadrec/detail/weights/end_powers.hpp"
#include "quadrec/detail/weights/fourier.hpp"

namespace quadrec::detail {

/// An `Outcome` holds `width` numbers.
template <class Real, class Weight>
struct Weighted {
  static constexpr std::size_t width = std::same_as<Weight, Fourier> ? 2 : 1;
  Weight weight;

  auto operator()(const Sampler<Real, Real>& sampler, Real a, Real b, const Request<Real>& request) const {
    if constexpr (Wave<Weight>) {
      const auto omega = static_cast<Real>(weight.omega);
      Outcome<Phasor<Real>, Real> r;
      fourier_transforms<Real, Real>(sampler, harmonic_of<Weight>, {&omega, 1}, a, b, request, {&r, 1});
      const Packet<Real, 2> value{{std::same_as<Weight, Sine> ? r.value.sine : r.value.cosine, r.value.sine}};
      return Outcome<Packet<Real, 2>, Real>{{value, r.error, r.evaluations, r.status, r.where}, r.l1_norm};
    } else {
      return integrate_end_powers(sampler, weight, a, b, request);
    }
  }
};

/// Fills `Method::width` values for each component, and one error. The value returned is their norm.
template <class Real, class Method>
Result<Real> weigh_components(FunctionRef<void(Real, Real*)> f, Real a, Real b, const Request<Real>& request,
                              const Components<Real>& out, const Method& method) {
  std::fill(out.values.begin(), out.values.end(), not_a_number<Real>);
  if (math::isnan(a) || math::isnan(b) || !valid(request))
    return refusal<Real, Real>(Status::invalid_argument);
  const std::size_t size = out.values.size() / Method::width;
  RowStore<Real> store(f, size, request.budget);
  ComponentSum<Real> tally(request, size, out.each);
  const auto add = [&](std::size_t component, int search_calls) {
    Request<Real> share = tally.share();
    share.search_calls = search_calls;
    // Nothing is known yet of the components that follow.
    const auto tell = [&, done = tally.result()](Real value, Real error) {
      return (*request.progress)(math::hypot(done.value, value),
                                 component + 1 == size ? math::hypot(done.error, error) : infinity<Real>);
    };
    const Reporter<Real> reporter(tell);
    auto part = store.integrate([component](const Real* row, Real /*x*/) { return row[component]; }, share,
                                [&](const auto& sampler, Request<Real> own) {
                                  if (request.progress != nullptr) own.progress = &reporter;
                                  return method(sampler, a, b, own);
                                });
    Real size_of_part = 0;
    for (std::size_t k = 0; k < Method::width; ++k)
      size_of_part =
          math::hypot(size_of_part, out.values[component * Method::width + k] = parts_of(part.value)[k]);
    if (out.errors != nullptr) out.errors[component] = part.error;
    tally.add({size_of_part, part.error, 0, part.status, part.where}, part.l1_norm);
  };
  // The components that are zero at every sample search the same points, so the store pays for them once.
  constexpr int short_search = 400;  // calls
  for (std::size_t i = 0; i < size; ++i) add(i, math::min(request.search_calls, short_search));
  for (std::size_t i = tally.saw_life() ? size : 0; i < size; ++i) add(i, request.search_calls);
  return tally.result();
}

}  // namespace quadrec::detail
