// Integrals that diverge slowly at an end, where a function built on `integrate` may cut them off.
#include "cases/drawer.hpp"

namespace cases {
namespace {

class Draws : Drawer {
 public:
  using Drawer::Drawer;

  // clang-format off
  void add_one_of_each() {
    begin("divergent");
    add("heavy-student", -inf, inf, {uniform(0.2, 0.5), decades(-2, 2)}, F(pow(q + x * x, -p)), EXACT(divergent));
    add("half-student", -inf, inf, {uniform(-5, 5), decades(-2, 2)}, F(1 / sqrt(q + (x - p) * (x - p))), EXACT(divergent));
    add("reciprocal-end", 0, 1, {uniform(0, 5), 0}, F(exp(-p * x) / x), EXACT(divergent));
    add("improper-gamma", 0, inf, {uniform(-1.3, -1), decades(-2, 2)}, F(pow(x, p) * exp(-q * x)), EXACT(divergent));
    add("improper-beta", 0, 1, {uniform(0, 9), uniform(-1.2, -1)}, F(pow(x, p) * pow(1 - x, q)), EXACT(divergent));
    add("bell-on-harmonic", 1, inf, {uniform(2, 9), decades(-6, 0)}, F(exp(-pow(x - p, 2)) + q / x), EXACT(divergent));
    add("growing", 0, inf, {decades(-3, 0), 0}, F(exp(p * x)), EXACT(divergent));
  }
  // clang-format on
};

}  // namespace

std::vector<Case> divergent_ends(int draws, unsigned seed) {
  std::vector<Case> all;
  Draws source(all, seed);
  for (int i = 0; i < draws; ++i) source.add_one_of_each();
  return all;
}

}  // namespace cases
