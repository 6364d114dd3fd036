// Boxes, simplices and the sphere, whose dimension and size are known only at run time.
#include "c/boundary.hpp"
#include "quadrec/detail/cubature/log_box.hpp"
#include "quadrec/detail/cubature/simplex.hpp"
#include "quadrec/detail/cubature/sphere.hpp"

using namespace quadrec;

namespace {

/// `fill(x, y)` gives the components at one point.
template <class Fill>
auto point_by_point(binding::Caller& call, size_t dimensions, size_t size, Fill fill) {
  return [=, &call](const double* x, double* y, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      if (call.stopped()) return (void)std::fill(y + i * size, y + count * size, 0.0);
      fill(x + i * dimensions, y + i * size);
      call.record(1);
    }
  };
}

/// Runs `compute(call, request, components)` for one component.
template <class Function, class Compute>
quadrec_result serve_field(Function f, const quadrec_options* options, Compute compute) {
  const auto with_value = [&](binding::Caller& call, const detail::Request<double>& request) {
    double value = 0;
    Result<double> result = compute(call, request, detail::Components<double>{{&value, 1}});
    result.value = value;
    return result;
  };
  return binding::serve(f, options, with_value, quadrec_default_nested_options);
}

struct Box {
  size_t dimensions;
  const double *low, *high;

  template <class Function>
  [[nodiscard]] Function unless_null(Function f) const {
    return low != nullptr && high != nullptr ? f : nullptr;
  }

  template <class Fill>
  [[nodiscard]] Result<double> integrate(const Fill& fill, const detail::Request<double>& request,
                                         const detail::Components<double>& out, bool batched = false) const {
    const size_t seen = std::min(dimensions, detail::most_dimensions + 1);
    return detail::integrate_box<double>({seen, out.values.size(), fill, {}, batched}, {low, seen},
                                         {high, seen}, request, {out.values, out.errors},
                                         detail::Advice::none);
  }
};

}  // namespace

quadrec_result quadrec_integrate_box(quadrec_function_nd f, void* data, size_t dimensions, const double* low,
                                     const double* high, const quadrec_options* options) {
  const Box box{dimensions, low, high};
  return serve_field(
      box.unless_null(f), options, [&](binding::Caller& call, const auto& request, const auto& out) {
        return box.integrate(point_by_point(call, dimensions, 1,
                                            [=](const double* x, double* y) { *y = f(x, dimensions, data); }),
                             request, out);
      });
}

quadrec_result quadrec_integrate_box_log(quadrec_function_nd log_f, void* data, size_t dimensions,
                                         const double* low, const double* high,
                                         const quadrec_options* options) {
  const auto compute = [&](binding::Caller& call, const detail::Request<double>& request) {
    const size_t seen = std::min(dimensions, detail::most_dimensions + 1);
    const auto fill = point_by_point(call, dimensions, 1,
                                     [=](const double* x, double* y) { *y = log_f(x, dimensions, data); });
    const detail::Field<double> field{seen, 1, fill, {}};
    return detail::LogBox<double>(field, {low, seen}, {high, seen}, request).run();
  };
  return binding::serve(Box{dimensions, low, high}.unless_null(log_f), options, compute,
                        quadrec_default_nested_options);
}

quadrec_result quadrec_integrate_box_batch(quadrec_batch_function_nd f, void* data, size_t dimensions,
                                           const double* low, const double* high,
                                           const quadrec_options* options) {
  const Box box{dimensions, low, high};
  return serve_field(box.unless_null(f), options,
                     [&](binding::Caller& call, const auto& request, const auto& out) {
                       const auto fill = [&](const double* x, double* y, std::size_t count) {
                         f(x, dimensions, y, count, data);
                         call.record(static_cast<int>(count));
                       };
                       return box.integrate(fill, request, out, true);
                     });
}

quadrec_result quadrec_integrate_box_vector(quadrec_vector_function_nd f, void* data, size_t size,
                                            size_t dimensions, const double* low, const double* high,
                                            const quadrec_options* options, double* values) {
  const Box box{dimensions, low, high};
  const auto compute = [&](binding::Caller& call, const auto& request, const auto& out) {
    return box.integrate(point_by_point(call, dimensions, size,
                                        [=](const double* x, double* y) { f(x, dimensions, y, size, data); }),
                         request, out);
  };
  const bool has_its_norm = binding::more_of(options).norm == QUADREC_NORM_EUCLIDEAN;
  return binding::serve_vector(box.unless_null(has_its_norm ? f : nullptr), size, 1, options, values, compute,
                               quadrec_default_nested_options);
}

quadrec_complex_result quadrec_integrate_box_complex(quadrec_vector_function_nd f, void* data,
                                                     size_t dimensions, const double* low, const double* high,
                                                     const quadrec_options* options) {
  const Box box{dimensions, low, high};
  const auto compute = [&](binding::Caller& call, const detail::Request<double>& request) {
    detail::ComplexValue z{};
    const Result<double> rest =
        box.integrate(point_by_point(call, dimensions, 2,
                                     [=](const double* x, double* y) { f(x, dimensions, y, 2, data); }),
                      request, {z.parts});
    return Result<detail::ComplexValue, double>{z, rest.error, rest.evaluations, rest.status, rest.where};
  };
  return binding::serve_complex(box.unless_null(f), options, compute, quadrec_default_nested_options);
}

quadrec_result quadrec_integrate_simplex(quadrec_function_nd f, void* data, size_t dimensions,
                                         const double* vertices, size_t count,
                                         const quadrec_options* options) {
  const bool sound = vertices != nullptr &&
                     binding::is_a_count_of<double[detail::most_at_once]>(dimensions) &&
                     count <= dimensions + 1 && count <= PTRDIFF_MAX / sizeof(double) / (dimensions + 1);
  return serve_field(
      sound ? f : nullptr, options, [&](binding::Caller& call, const auto& request, const auto& out) {
        const auto fill = point_by_point(call, dimensions, 1,
                                         [=](const double* x, double* y) { *y = f(x, dimensions, data); });
        const detail::Field<double> field{dimensions, 1, fill, {}};
        return detail::Simplex<double>(field, {vertices, count * dimensions}, request).run(out);
      });
}

quadrec_result quadrec_integrate_sphere(quadrec_function_3d f, void* data, const quadrec_options* options) {
  return serve_field(f, options, [&](binding::Caller& call, const auto& request, const auto& out) {
    const auto fill =
        point_by_point(call, 3, 1, [=](const double* x, double* y) { *y = f(x[0], x[1], x[2], data); });
    return detail::integrate_sphere<double>({3, 1, fill, {}}, request, out);
  });
}
