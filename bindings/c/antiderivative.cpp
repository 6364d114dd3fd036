#include <cstdlib>
#include <new>

#include "c/boundary.hpp"
#include "quadrec/detail/antiderivative/cumulative.hpp"

using namespace quadrec;

/// The table's two arrays follow it in the same block, so that Fortran can keep a copy in an array of its
/// own.
struct quadrec_antiderivative_handle {
  using Table = detail::Antiderivative<double, double>;
  using Stretch = detail::RunningIntegral<double, double>::Stretch;

  quadrec_result result;
  Table table;

  static std::size_t bytes_for(const Table& made) {
    return sizeof(quadrec_antiderivative_handle) + made.table.stretches.size_bytes() +
           made.table.terms.size_bytes();
  }

  static Table table_of(const quadrec_antiderivative_handle* handle) {
    if (handle == nullptr) return {};
    Table here = handle->table;
    const auto* stretches = reinterpret_cast<const Stretch*>(handle + 1);
    const std::size_t count = here.table.stretches.size();
    here.table = {{stretches, count},
                  {reinterpret_cast<const double*>(stretches + count), here.table.terms.size()}};
    return here;
  }
};

using Handle = quadrec_antiderivative_handle;

Handle* quadrec_antiderivative(quadrec_function f, void* data, double a, double b,
                               const quadrec_options* options) {
  detail::AntiderivativeMaker<double, double> maker;
  const quadrec_result result =
      binding::serve(f, options, [&](binding::Caller& call, const detail::Request<double>& request) {
        binding::Points points{call, f, data};
        maker.build({points, request.budget}, a, b, request);
        return maker.result().whole;
      });
  const Handle::Table& made = maker.result();
  void* block = std::malloc(Handle::bytes_for(made));
  if (block == nullptr) return nullptr;
  auto* handle = new (block) Handle{result, made};
  auto* terms = std::copy(made.table.stretches.begin(), made.table.stretches.end(),
                          reinterpret_cast<Handle::Stretch*>(handle + 1));
  std::copy(made.table.terms.begin(), made.table.terms.end(), reinterpret_cast<double*>(terms));
  return handle;
}

void quadrec_antiderivative_free(Handle* handle) { std::free(handle); }

size_t quadrec_antiderivative_bytes(const Handle* handle) {
  return handle != nullptr ? Handle::bytes_for(handle->table) : 0;
}

quadrec_result quadrec_antiderivative_result(const Handle* handle) {
  return handle != nullptr ? handle->result : binding::refused(Status::out_of_memory);
}

double quadrec_antiderivative_at(const Handle* handle, double x) {
  const binding::QuietFloatingPoint quiet;
  return Handle::table_of(handle).at(x);
}

double quadrec_antiderivative_between(const Handle* handle, double from, double to) {
  const binding::QuietFloatingPoint quiet;
  const Handle::Table table = Handle::table_of(handle);
  return table.at(to) - table.at(from);
}

double quadrec_antiderivative_inverse(const Handle* handle, double y) {
  const binding::QuietFloatingPoint quiet;
  return Handle::table_of(handle).inverse(y);
}

int quadrec_cumulative(quadrec_function f, void* data, double a, const double* points, size_t count,
                       const quadrec_options* options, quadrec_result* results) {
  const auto compute = [&](binding::Caller& call, const detail::Request<double>& request, auto answers) {
    binding::Points batch{call, f, data};
    const detail::Sampler<double, double> sampler(batch, request.budget);
    detail::Cumulative<double, double>(sampler, a, {points, count}, request, answers).run();
  };
  return binding::serve_many<Result<double>>(f, points, count, options, results, compute,
                                             binding::with_value);
}
