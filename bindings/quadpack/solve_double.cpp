#include "quadpack/translation.hpp"

namespace quadrec::quadpack {

template void solve(const Problem<double>&, std::int64_t, Solution<double>&);
template void climb(const Problem<double>&, Solution<double>&);

}  // namespace quadrec::quadpack
