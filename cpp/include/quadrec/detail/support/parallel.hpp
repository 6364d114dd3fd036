// Runs independent tasks, on OpenMP's threads if the including file is compiled with it.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace quadrec::detail {

/// Calls `task(i)` for each index, or `skipped(i)` once a task has returned false. After each task, if
/// `reporting`, it calls `report(done)` from one thread at a time; false cancels too. None may throw.
template <class Task, class Skipped, class Report>
void for_each_index(std::size_t count, Task task, Skipped skipped, bool reporting, Report report) {
  std::atomic<bool> cancelled{false};
  std::size_t done = 0;
#ifdef _OPENMP
  omp_lock_t lock;
  omp_init_lock(&lock);
  // Enough to balance tasks of uneven cost, few enough that cheap ones do not queue for the counter.
  constexpr int chunks_per_thread = 64;
  const auto chunk = std::max<std::int64_t>(
      static_cast<std::int64_t>(count) / (chunks_per_thread * omp_get_max_threads()), 1);
#pragma omp parallel for schedule(dynamic, chunk) if (count > 1)
#endif
  for (std::int64_t index = 0; index < static_cast<std::int64_t>(count);
       ++index) {  // OpenMP 2 wants it signed
    const auto i = static_cast<std::size_t>(index);
    if (cancelled.load(std::memory_order_relaxed)) {
      skipped(i);
    } else if (!task(i)) {
      cancelled = true;
    } else if (reporting) {
#ifdef _OPENMP
      omp_set_lock(&lock);
#endif
      if (!cancelled && !report(++done)) cancelled = true;
#ifdef _OPENMP
      omp_unset_lock(&lock);
#endif
    }
  }
#ifdef _OPENMP
  omp_destroy_lock(&lock);
#endif
}

}  // namespace quadrec::detail
