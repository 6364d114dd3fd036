// The C interface as C++ sees it.
#include <gtest/gtest.h>
#include <quadrec/quadrec.h>

#include <cmath>
#include <quadrec/status.hpp>
#include <stdexcept>
#include <utility>

namespace {

using quadrec::Status;

TEST(Boundary, AnExceptionBecomesAStatus) {
  const quadrec_function throws = [](double x, void* calls) {
    return --*static_cast<int*>(calls) > 0 ? std::sin(1e6 * x) : throw std::bad_alloc();
  };
  int calls = 50'000;
  EXPECT_EQ(quadrec_integrate(throws, &calls, 0, 1, nullptr).status, QUADREC_EXCEPTION);
  EXPECT_EQ(quadrec_recursive(throws, &calls, 0, 1, nullptr).status, QUADREC_EXCEPTION);
  quadrec_rule_handle* rule = quadrec_gauss_rule(throws, &calls, 0, 1, 5, nullptr);
  EXPECT_EQ(quadrec_rule_result(rule).status, QUADREC_EXCEPTION);
  quadrec_rule_free(rule);
  quadrec_result result;
  const quadrec_task task = [](size_t, void*) -> quadrec_result { throw std::runtime_error("task"); };
  EXPECT_EQ(quadrec_sweep(task, nullptr, 1, nullptr, &result), QUADREC_EXCEPTION);
}

TEST(Boundary, StatusesHaveTheSameNumbersAsInCpp) {
  const std::pair<int, Status> statuses[] = {{QUADREC_CONVERGED, Status::converged},
                                             {QUADREC_BUDGET_SPENT, Status::budget_spent},
                                             {QUADREC_ROUND_OFF, Status::round_off},
                                             {QUADREC_DIVERGENT, Status::divergent},
                                             {QUADREC_NON_FINITE, Status::non_finite},
                                             {QUADREC_ONLY_ZEROS, Status::only_zeros},
                                             {QUADREC_INVALID_ARGUMENT, Status::invalid_argument},
                                             {QUADREC_DEPTH_LIMIT, Status::depth_limit},
                                             {QUADREC_STOPPED, Status::stopped},
                                             {QUADREC_OUT_OF_MEMORY, Status::out_of_memory},
                                             {QUADREC_POLE_ON_LIMIT, Status::pole_on_limit},
                                             {QUADREC_JUMP_AT_POLE, Status::jump_at_pole},
                                             {QUADREC_LENGTH_MISMATCH, Status::length_mismatch},
                                             {QUADREC_REPEATED_ABSCISSA, Status::repeated_abscissa},
                                             {QUADREC_UNORDERED_ABSCISSAE, Status::unordered_abscissae},
                                             {QUADREC_NON_FINITE_DATA, Status::non_finite_data},
                                             {QUADREC_EXCEPTION, Status::exception},
                                             {QUADREC_TOO_MANY_DIMENSIONS, Status::too_many_dimensions},
                                             {QUADREC_NO_SMALL_RULE, Status::no_small_rule},
                                             {QUADREC_NEGATIVE_WEIGHT, Status::negative_weight},
                                             {QUADREC_TOO_FEW_MOMENTS, Status::too_few_moments}};
  for (const auto& [number, status] : statuses) EXPECT_EQ(number, static_cast<int>(status));
}

}  // namespace
