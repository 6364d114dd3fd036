// Many independent integrals at once.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <type_traits>
#include <vector>

#include "quadrec/detail/support/parallel.hpp"
#include "quadrec/result.hpp"

namespace quadrec {

/// Called after each task, from one thread at a time. Returning false cancels the tasks not yet begun.
using Progress = std::function<bool(std::size_t done, std::size_t total)>;

/// Runs many independent integrals. In a file compiled with OpenMP they run on several threads, and the
/// results do not depend on how many. Thread-safe.
/// @param count the number of tasks.
/// @param task takes an index below `count`, and returns a `Result`. If it throws, the rest are cancelled and
///   the exception is thrown again here.
/// @param progress is told of each task done, and may cancel the rest.
/// @return a `std::vector` of the results, in order. A cancelled task has the status `stopped`.
template <class Task>
auto sweep(std::size_t count, Task&& task, const Progress& progress = {}) {
  std::vector<std::invoke_result_t<Task&, std::size_t>> results(count);
  std::exception_ptr failure;
  [[maybe_unused]] std::atomic<bool> failed{false};
  const auto guarded = [&](auto action) {
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    try {
      return action();
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
      return false;
    }
#else
    return action();
#endif
  };
  detail::for_each_index(
      count, [&](std::size_t i) { return guarded([&] { return results[i] = task(i), true; }); },
      [&](std::size_t i) {
        results[i].error = detail::infinity<decltype(results[i].error)>;
        results[i].status = Status::stopped;
      },
      static_cast<bool>(progress),
      [&](std::size_t done) { return guarded([&] { return progress(done, count); }); });
  if (failure) std::rethrow_exception(failure);
  return results;
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
