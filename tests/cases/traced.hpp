// `integrate`, with a record of every step that the engine takes.
#pragma once

#include <functional>
#include <quadrec/integrate.hpp>
#include <vector>

namespace cases {

struct Trace {
  quadrec::Result<double> result;
  std::vector<quadrec::detail::TracedStep<double>> steps;
};

inline Trace traced(const std::function<double(double)>& f, double a, double b,
                    const quadrec::Options<double>& options = {}) {
  namespace detail = quadrec::detail;
  Trace trace;
  const auto keep = [&trace](const detail::TracedStep<double>& step) { trace.steps.push_back(step); };
  const detail::Tracer<double> tracer(keep);
  detail::PointByPoint<double, double, decltype(f)> batch{f};
  trace.result = detail::with_request(options, [&](detail::Request<double> request) {
    request.trace = &tracer;
    return detail::integrate_points<double, double>(batch, a, b, request);
  });
  return trace;
}

}  // namespace cases
