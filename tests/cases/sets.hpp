// Every set of cases, by name.
#pragma once

#include <string>
#include <vector>

#include "cases/cases.hpp"

namespace cases {

struct Set {
  std::string name;
  std::vector<Case> cases;
};

inline constexpr unsigned usual_seed = 101;

inline std::vector<Set> all_sets(unsigned seed = usual_seed) {
  constexpr int draws = 25;
  constexpr std::size_t sums = 750;
  return {{"families", families()},
          {"field", field()},
          {"practice", practice()},
          {"reports", reports()},
          {"everyday", everyday()},
          {"seeded", seeded(draws, seed)},
          {"seeded-practice", seeded_practice(draws, seed)},
          {"cancelling", cancelling(draws, seed)},
          {"sums", summed(families(), sums, seed)},
          {"seeded-sums", summed(seeded(draws, seed), sums, seed)}};
}

}  // namespace cases
