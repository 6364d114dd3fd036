#include <gtest/gtest.h>

#include <cmath>
#include <quadrec/detail/engine/diagnosis.hpp>

#include "cpp/bench.hpp"

namespace quadrec::detail {
namespace {

Diagnosis diagnosis_of(double (*f)(double), double tolerance = 1e-10) {
  Bench bench(f, tolerance);
  const auto open = End<double, double>::open_at;
  const auto& panel = *make_panel(bench.context, open(0), open(1)).panel();
  Examined examined(panel);
  const Diagnosis diagnosis = diagnose(panel, examined, tolerance);
  EXPECT_EQ(bench.budget.used, 23);
  return diagnosis;
}

TEST(Diagnosis, NamesEachSymptomFromTheSamplesAlone) {
  const auto symptom = [](double (*f)(double)) { return diagnosis_of(f).symptom; };
  EXPECT_EQ(Bench([](double x) { return x * x; }).panel(0, 1).defect, Defect::rounding);
  EXPECT_EQ(symptom([](double x) { return 1 / (x - 0.5); }), Symptom::bad_sample);
  EXPECT_EQ(symptom([](double x) { return x < 0.001 ? 1.0 : 2.0; }), Symptom::gap);
  EXPECT_EQ(symptom([](double x) { return 1 / (x + 0.1); }), Symptom::converging);
  EXPECT_EQ(symptom([](double x) { return std::sin(60 * x); }), Symptom::waves);
  EXPECT_EQ(symptom([](double x) { return std::log(x); }), Symptom::rough_end);
  EXPECT_EQ(symptom([](double x) { return x < 0.3 ? 1.0 : 2.0; }), Symptom::rough_point);
  EXPECT_EQ(symptom([](double x) { return std::abs(x - 0.5); }), Symptom::one_half);
  EXPECT_EQ(symptom([](double x) { return x + std::sin(500 * x) / 1000; }), Symptom::spread);
}

TEST(Diagnosis, PointsAtTheNodeBesideAJump) {
  const int node = diagnosis_of([](double x) { return x < 0.3 ? 1.0 : 2.0; }).node;
  EXPECT_NEAR(rules<double>.position[node], 0.3, 0.07);
}

}  // namespace
}  // namespace quadrec::detail
