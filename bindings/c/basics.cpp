#include "linkage.hpp"
#include "quadrec/options.hpp"
#include "quadrec/quadrec.h"
#include "quadrec/status.hpp"
#include "quadrec/version.hpp"

const char* quadrec_status_message(int status) {
  return quadrec::message(static_cast<quadrec::Status>(status));
}

const char* quadrec_version() { return quadrec::version; }

// Binaries built before the header had its own default call this one, and have room for just these fields.
struct FirstMoreOptions {
  std::size_t size;
  int norm;
  double* errors;
  quadrec_monitor progress;
  void* progress_data;
};

extern "C" [[gnu::visibility("default")]] FirstMoreOptions quadrec_default_more_options() {
  return {sizeof(FirstMoreOptions), QUADREC_NORM_EUCLIDEAN, nullptr, nullptr, nullptr};
}

quadrec_options quadrec_default_options() {
  quadrec_options options{};
  options.rel_tol = quadrec::detail::default_tolerance<double>;
  options.max_evaluations = quadrec::detail::default_budget;
  options.explore = 1;
  options.edition = 1;
  return options;
}

quadrec_options quadrec_default_float_options() {
  quadrec_options options = quadrec_default_options();
  options.rel_tol = quadrec::detail::default_tolerance<float>;
  return options;
}

quadrec_options quadrec_default_quad_options() {
  quadrec_options options = quadrec_default_options();
  options.rel_tol = quadrec::detail::quad_tolerance;
  return options;
}

quadrec_options quadrec_default_nested_options() {
  quadrec_options options = quadrec_default_options();
  options.max_evaluations = quadrec::detail::default_nested_budget;
  return options;
}
