#include "c/boundary.hpp"
#include "quadrec/detail/engine/front_end.hpp"

using namespace quadrec;
using Request = detail::Request<double>;

namespace {

/// `more` are further break points.
template <class Real, class Function>
Result<double> integrate_in(Function f, Real a, Real b, std::span<const Real> more, const Request& given,
                            Real& value) {
  detail::SmallVector<Real, 16> points;
  if (!points.make_room(given.break_points.size() + more.size()))
    return detail::refusal<double, double>(Status::out_of_memory);
  for (const double x : given.break_points) *points.extend(1) = static_cast<Real>(x);
  for (const Real x : more) *points.extend(1) = x;
  detail::PointByPoint<Real, Real, Function> batch{f};
  detail::Request<Real> request = given.in_precision<Real>({points.begin(), points.size()});
  const auto tell = [&given](Real so_far, Real error) {
    return (*given.progress)(static_cast<double>(so_far), static_cast<double>(error));
  };
  const detail::Reporter<Real> reporter(tell);
  if (given.progress != nullptr) request.progress = &reporter;
  const auto r = detail::integrate_points<Real, Real>(batch, a, b, request);
  value = r.value;
  return {static_cast<double>(r.value), static_cast<double>(r.error), r.evaluations, r.status,
          static_cast<double>(r.where)};
}

}  // namespace

quadrec_result quadrec_integrate_float(quadrec_float_function f, void* data, float a, float b,
                                       const quadrec_options* options) {
  const auto compute = [&](binding::Caller& call, const Request& request) {
    float value = 0;
    return integrate_in<float>([&](float x) { return static_cast<float>(call(f, x, data)); }, a, b, {},
                               request, value);
  };
  return binding::serve(f, options, compute, quadrec_default_float_options);
}

#if defined(QUADREC_FLOAT128) || LDBL_MANT_DIG == 113
quadrec_result quadrec_integrate_quad(quadrec_quad_function f, void* data, const quadrec_quad* points,
                                      size_t count, const quadrec_options* options, quadrec_quad* value) {
  if (value != nullptr) *value = detail::not_a_number<quadrec_quad>;
  if (points == nullptr || count < 2 || !binding::is_a_count_of<quadrec_quad>(count) || value == nullptr)
    return binding::refused(Status::invalid_argument);
  const auto compute = [&](binding::Caller& call, const Request& request) {
    const auto at = [&](quadrec_quad x) {
      quadrec_quad y = detail::not_a_number<quadrec_quad>;
      if (call.stopped()) return y;
      f(&x, &y, data);
      call.record(1);
      return y;
    };
    return integrate_in<quadrec_quad>(at, points[0], points[1], {points + 2, count - 2}, request, *value);
  };
  return binding::serve(f, options, compute, quadrec_default_quad_options);
}
#else
quadrec_result quadrec_integrate_quad(quadrec_quad_function /*f*/, void* /*data*/,
                                      const quadrec_quad* /*points*/, size_t /*count*/,
                                      const quadrec_options* /*options*/, quadrec_quad* /*value*/) {
  return binding::refused(Status::invalid_argument);
}
#endif
