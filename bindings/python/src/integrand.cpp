// fpm compiles every file in bindings, and has no Python.
#ifdef QUADREC_PYTHON

#include "integrand.hpp"

#include <algorithm>
#include <limits>
#include <string_view>

namespace quadrec::python {
namespace {

// The module has imported NumPy, so no thread can wait for the GIL inside these initialisers.
nb::handle from_numpy(const char* name) { return nb::getattr(nb::module_::import_("numpy"), name).release(); }

nb::handle numpy_empty() {
  static const nb::handle function = from_numpy("empty");
  return function;
}

nb::handle numpy_ndarray() {
  static const nb::handle type = from_numpy("ndarray");
  return type;
}

void check_signals() {
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

// `math` has no class for these. It has the first message up to Python 3.13, and the others too from 3.14.
bool is_a_domain_error(const nb::python_error& error) {
  if (!error.type().is(nb::handle(PyExc_ValueError))) return false;
  const nb::str text(error.value());
  const std::string_view message = text.c_str();
  return message == "math domain error" || message.starts_with("expected a positive input") ||
         message.starts_with("expected a nonnegative input") ||
         message.starts_with("expected a finite input");
}

template <class... Arguments>
double call_address(const Compiled& f, Arguments... arguments) {
  // NOLINTBEGIN(performance-no-int-to-ptr): Python hands addresses over as integers
  if (!f.takes_data) return reinterpret_cast<double (*)(Arguments...)>(f.address)(arguments...);
  return reinterpret_cast<double (*)(Arguments..., void*)>(f.address)(arguments...,
                                                                      reinterpret_cast<void*>(f.data));
  // NOLINTEND(performance-no-int-to-ptr)
}

}  // namespace

Numbers::Numbers(nb::handle array) {
  if (PyObject_GetBuffer(array.ptr(), &view_, PyBUF_SIMPLE) != 0) throw nb::python_error();
}

nb::object array_of(std::span<const double> numbers) {
  nb::object array = numpy_empty()(numbers.size());
  std::copy(numbers.begin(), numbers.end(), Numbers(array).all().begin());
  return array;
}

std::vector<double> vector_of(nb::handle numbers) {
  std::vector<double> all(nb::len(numbers));
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = nb::cast<double>(numbers[i]);
  return all;
}

Integrand::Integrand(nb::handle f, nb::handle args, bool vectorized, nb::handle form, Signature signature)
    : f_(f),
      form_(form),
      signature_(signature),
      vectorized_(vectorized),
      is_complex_(nb::cast<bool>(nb::borrow<nb::tuple>(form)[1])),
      width_(is_complex_ ? 2 : 1) {
  for (const nb::handle length : nb::borrow<nb::tuple>(nb::borrow<nb::tuple>(form)[0]))
    width_ *= shape_.emplace_back(nb::cast<Py_ssize_t>(length));
  if (PyCallable_Check(f.ptr()) != 0) {
    arguments_.resize(signature.takes_an_array ? 1 : signature.dimensions);
    for (const nb::handle argument : nb::borrow<nb::tuple>(args)) arguments_.push_back(argument.ptr());
    return;
  }
  compiled_ = {nb::cast<std::uintptr_t>(f[0]), nb::cast<std::uintptr_t>(f[1]), nb::cast<bool>(f[2]),
               nb::cast<bool>(f[3])};
  compiled_arguments_ = vector_of(args);
  compiled_arguments_.insert(compiled_arguments_.begin(), signature.dimensions, 0.0);
  signals_checked_ = std::chrono::steady_clock::now();
}

void Integrand::operator()(const double* x, double* y, std::size_t count) {
  if (compiled_) return call_compiled(x, y, count);
  if (vectorized_) {
    if (count > 0) call_with_a_batch(x, y, count);
  } else {
    for (std::size_t i = 0; i < count; ++i) call_at_a_point(x + i * signature_.dimensions, y + i * width_);
  }
  // A builtin such as math.sin never enters the interpreter's loop, which would notice Ctrl-C.
  check_signals();
}

void Integrand::set_parameters(std::span<const double> p) {
  if (std::equal(p.begin(), p.end(), parameter_values_.begin(), parameter_values_.end())) return;
  const bool is_first = parameter_values_.empty();
  parameter_values_.assign(p.begin(), p.end());
  if (compiled_) {
    if (is_first) compiled_arguments_.insert(compiled_arguments_.begin() + 1, p.size(), 0.0);
    std::copy(p.begin(), p.end(), compiled_arguments_.begin() + 1);
    return;
  }
  if (is_first) arguments_.insert(arguments_.begin() + 1, nullptr);
  parameters_ = array_of(p);
  parameters_.attr("setflags")(false);  // read-only, since it serves many calls
  arguments_[1] = parameters_.ptr();
}

void Integrand::forgive() {
  nb::python_error error;
  if (!error.matches(PyExc_OverflowError) && !error.matches(PyExc_ZeroDivisionError) &&
      !is_a_domain_error(error)) {
    throw std::move(error);
  }
  if (!forgiven_) forgiven_.emplace(std::move(error));
}

void Integrand::raise_forgiven() const {
  if (forgiven_) throw nb::python_error(*forgiven_);
}

nb::object Integrand::describe_forgiven() const {
  if (!forgiven_) return nb::none();
  return nb::str("{}: {}").format(forgiven_->type().attr("__name__"), nb::str(forgiven_->value()));
}

void Integrand::call_compiled(const double* x, double* y, std::size_t count) {
  const std::size_t dimensions = signature_.dimensions;
  double* all = compiled_arguments_.data();
  for (std::size_t i = 0; i < count; ++i, x += dimensions) {
    if (signature_.takes_an_array) {
      std::copy_n(x, dimensions, all);
    } else {
      std::reverse_copy(x, x + dimensions, all);
    }
    y[i] = compiled_->takes_an_array
               ? call_address(*compiled_, static_cast<int>(compiled_arguments_.size()), all)
               : call_address(*compiled_, *all);
  }
  // Soon enough for a person, and ten times the 5 ms that it may take to get the GIL from a busy thread.
  constexpr std::chrono::milliseconds between_checks{50};
  if (std::chrono::steady_clock::now() - signals_checked_ < between_checks) return;
  const nb::gil_scoped_acquire gil;
  check_signals();
  signals_checked_ = std::chrono::steady_clock::now();
}

void Integrand::call_at_a_point(const double* x, double* y) {
  const std::size_t dimensions = signature_.dimensions;
  nb::object point;
  if (signature_.takes_an_array || dimensions == 1) {
    point = signature_.takes_an_array ? array_of({x, dimensions}) : nb::float_(*x);
    arguments_[0] = point.ptr();
  } else {
    point = nb::steal(PyTuple_New(static_cast<Py_ssize_t>(dimensions)));
    if (!point.is_valid()) throw nb::python_error();
    for (std::size_t k = 0; k < dimensions; ++k) {
      arguments_[k] = nb::float_(x[dimensions - 1 - k]).release().ptr();
      PyTuple_SetItem(point.ptr(), static_cast<Py_ssize_t>(k), arguments_[k]);
    }
  }
  ++points_;
  const nb::object returned = call();
  if (!returned.is_valid()) {
    std::fill_n(y, width_, std::numeric_limits<double>::quiet_NaN());
  } else if (width_ == 1 && PyFloat_Check(returned.ptr())) {
    *y = PyFloat_AS_DOUBLE(returned.ptr());
  } else if (width_ == 1 && PyLong_Check(returned.ptr())) {
    *y = PyLong_AsDouble(returned.ptr());
    if (*y == -1 && PyErr_Occurred() != nullptr) throw nb::python_error();
  } else if (is_complex_ && width_ == 2 && PyComplex_Check(returned.ptr())) {
    y[0] = PyComplex_RealAsDouble(returned.ptr());
    y[1] = PyComplex_ImagAsDouble(returned.ptr());
  } else {
    store(returned, y, 1);
  }
}

void Integrand::call_with_a_batch(const double* x, double* y, std::size_t count) {
  const std::size_t dimensions = signature_.dimensions;
  const nb::object points =
      signature_.takes_an_array ? numpy_empty()(nb::make_tuple(dimensions, count)) : numpy_empty()(count);
  {
    const Numbers rows(points);
    for (std::size_t k = 0; k < dimensions; ++k) {
      for (std::size_t i = 0; i < count; ++i) rows.all()[k * count + i] = x[i * dimensions + k];
    }
  }
  arguments_[0] = points.ptr();
  points_ += static_cast<std::int64_t>(count);
  const nb::object returned = call();
  if (returned.is_valid() && store(returned, y, count)) return;
  if (count == 1) return (void)std::fill_n(y, width_, std::numeric_limits<double>::quiet_NaN());
  // One point may have overflowed. Or f gave one number, which may be a constant or a sum over the batch.
  points_ -= static_cast<std::int64_t>(count);
  for (std::size_t i = 0; i < count; ++i) call_with_a_batch(x + i * dimensions, y + i * width_, 1);
}

// Null if f has raised an error that is forgiven.
nb::object Integrand::call() {
  nb::object returned =
      nb::steal(PyObject_Vectorcall(f_.ptr(), arguments_.data(), arguments_.size(), nullptr));
  if (!returned.is_valid()) forgive();
  return returned;
}

// False if f has given one number for several points.
bool Integrand::store(nb::handle returned, double* y, std::size_t count) {
  if (store_plain_array(returned, y, count)) return true;
  const nb::object rows = form_.attr("rows")(returned, vectorized_ ? nb::cast(count) : nb::none(), points_);
  if (rows.is_none()) return false;
  std::copy_n(Numbers(rows).all().begin(), count * width_, y);
  return true;
}

// A short cut past `Form.rows`, for an array that is laid out as y is.
bool Integrand::store_plain_array(nb::handle returned, double* y, std::size_t count) const {
  if (!returned.type().is(numpy_ndarray()) || (vectorized_ && !shape_.empty() && count > 1)) return false;
  Py_buffer view;
  if (PyObject_GetBuffer(returned.ptr(), &view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) != 0)
    return PyErr_Clear(), false;
  const bool fits = std::string_view(view.format) == (is_complex_ ? "Zd" : "d") &&
                    static_cast<std::size_t>(view.ndim) == shape_.size() + (vectorized_ ? 1 : 0) &&
                    std::equal(shape_.begin(), shape_.end(), view.shape) &&
                    static_cast<std::size_t>(view.len) == count * width_ * sizeof(double);
  if (fits) std::copy_n(static_cast<const char*>(view.buf), view.len, reinterpret_cast<char*>(y));
  PyBuffer_Release(&view);
  return fits;
}

}  // namespace quadrec::python

#endif
