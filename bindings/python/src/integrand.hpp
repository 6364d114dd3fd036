// A Python callable or a compiled function, as the engines sample it.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace quadrec::python {

namespace nb = nanobind;

/// The numbers of a contiguous NumPy array of float64 or complex128, which the package's own code has made.
class Numbers {
 public:
  explicit Numbers(nb::handle array);
  Numbers(const Numbers&) = delete;
  Numbers& operator=(const Numbers&) = delete;
  ~Numbers() { PyBuffer_Release(&view_); }

  [[nodiscard]] std::span<double> all() const {
    return {static_cast<double*>(view_.buf), static_cast<std::size_t>(view_.len) / sizeof(double)};
  }

 private:
  Py_buffer view_{};
};

nb::object array_of(std::span<const double> numbers);
std::vector<double> vector_of(nb::handle numbers);

/// How f takes a point.
struct Signature {
  std::size_t dimensions = 1;
  bool takes_an_array = false;  ///< or else an argument for each coordinate, the innermost first
};

/// The fields of the Python class `Compiled`.
struct Compiled {
  std::uintptr_t address, data;
  bool takes_an_array, takes_data;
};

class Integrand {
 public:
  /// `form` is the Python class `Form`: what f is taken to return.
  Integrand(nb::handle f, nb::handle args, bool vectorized, nb::handle form, Signature signature = {});

  /// Fills `width()` numbers for each of `count` points. Throws what f raises, but for the errors of
  /// arithmetic, which give NaN. The GIL must be held, unless f is compiled.
  void operator()(const double* x, double* y, std::size_t count);

  /// Puts the parameters of a family's member between the point and `args`.
  void set_parameters(std::span<const double> p);

  /// Takes the error that Python has just raised. Keeps it if C would have given a NaN, and else throws it.
  void forgive();
  /// Throws the first error that was forgiven, if there was one.
  void raise_forgiven() const;
  /// Its class and message, or None.
  [[nodiscard]] nb::object describe_forgiven() const;

  [[nodiscard]] bool is_compiled() const { return compiled_.has_value(); }
  [[nodiscard]] bool is_vectorized() const { return vectorized_; }
  [[nodiscard]] bool is_complex() const { return is_complex_; }
  [[nodiscard]] std::size_t width() const { return width_; }

 private:
  void call_compiled(const double* x, double* y, std::size_t count);
  void call_at_a_point(const double* x, double* y);
  void call_with_a_batch(const double* x, double* y, std::size_t count);
  nb::object call();
  bool store(nb::handle returned, double* y, std::size_t count);
  bool store_plain_array(nb::handle returned, double* y, std::size_t count) const;

  nb::handle f_, form_;
  Signature signature_;
  bool vectorized_, is_complex_;
  std::vector<Py_ssize_t> shape_;
  std::size_t width_;
  std::vector<PyObject*> arguments_;  ///< the point, any parameters, and `args`; none is owned
  nb::object parameters_;
  std::vector<double> parameter_values_;
  std::optional<Compiled> compiled_;
  std::vector<double> compiled_arguments_;
  std::chrono::steady_clock::time_point signals_checked_;
  std::optional<nb::python_error> forgiven_;
  std::int64_t points_ = 0;
};

}  // namespace quadrec::python
