// Integrals in several dimensions.
#ifdef QUADREC_PYTHON

#include <algorithm>

#include "job.hpp"
#include "quadrec/detail/cubature/box.hpp"
#include "quadrec/detail/cubature/log_box.hpp"

namespace quadrec::python {
namespace {

using Range = detail::Range<double>;

nb::tuple integrate_box(const nb::tuple& task, nb::handle form, nb::handle low, nb::handle high) {
  const Numbers from(low), to(high);
  Job job(task, form, {from.all().size(), true});
  const auto fill = [&](const double* x, double* y, std::size_t count) { job.f(x, y, count); };
  std::vector<double> values(job.f.width()), errors(values.size(), detail::infinity<double>);
  Result<double> result;
  job.run([&](const Request& request) {
    result = detail::integrate_box<double>(
        {from.all().size(), values.size(), fill, {}, job.f.is_vectorized()}, from.all(), to.all(), request,
        {values, errors.data()}, detail::Advice::none);
  });
  return nb::make_tuple(job.answer(result), array_of(values), array_of(errors));
}

nb::tuple integrate_box_log(const nb::tuple& task, nb::handle form, nb::handle low, nb::handle high) {
  const Numbers from(low), to(high);
  Job job(task, form, {from.all().size(), true});
  const auto fill = [&](const double* x, double* y, std::size_t count) { job.f(x, y, count); };
  const detail::Field<double> field{from.all().size(), 1, fill, {}, job.f.is_vectorized()};
  Result<double> result;
  job.run([&](const Request& request) {
    result = detail::LogBox<double>(field, from.all(), to.all(), request).run();
  });
  return job.answer(result);
}

/// For each variable, outermost first, a pair of numbers or a function that gives one. The function takes
/// the variables outside its own, the innermost first.
class Limits {
 public:
  Limits(const nb::list& ranges, Integrand& f) : f_(f) {
    for (const nb::handle range : ranges) {
      const bool varies = PyCallable_Check(range.ptr()) != 0;
      levels_.push_back({varies ? range : nb::handle(), varies ? Range{} : pair_in(range), {}});
    }
  }

  Range operator()(std::size_t depth, const double* x) {
    Level& level = levels_[depth];
    // Most points come in lines, along which the outer variables stay the same.
    if (!level.function.is_valid() || std::equal(x, x + depth, level.last_at.begin(), level.last_at.end()))
      return level.range;
    const nb::gil_scoped_acquire gil;
    nb::list outer;
    for (std::size_t k = depth; k-- > 0;) outer.append(x[k]);
    const nb::object pair = nb::steal(PyObject_CallObject(level.function.ptr(), nb::tuple(outer).ptr()));
    if (!pair.is_valid()) f_.forgive();
    level.range =
        pair.is_valid() ? pair_in(pair) : Range{detail::not_a_number<double>, detail::not_a_number<double>};
    level.last_at.assign(x, x + depth);
    return level.range;
  }

  [[nodiscard]] bool are_constant() const {
    return std::none_of(levels_.begin(), levels_.end(),
                        [](const Level& level) { return level.function.is_valid(); });
  }

 private:
  struct Level {
    nb::handle function;
    Range range;
    std::vector<double> last_at;
  };

  static Range pair_in(nb::handle pair) { return {nb::cast<double>(pair[0]), nb::cast<double>(pair[1])}; }

  Integrand& f_;
  std::vector<Level> levels_;
};

template <std::size_t Dimensions>
Result<double> integrate_nested(Integrand& f, Limits& limits, const Request& request) {
  using Point = std::array<double, Dimensions>;
  const auto at = [&f](const Point& x) {
    double y = 0;
    f(x.data(), &y, 1);
    return y;
  };
  const auto range = [&limits](std::size_t depth, const Point& x) {
    const Range ends = limits(depth, x.data());
    return std::pair{ends[0], ends[1]};
  };
  return detail::integrate_region<double, Dimensions, double>(at, range, request, limits.are_constant());
}

/// A real f of 2 to `most_dimensions` arguments, of which the outermost has fixed limits.
nb::tuple integrate_region(const nb::tuple& task, nb::handle form, const nb::list& ranges) {
  const std::size_t dimensions = ranges.size();
  Job job(task, form, {dimensions});
  Limits limits(ranges, job.f);
  const auto fill = [&](const double* x, double* y, std::size_t count) { job.f(x, y, count); };
  const auto range = [&](std::size_t depth, const double* x) { return limits(depth, x); };
  Result<double> result;
  job.run([&](const Request& request) {
    // Nesting is compiled for each depth, and as in `integrate_box` is too dear beyond four.
    if (dimensions == 2) {
      result = integrate_nested<2>(job.f, limits, request);
    } else if (dimensions == 3) {
      result = integrate_nested<3>(job.f, limits, request);
    } else if (dimensions == 4) {
      result = integrate_nested<4>(job.f, limits, request);
    } else {
      double value = 0;
      result = detail::integrate_field<double>({dimensions, 1, fill, range, false, limits.are_constant()},
                                               request, {}, {{&value, 1}});
      result.value = value;
    }
  });
  // The status of a limit that is NaN.
  if (result.status == Status::invalid_argument) job.f.raise_forgiven();
  return job.answer(result);
}

}  // namespace

void bind_regions(nb::module_& module) {
  module.attr("most_dimensions") = detail::most_dimensions;
  module.def("integrate_box", integrate_box);
  module.def("integrate_box_log", integrate_box_log);
  module.def("integrate_region", integrate_region);
}

}  // namespace quadrec::python

#endif
