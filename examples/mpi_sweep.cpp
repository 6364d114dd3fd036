// Spreads a parameter sweep over MPI ranks, and each rank's share over its threads.
// Run it as: mpirun -n 2 example_mpi_sweep
#include <mpi.h>

#include <cmath>
#include <cstdio>
#include <quadrec/quadrec.hpp>
#include <vector>

int main(int argc, char** argv) {
  int threading = 0;
  int rank = 0;
  int ranks = 1;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
  if (threading < MPI_THREAD_FUNNELED) {
    std::puts("this MPI does not allow threads beside the one that calls it");
    return MPI_Finalize(), 1;
  }
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);

  // Tasks are dealt out in turn, since neighbouring parameters cost about the same.
  constexpr int count = 101;
  const auto parameter = [](int task) { return 0.1 + task / 10.0; };
  const auto task_of = [&](std::size_t i) { return rank + ranks * static_cast<int>(i); };
  const auto mine =
      quadrec::sweep(static_cast<std::size_t>((count - rank + ranks - 1) / ranks), [&](std::size_t i) {
        const double s = parameter(task_of(i));
        return quadrec::integrate([s](double x) { return std::pow(x, s - 1) * std::exp(-x); }, 0, INFINITY);
      });

  // Each value comes from one rank and the others add zero, so the sum is exact. A failure becomes NaN.
  std::vector<double> values(count);
  for (std::size_t i = 0; i < mine.size(); ++i)
    values[task_of(i)] = mine[i].converged() ? mine[i].value : NAN;
  MPI_Reduce(rank == 0 ? MPI_IN_PLACE : values.data(), values.data(), count, MPI_DOUBLE, MPI_SUM, 0,
             MPI_COMM_WORLD);
  for (int task = 0; task < count && rank == 0; ++task)
    std::printf("gamma(%.1f) = %.17g\n", parameter(task), values[task]);
  MPI_Finalize();
}
