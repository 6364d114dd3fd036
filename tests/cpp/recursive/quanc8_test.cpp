#include <gtest/gtest.h>

#include <cmath>
#include <quadrec/quanc8.hpp>
#include <thread>

namespace {

struct Recorded {
  const char* name;
  double (*f)(double);
  double a, b, abs_tol, rel_tol, value, error;
  int evaluations;
  double flag;
};

// Outputs of the original routine (STELLOPT's copy) in double precision, built without fused
// multiply-add, with glibc's mathematical functions.
// clang-format off
const Recorded recorded[] = {
    {"pow_n1", [](double x) { return pow(x,1.0/1-1.0); }, 1e-10, 1, 0, 1e-14, 0.99999999989999988, 0, 33, 0},
    {"pow_n2", [](double x) { return pow(x,1.0/2-1.0); }, 1e-10, 1, 0, 1e-14, 1.9999800012690527, 2.3067646461132983e-11, 2033, 14},
    {"pow_n3", [](double x) { return pow(x,1.0/3-1.0); }, 1e-10, 1, 0, 1e-14, 2.998607621103639, 1.6788708819389101e-09, 2513, 22},
    {"pow_n5", [](double x) { return pow(x,1.0/5-1.0); }, 1e-10, 1, 0, 1e-14, 4.9500029694860723, 4.8812254303231994e-08, 4049, 140.99996948242188},
    {"pow_n6", [](double x) { return pow(x,1.0/6-1.0); }, 1e-10, 1, 0, 1e-14, 5.8707408446557139, 1.1254294939312054e-07, 4033, 128.9998779296875},
    {"pow_n7", [](double x) { return pow(x,1.0/7-1.0); }, 1e-10, 1, 0, 1e-14, 6.739081104552219, 2.0417316317547356e-07, 4065, 156.99999618530273},
    {"pow_n8", [](double x) { return pow(x,1.0/8-1.0); }, 1e-10, 1, 0, 1e-14, 7.5501468409465895, 3.1890876163109682e-07, 4097, 172.99999934434891},
    {"pow_n10", [](double x) { return pow(x,1.0/10-1.0); }, 1e-10, 1, 0, 1e-14, 9.000037430346989, 5.9480202034669284e-07, 4097, 194.99999952316284},
    {"pow_n11", [](double x) { return pow(x,1.0/11-1.0); }, 1e-10, 1, 0, 1e-14, 9.6439156696708768, 7.459319043435314e-07, 4129, 206.99999966844916},
    {"pow_n12", [](double x) { return pow(x,1.0/12-1.0); }, 1e-10, 1, 0, 1e-14, 10.238697875607208, 9.0071684188340212e-07, 4129, 202.99999958276749},
    {"pow_n13", [](double x) { return pow(x,1.0/13-1.0); }, 1e-10, 1, 0, 1e-14, 10.788436430000646, 1.0564441960666388e-06, 4129, 197.99999962374568},
    {"pow_n15", [](double x) { return pow(x,1.0/15-1.0); }, 1e-10, 1, 0, 1e-14, 11.768434714268226, 1.363311843904455e-06, 4113, 180.99999944120646},
    {"pow_n16", [](double x) { return pow(x,1.0/16-1.0); }, 1e-10, 1, 0, 1e-14, 12.205898417910047, 1.5120642148105952e-06, 4113, 208.99999962002039},
    {"pow_n17", [](double x) { return pow(x,1.0/17-1.0); }, 1e-10, 1, 0, 1e-14, 12.612641072292458, 1.6566890093210568e-06, 4113, 217.99999970197678},
    {"pow_n18", [](double x) { return pow(x,1.0/18-1.0); }, 1e-10, 1, 0, 1e-14, 12.991507828774337, 1.7967843198105727e-06, 4129, 208.99999968707561},
    {"pow_n20", [](double x) { return pow(x,1.0/20-1.0); }, 1e-10, 1, 0, 1e-14, 13.675576650526441, 2.0625873064662746e-06, 4113, 216.99999971687794},
    {"peaks_1e-4", [](double x) { return 1/((x-0.3)*(x-0.3)+1e-8)+1/((x-0.9)*(x-0.9)+1e-8)-6; }, 0, 1, 0, 1e-4, 62810.347227739781, 0.013938265679071034, 433, 0},
    {"peaks_1e-5", [](double x) { return 1/((x-0.3)*(x-0.3)+1e-8)+1/((x-0.9)*(x-0.9)+1e-8)-6; }, 0, 1, 0, 1e-5, 62810.077214989433, 0.0030527341107534985, 513, 0},
    {"peaks_1e-6", [](double x) { return 1/((x-0.3)*(x-0.3)+1e-8)+1/((x-0.9)*(x-0.9)+1e-8)-6; }, 0, 1, 0, 1e-6, 62810.011740684233, 0.00094451634754175574, 641, 0},
    {"peaks_1e-8", [](double x) { return 1/((x-0.3)*(x-0.3)+1e-8)+1/((x-0.9)*(x-0.9)+1e-8)-6; }, 0, 1, 0, 1e-8, 62809.980233560178, 1.6609637658268855e-05, 993, 0},
    {"peaks_1e-9", [](double x) { return 1/((x-0.3)*(x-0.3)+1e-8)+1/((x-0.9)*(x-0.9)+1e-8)-6; }, 0, 1, 0, 1e-9, 62809.980072544757, 2.4016486053345675e-06, 1217, 0},
    {"peaks_1e-10", [](double x) { return 1/((x-0.3)*(x-0.3)+1e-8)+1/((x-0.9)*(x-0.9)+1e-8)-6; }, 0, 1, 0, 1e-10, 62809.980062261391, 5.1089300006793783e-07, 1521, 0},
    {"peaks_1e-11", [](double x) { return 1/((x-0.3)*(x-0.3)+1e-8)+1/((x-0.9)*(x-0.9)+1e-8)-6; }, 0, 1, 0, 1e-11, 62809.980059801368, 7.5356893179286554e-08, 1825, 0},
    {"peaks_1e-13", [](double x) { return 1/((x-0.3)*(x-0.3)+1e-8)+1/((x-0.9)*(x-0.9)+1e-8)-6; }, 0, 1, 0, 1e-13, 62809.980059394824, 6.0241578403203078e-10, 2945, 0},
    {"peaks_1e-14", [](double x) { return 1/((x-0.3)*(x-0.3)+1e-8)+1/((x-0.9)*(x-0.9)+1e-8)-6; }, 0, 1, 0, 1e-14, 62809.98005939398, 5.8218692113315848e-11, 3665, 0},
    {"sinc", [](double x) { return x==0?1.0:sin(x)/x; }, 0, 2, 0, 1e-10, 1.6054129768026948, 1.1373545745915582e-16, 33, 0},
    {"sinc_reversed", [](double x) { return x==0?1.0:sin(x)/x; }, 2, 0, 0, 1e-10, -1.6054129768026948, 1.1373545745915582e-16, 33, 0},
    {"humps_reversed", [](double x) { return 1/((x-0.3)*(x-0.3)+0.01)+1/((x-0.9)*(x-0.9)+0.04)-6; }, 1, 0, 0, 1e-10, -29.858325393641593, 9.5623740271770451e-11, 161, 0},
    {"humps_abs_only", [](double x) { return 1/((x-0.3)*(x-0.3)+0.01)+1/((x-0.9)*(x-0.9)+0.04)-6; }, 0, 1, 1e-8, 0, 29.858325394567679, 7.4825288639165518e-10, 145, 0},
    {"humps_both_tol", [](double x) { return 1/((x-0.3)*(x-0.3)+0.01)+1/((x-0.9)*(x-0.9)+0.04)-6; }, 0, 1, 1e-5, 1e-12, 29.858311859914231, 2.6726158532900231e-06, 65, 0},
    {"humps_zero_tol", [](double x) { return 1/((x-0.3)*(x-0.3)+0.01)+1/((x-0.9)*(x-0.9)+0.04)-6; }, 0, 1, 0, 0, 29.858325395498674, 3.1265508008026961e-15, 4833, 142.98311675339937},
    {"jump_reversed", [](double x) { return x<0.3?1.0:2.0; }, 1, 0, 0, 1e-10, -1.6999999999161046, 4.3207101709883456e-14, 497, 2},
    {"kink", [](double x) { return fabs(x-1.0/3); }, 0, 1, 0, 1e-10, 0.2777777777777532, 7.2286592966915599e-17, 305, 0},
    {"sqrt", [](double x) { return sqrt(x); }, 0, 1, 0, 1e-12, 0.66666666666623331, 2.853326666257722e-13, 497, 2},
    {"quarter_circle", [](double x) { return 4*sqrt(1-x*x); }, 0, 1, 1e-7, 1e-7, 3.1415924940903754, 2.8724335443475237e-10, 177, 0},
    {"exp", [](double x) { return exp(x); }, 0, 1, 0, 1e-12, 1.7182818284590453, 1.1113082866238126e-16, 33, 0},
    {"poly9", [](double x) { return x*x*x*x*x*x*x*x*x; }, 0, 1, 0, 1e-12, 0.10000000000000001, 6.9524596788904292e-18, 33, 0},
    {"zero", [](double x) { return 0.0*x; }, 0, 1, 0, 1e-10, 0, 0, 33, 0},
    {"equal_limits", [](double x) { return exp(x); }, 1, 1, 0, 1e-10, 0, 0, 0, 0},
    {"sin100_abs_only", [](double x) { return sin(100*x); }, 0, 3, 1e-10, 0, 0.010220966192692957, 5.3964801803786201e-12, 2033, 0},
    {"sin_budget", [](double x) { return sin(10000*x); }, 0, 1, 0, 1e-10, 0.0019016755417495504, 0.0002233065104045652, 4737, 63.943115234375},
    {"tan_pole", [](double x) { return x==0?1.0:tan(x)/x; }, 0, 2, 0, 1e-10, 0.59943948087769894, 0.0030930568914805524, 3361, 30},
    {"interior_pole", [](double x) { return 1/((x-0.3)*(x-0.3)); }, 0, 1, 0, 1e-10, 1268409392683.9907, 1192859110.7518127, 2225, 24},
    {"sawtooth_budget_reversed", [](double x) { return 37.3*x-floor(37.3*x); }, 1, 0, 0, 1e-10, -0.49686100656432736, 2.0574886425737113e-05, 4289, 48.69921875},
    {"aliased_silent_wrong", [](double x) { return cos(64*3.141592653589793*x); }, 0, 1, 0, 1e-10, 0.99999999999999989, 0, 33, 0},
    {"missed_peak_silent_wrong", [](double x) { return 1+exp(-1e6*(x-0.3)*(x-0.3)); }, 0, 1, 0, 1e-10, 0.99999999999999989, 0, 33, 0},
    {"negative_tols", [](double x) { return 1/(1+x); }, 0, 1, -1, -1, 0.69314718055994518, 6.9626596881427595e-17, 4881, 304.99999979138374},
};
// clang-format on

void expect_all_to_match() {
  for (const Recorded& want : recorded) {
    SCOPED_TRACE(want.name);
    const auto got = quadrec::quanc8(want.f, want.a, want.b, want.abs_tol, want.rel_tol);
    EXPECT_EQ(got.value, want.value);
    EXPECT_EQ(got.error, want.error);
    EXPECT_EQ(got.evaluations, want.evaluations);
    EXPECT_EQ(got.flag, want.flag);
  }
}

TEST(Quanc8, MatchesTheOriginalBitForBit) { expect_all_to_match(); }

TEST(Quanc8, MatchesFromTwoThreads) {
  std::thread other(expect_all_to_match);
  expect_all_to_match();
  other.join();
}

TEST(Quanc8, FlagsANaNAtALimit) {
  const auto r = quadrec::quanc8([](double x) { return std::sin(x) / x; }, 0, 2, 0, 1e-10);
  EXPECT_TRUE(std::isnan(r.value));
  EXPECT_NE(r.flag, 0);
}

TEST(Quanc8, ReturnsWithAFlagWhereTheOriginalHangs) {
  const auto r =
      quadrec::quanc8([](double x) { return 1 / std::sqrt(std::abs(x - 1.0 / 32)); }, 0, 1, 0, 1e-8);
  EXPECT_FALSE(std::isfinite(r.value));
  EXPECT_NE(r.flag, 0);
}

}  // namespace
