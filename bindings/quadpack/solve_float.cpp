#include "quadpack/translation.hpp"

namespace quadrec::quadpack {

template void solve(const Problem<float>&, std::int64_t, Solution<float>&);
template void climb(const Problem<float>&, Solution<float>&);

}  // namespace quadrec::quadpack
