#include <gtest/gtest.h>

#include <cmath>
#include <quadrec/detail/audit/audit.hpp>
#include <quadrec/detail/engine/layout.hpp>

#include "cpp/bench.hpp"

namespace quadrec::detail {
namespace {

TEST(Audit, FollowsAWitnessThatThePanelMissed) {
  Bench bench([](double x) { return 1 + std::exp(-1e8 * (x - 0.3) * (x - 0.3)); });
  const auto panel = bench.panel(0, 1);
  bench.work.fresh.truncate(0);
  EXPECT_FALSE(Audit<RealWork>(bench.work, panel, 0).run());
  Layout<RealWork>(bench.work, 1, 0, 1).add_witness(0.3002);
  EXPECT_TRUE(Audit<RealWork>(bench.work, panel, 1).run());
}

}  // namespace
}  // namespace quadrec::detail
