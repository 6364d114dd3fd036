// Averages of f over shifted copies of a lattice, drawn where its mass is. They converge slowly, but need no
// smoothness, and the copies' scatter is an honest error. So they are both the check on the other methods and
// the last resort.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "quadrec/detail/cubature/scouting/bells.hpp"
#include "quadrec/detail/engine/request.hpp"

namespace quadrec::detail {

/// Point `index` of a rank-1 lattice sequence: the first 2^m points are a lattice, for every m.
template <class Real>
Point<Real> lattice_point(std::uint64_t index, std::uint64_t copy) {
  // From tools/lattice_vector.cpp.
  constexpr std::array<std::uint64_t, most_dimensions> steps{1,          691367053,  1883199237, 1524294679,
                                                             3397214309, 3814666017, 193684715,  2537526113,
                                                             4165671939, 4289473049};
  std::uint64_t reversed = 0;
  for (std::uint64_t bit = std::uint64_t{1} << 63U; index > 0; index >>= 1U, bit >>= 1U)
    reversed |= (index & 1U) * bit;
  Point<Real> shares;
  for (std::size_t k = 0; k < most_dimensions; ++k)
    shares[k] = share_of<Real>(reversed * steps[k] + scrambled(copy * most_dimensions + k));
  return shares;
}

template <class Real>
class Averages {
 public:
  Averages(const Domain<Real>& domain, Bells<Real>& bells) : domain_(domain), bells_(bells) {}

  /// Reshapes the bells to the moments of the mass, which a curvature tells poorly at a cusp or an edge. The
  /// result is rough.
  QUADREC_COLD Result<Real> fit_bells(std::int64_t calls, int most_rounds) {
    Result<Real> rough{0, infinity<Real>};
    const std::size_t per_copy = static_cast<std::size_t>(calls) / fewest_copies / bells_.round();
    for (int round = 0; round < most_rounds && per_copy > 0; ++round) {
      std::array<Moments, Bells<Real>::most> moments{};
      std::array<Real, fewest_copies> sums{};
      const auto gather = [&](const Point<Real>& x, Real term, const Bell<Real>* nearest) {
        if (nearest != nullptr && term != 0)
          moments[static_cast<std::size_t>(nearest - bells_.all().data())].add(
              nearest->shape.whitened(Unbounded<Real>{domain_}.from_box(x)), math::abs(term));
      };
      const std::size_t count = std::bit_floor(per_copy);
      add(0, count, sums, gather);
      rough = summary(sums, count);
      bool settled = true;
      for (std::size_t b = 0; b < bells_.all().size(); ++b)
        settled = moments[b].reshape(bells_.all()[b].shape) && settled;
      if (settled || domain_.budget.halted()) break;
    }
    return rough;
  }

  /// Doubles the points until the tolerance is met or `calls` are spent.
  QUADREC_COLD Result<Real> run(std::int64_t calls, const Request<Real>& request) {
    constexpr std::size_t fewest_for_success = 32;  // rounds in a copy; fewer miss too much
    constexpr std::size_t most_for_zeros = 2048;
    // Whole lattices are far better than parts of them, so the number of copies takes up the slack.
    const std::size_t rounds = static_cast<std::size_t>(math::max<std::int64_t>(calls, 0)) / bells_.round();
    const std::size_t most = std::bit_floor(rounds / copies);
    std::array<Real, 2 * copies> all{};
    const std::span sums(all.data(), most > 0 ? rounds / most : 0);
    Result<Real> result{0, infinity<Real>, 0, Status::budget_spent};
    std::size_t samples = 0;
    for (std::size_t done = 0, count = math::min(most, fewest_for_success / 4); done < most;
         done = count, count *= 2) {
      add(done, count, sums, [&](const auto&... /*sample*/) {
        if (++samples % (8 * most_at_once) == 0) request.report(result.value, result.error);
      });
      if (domain_.budget.halted()) return result.status = domain_.budget.halt, result;
      const Result<Real> now = summary(sums, count);
      if (!math::isfinite(now.value)) return refusal<Real, Real>(Status::non_finite);
      // An error that has just grown shows rare, heavy samples.
      const bool steady = now.error < result.error && math::abs(now.value - result.value) <= result.error;
      result = now;
      if (now.status == Status::only_zeros && count >= most_for_zeros) return {0, 0, 0, Status::only_zeros};
      if (steady && count >= fewest_for_success && now.error <= request.tolerance(math::abs(now.value)))
        return result.status = Status::converged, result;
    }
    return result;
  }

 private:
  static constexpr std::size_t copies = 12, fewest_copies = 6;

  struct Moments {
    Real mass, squares, unit;
    Point<Real> mean;
    Matrix<Real> second;

    void add(const Point<Real>& z, Real weight) {
      if (weight > unit) {
        const Real ratio = std::exchange(unit, weight) / weight;
        mass *= ratio, squares *= ratio * ratio;
      }
      weight /= unit;
      mass += weight, squares += weight * weight;
      const Real share = weight / mass;
      for (std::size_t i = 0; i < most_dimensions; ++i) {
        for (std::size_t j = 0; j <= i; ++j)
          second[i][j] = (1 - share) * (second[i][j] + share * (z[i] - mean[i]) * (z[j] - mean[j]));
      }
      for (std::size_t i = 0; i < most_dimensions; ++i) mean[i] += share * (z[i] - mean[i]);
    }

    // True if little changes. The old shape counts for some samples too, since few may carry the weight.
    bool reshape(Ellipsoid<Real>& shape) {
      if (!(mass > 0)) return true;
      const Real effective = mass * mass / squares;
      const auto prior = static_cast<Real>(2 * shape.dimensions);
      const Real trust = effective / (effective + prior);
      Real change = 0;
      for (std::size_t i = 0; i < shape.dimensions; ++i) {
        change = math::max(change, math::abs(second[i][i] - 1), math::abs(mean[i]));
        for (std::size_t j = 0; j <= i; ++j)
          second[i][j] = trust * (second[i][j] + (1 - trust) * mean[i] * mean[j]) + (i == j ? 1 - trust : 0);
      }
      for (Real& part : mean) part *= trust;
      return !shape.reshape(mean, second) || (change < Real(0.5) && effective > 4 * prior);
    }
  };

  // Adds the rounds from `from` up to `to` of every copy.
  template <class Gather>
  void add(std::size_t from, std::size_t to, std::span<Real> sums, Gather gather) {
    std::array<Point<Real>, most_at_once> x;
    std::array<Real, most_at_once> f;
    std::array<Real*, most_at_once> sum_of;
    std::size_t waiting = 0;
    const auto flush = [&] {
      domain_.sample(
          waiting, [&](std::size_t i) { return x[i]; }, f.data());
      for (std::size_t i = 0; i < waiting; ++i) {
        constexpr Real remote = 16;  // deviations: out there f may overflow, and it has no mass
        if (f[i] == 0 || (!math::isfinite(f[i]) && !bells_.empty() && !domain_.is_finite() &&
                          bells_.distance_to(x[i]) > remote))
          continue;
        const Bell<Real>* nearest = nullptr;
        const Real density = bells_.density(x[i], &nearest);
        const Real term = density > 0 ? f[i] / density : 0;
        *sum_of[i] += term;
        gather(x[i], term, nearest);
      }
      waiting = 0;
    };
    for (std::size_t copy = 0; copy < sums.size(); ++copy) {
      for (std::size_t s = 0; s < bells_.streams(); ++s) {
        const auto stream = bells_.stream(s);
        for (std::size_t i = from * bells_.portion(s); i < to * bells_.portion(s) && !domain_.budget.halted();
             ++i) {
          Point<Real> shares = lattice_point<Real>(i, copy + 2 * copies * s);
          // Folding makes the function periodic, which a lattice needs to converge fast. Under a bell it is
          // so already.
          for (Real& share : shares) share = s == 0 ? 2 * math::min(share, 1 - share) : share;
          x[waiting] = bells_.draw(stream, shares);
          sum_of[waiting] = &sums[copy];
          if (++waiting == most_at_once) flush();
        }
      }
    }
    flush();
  }

  [[nodiscard]] Result<Real> summary(std::span<const Real> sums, std::size_t rounds) const {
    constexpr Real deviations = 5;  // of the mean; with 12 copies, Student's t exceeds that once in 2500
    const auto points = static_cast<Real>(rounds * bells_.round());
    const auto count = static_cast<Real>(sums.size());
    Real mean = 0, scatter = 0;
    for (const Real sum : sums) mean += sum / points / count;
    for (const Real sum : sums) scatter = math::hypot(scatter, sum / points - mean);
    const Real error =
        deviations * scatter / (count - 1) + math::sqrt(points) * epsilon<Real> * math::abs(mean);
    return {mean, error > 0 ? error : infinity<Real>, 0,
            error > 0 ? Status::budget_spent : Status::only_zeros};
  }

  const Domain<Real>& domain_;
  Bells<Real>& bells_;
};

}  // namespace quadrec::detail
