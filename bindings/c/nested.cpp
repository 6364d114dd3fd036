#include <tuple>

#include "c/boundary.hpp"
#include "quadrec/detail/cubature/box.hpp"

using quadrec::binding::Caller;
using quadrec::binding::serve;
using Request = quadrec::detail::Request<double>;

namespace {

struct Region {
  void* data;
  double a, b;
  quadrec_y_limit c, d;
  quadrec_z_limit g{}, h{};

  [[nodiscard]] bool is_a_box() const {
    return c.function == nullptr && d.function == nullptr && g.function == nullptr && h.function == nullptr;
  }

  template <class Limit, class... Outer>
  [[nodiscard]] double at(const Limit& limit, Outer... outer) const {
    return limit.function != nullptr ? limit.function(outer..., data) : limit.value;
  }

  template <class Depth, class Point>
  std::pair<double, double> operator()(Depth /*depth*/, const Point& p) const {
    if constexpr (Depth::value == 0) {
      return {a, b};
    } else if constexpr (Depth::value == 1) {
      return {at(c, p[0]), at(d, p[0])};
    } else {
      return {at(g, p[0], p[1]), at(h, p[0], p[1])};
    }
  }
};

template <std::size_t Dimensions, class Function>
quadrec_result integrate_over(Function f, const Region& region, const quadrec_options* options) {
  const auto compute = [&](Caller& call, const Request& request) {
    const auto at = [&](const std::array<double, Dimensions>& point) {
      return std::apply([&](auto... coordinates) { return call(f, coordinates..., region.data); }, point);
    };
    return quadrec::detail::integrate_region<double, Dimensions>(at, region, request, region.is_a_box());
  };
  return serve(f, options, compute, quadrec_default_nested_options);
}

}  // namespace

quadrec_result quadrec_integrate_2d(quadrec_function_2d f, void* data, double a, double b, quadrec_y_limit c,
                                    quadrec_y_limit d, const quadrec_options* options) {
  return integrate_over<2>(f, {data, a, b, c, d}, options);
}

quadrec_result quadrec_integrate_3d(quadrec_function_3d f, void* data, double a, double b, quadrec_y_limit c,
                                    quadrec_y_limit d, quadrec_z_limit g, quadrec_z_limit h,
                                    const quadrec_options* options) {
  return integrate_over<3>(f, {data, a, b, c, d, g, h}, options);
}
