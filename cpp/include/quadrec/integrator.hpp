// For nearly the same integral, many times over.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "quadrec/detail/engine/warm_start.hpp"
#include "quadrec/integrate.hpp"

namespace quadrec {

/// `integrate`, starting from the final mesh of the call before. That saves calls and time when f and the
/// limits change little from call to call, as in a fit or a table. When the old mesh does not help, it starts
/// cold.
///
/// Results meet the same tolerance and pass the same checks as those of `integrate`, but their last digits
/// depend on the calls before. Give each thread its own. It may be copied, and called from within its own
/// integrand.
template <class Real = double>
class Integrator {
 public:
  /// A fresh one, with the default options.
  Integrator() = default;

  /// A fresh one.
  /// @param options those of `integrate`, for every call. With `Norm::each` or a `resolution`, every call is
  ///   cold.
  explicit Integrator(Options<Real> options) : options_(std::move(options)) {}

  /// Integrates f from a to b, in this object's precision.
  /// @param f takes a `Real`, and returns any type that `integrate` takes. It may differ from call to call.
  /// @param a the limit to start from, which may be infinite and may change too.
  /// @param b the limit to end at, likewise.
  /// @return the integral, with the statuses of `integrate`.
  template <class Integrand, class Types = detail::Types<std::invoke_result_t<Integrand&, Real>, Real>>
  Result<typename Types::Public, Real> operator()(Integrand&& f, Real a, Real b) {
    using Value = typename Types::Value;
    const auto packed = [&f](Real x) { return Types::pack(f(x)); };
    detail::PointByPoint<Real, Value, decltype(packed)> batch{packed};
    if constexpr (Types::is_a_list) {
      if (options_.norm == Norm::each) return detail::integrate_each<Types>(batch, a, b, options_);
    }
    constexpr std::size_t most_parts = 8;  // a longer value gets no more room than so many numbers
    const std::size_t bytes =
        detail::usual_scratch_bytes / sizeof(double) * std::min(sizeof(Value), most_parts * sizeof(Real));
    if (scratch_.size() < bytes / sizeof(Block) && !memory_.is_in_use) scratch_.resize(bytes / sizeof(Block));
    return Types::publish(
        detail::with_request(options_, [&](const detail::Request<Real>& request) QUADREC_INLINE_LAMBDA {
          return detail::integrate_warm<Value>(batch, a, b, request, memory_,
                                               std::as_writable_bytes(std::span(scratch_)));
        }));
  }

  /// Makes the next call a cold one, whose result is exactly that of `integrate`.
  void forget() { memory_.forget(); }

 private:
  // Not cleared, so that pages which no run needs are never touched.
  struct alignas(std::max_align_t) Block {
    Block() {}  // NOLINT(modernize-use-equals-default): a vector would clear that one
    std::byte bytes[1024];
  };

  Options<Real> options_;
  detail::MeshMemory<Real> memory_{};
  std::vector<Block> scratch_;
};

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
