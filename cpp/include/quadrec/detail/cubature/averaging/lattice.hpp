// Averages of f over shifted copies of a lattice, drawn where its mass is. They converge slowly, but need no
// smoothness, and the copies' scatter is an honest error. So they are both the check on the other methods and
// the last resort.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "quadrec/detail/cubature/averaging/tail.hpp"
#include "quadrec/detail/cubature/scouting/bells.hpp"
#include "quadrec/detail/engine/request.hpp"

namespace quadrec::detail {

/// Point `index` of a rank-1 lattice sequence: the first 2^m points are a lattice, for every m.
template <class Real>
Point<Real> lattice_point(std::uint64_t index, std::uint64_t copy, std::size_t dimensions) {
  // From tools/lattice_vector.cpp.
  static constexpr std::array<std::uint64_t, most_dimensions> steps{
      1,          691367053,  1883199237, 1524294679, 3397214309, 3814666017, 193684715,  2537526113,
      4165671939, 4289473049, 381741867,  2231720509, 1505493951, 3420673755, 1987465491, 188703067,
      3938951571, 2854381381, 2431007283, 851411083,  3814954761, 1486648733, 1063874431, 1140234973,
      4270695241, 2869874755, 866532113,  3137327021, 3348261197, 777582137,  2515685363, 3753167055};
  std::uint64_t reversed = 0;
  for (std::uint64_t bit = std::uint64_t{1} << 63U; index > 0; index >>= 1U, bit >>= 1U)
    reversed |= (index & 1U) * bit;
  Point<Real> shares{};
  for (std::size_t k = 0; k < dimensions; ++k)
    shares[k] = share_of<Real>(reversed * steps[k] + scrambled(copy * most_dimensions + k));
  return shares;
}

template <class Real>
class Averages {
 public:
  Averages(const Domain<Real>& domain, Bells<Real>& bells) : domain_(domain), bells_(bells) {}

  /// Reshapes the bells to the moments of the mass, which a curvature tells poorly at a cusp or an edge. The
  /// result is rough. Each round takes `calls`. A bell that was far too small, as at a wall where f drops to
  /// zero, grows only a little in each, and may have `rounds_to_grow` more.
  QUADREC_COLD Result<Real> fit_bells(std::int64_t calls, int most_rounds, int rounds_to_grow = 0) {
    Result<Real> rough{0, infinity<Real>};
    const std::size_t per_copy = static_cast<std::size_t>(calls) / fewest_copies / bells_.round();
    for (int round = 0; round < most_rounds && per_copy > 0; ++round) {
      SmallVector<Moments, 0> moments;
      if (domain_.extend(moments, bells_.all().size()) == nullptr) break;
      std::fill(moments.begin(), moments.end(), Moments{domain_.dimensions});
      std::array<Real, fewest_copies> sums{};
      Real norm = 0;
      const auto gather = [&](const Point<Real>& x, Real term, const Bell<Real>* nearest) {
        norm = math::hypot(norm, term);
        if (nearest != nullptr && term != 0 && !nearest->is_a_spike)
          moments[static_cast<std::size_t>(nearest - bells_.all().data())].add(
              nearest->shape.whitened(Unbounded<Real>{domain_}.from_box(x)), math::abs(term));
      };
      const std::size_t count = std::bit_floor(per_copy);
      add(0, count, sums, gather);
      rough = summary(sums, count);
      variance_ =
          math::pow(norm / rough.value, Real(2)) / static_cast<Real>(count * bells_.round() * fewest_copies) -
          1;
      bool settled = true, has_grown = false;
      for (std::size_t b = 0; b < bells_.all().size(); ++b) {
        constexpr std::size_t many = 8;  // dimensions, beyond which the moments are too many for the samples
        constexpr Real growth = Real(0.25);  // in the logarithm of the volume
        Ellipsoid<Real>& shape = bells_.all()[b].shape;
        const Real before = shape.log_determinant();
        settled = moments[b].reshape(shape, bells_.has_profiles() || domain_.dimensions > many) && settled;
        has_grown = has_grown || shape.log_determinant() > before + growth;
      }
      if (has_grown && rounds_to_grow-- > 0) ++most_rounds;
      if (settled || domain_.budget.halted()) break;
    }
    return rough;
  }

  /// Of one term, relative to the square of their mean, when the bells were last fitted.
  [[nodiscard]] Real variance() const { return variance_; }

  /// Tries profiles in place of the bells' plain shapes, and keeps whichever make the terms vary less. Their
  /// moments are fitted with `calls`, and then once with `more_calls`.
  QUADREC_COLD void choose_shapes(std::int64_t calls, std::int64_t more_calls) {
    SmallVector<Bell<Real>, 0> plain;
    if (domain_.extend(plain, bells_.all().size()) == nullptr) return;
    std::copy(bells_.all().begin(), bells_.all().end(), plain.begin());
    const Real before = variance_;
    if (bells_.fit_profiles()) {
      fit_bells(calls, 4);
      fit_bells(math::max(2 * calls, more_calls), 1);
      // On a smooth f the lattice gains more from a smooth density, so a profile has to be clearly better: by
      // a factor of 1.5 from 12 dimensions up, which doubles for every two fewer.
      const Real clearly =
          Real(1.5) * math::exp2(math::max(12 - static_cast<Real>(domain_.dimensions), Real(0)) / 2);
      if (clearly * variance_ < before) return;
    }
    bells_.drop_profiles();
    std::copy(plain.begin(), plain.end(), bells_.all().begin());
  }

  /// Doubles the points until the tolerance is met or `calls` are spent. `oddity` is the height, relative to
  /// f, of a small feature that another method has come upon.
  QUADREC_COLD Result<Real> run(std::int64_t calls, const Request<Real>& request, Real oddity) {
    constexpr std::size_t fewest_for_success = 32;  // rounds in a copy; fewer miss too much
    constexpr std::size_t most_for_zeros = 2048;
    // Whole lattices are far better than parts of them, so the number of copies takes up the slack.
    const std::size_t rounds = static_cast<std::size_t>(math::max<std::int64_t>(calls, 0)) / bells_.round();
    const std::size_t most = std::bit_floor(rounds / copies);
    std::array<Real, 2 * copies> all{};
    const std::span sums(all.data(), most > 0 ? rounds / most : 0);
    Result<Real> result{0, infinity<Real>, 0, Status::budget_spent};
    LargestTerms<Real> terms;
    std::size_t samples = 0;
    const auto gather = [&](const Point<Real>& /*x*/, Real term, const Bell<Real>* /*nearest*/) {
      terms.add(math::abs(term));
      if (++samples % (8 * most_at_once) == 0) request.report(result.value, result.error);
    };
    Real l1_norm = 0;
    Real unseen = 0;  // the mass of a feature as high as f that every point could have missed
    for (std::size_t done = 0, count = math::min(most, fewest_for_success / 4); done < most;
         done = count, count *= 2) {
      add(done, count, sums, gather);
      if (domain_.budget.halted()) break;
      Result<Real> now = summary(sums, count);
      if (!math::isfinite(now.value)) return refusal<Real, Real>(Status::non_finite);
      const auto points = static_cast<Real>(count * bells_.round() * sums.size());
      constexpr Real unlucky = 8;  // points that were due on it
      l1_norm = terms.sum() / points;
      unseen = unlucky * l1_norm / points;
      now.error += terms.undrawn() / points;
      // An error that has just grown shows rare, heavy samples.
      const bool steady = now.error < result.error && math::abs(now.value - result.value) <= result.error;
      result = now;
      if (now.status == Status::only_zeros && count >= most_for_zeros) return {0, 0, 0, Status::only_zeros};
      now.error += math::min(oddity, Real(1)) * unseen;
      if (steady && count >= fewest_for_success && now.error <= request.tolerance(math::abs(now.value)))
        return now.status = Status::converged, now;
    }
    result.error += math::max(oddity, Real(1)) * unseen;
    // With no digit of the mass known, the integral may as well diverge.
    if (result.error > l1_norm) result.error = infinity<Real>;
    return result;
  }

 private:
  static constexpr std::size_t copies = 12, fewest_copies = 6;

  struct Moments {
    std::size_t dimensions;
    Real mass = 0, squares = 0, unit = 0;
    Point<Real> mean{};
    Triangle<Real> second{};

    void add(const Point<Real>& z, Real weight) {
      if (weight > unit) {
        const Real ratio = std::exchange(unit, weight) / weight;
        mass *= ratio, squares *= ratio * ratio;
      }
      weight /= unit;
      mass += weight, squares += weight * weight;
      const Real share = weight / mass;
      for (std::size_t i = 0; i < dimensions; ++i) {
        for (std::size_t j = 0; j <= i; ++j)
          second[i][j] = (1 - share) * (second[i][j] + share * (z[i] - mean[i]) * (z[j] - mean[j]));
      }
      for (std::size_t i = 0; i < dimensions; ++i) mean[i] += share * (z[i] - mean[i]);
    }

    // True if little changes. The old shape counts for some samples too, since few may carry the weight.
    // If `wary`, a change counts only as far as it exceeds its own noise, which grows with the number of
    // moments.
    bool reshape(Ellipsoid<Real>& shape, bool wary) {
      if (!(mass > 0)) return true;
      const Real effective = mass * mass / squares;
      const auto prior = static_cast<Real>(2 * shape.dimensions);
      Real trust = effective / (effective + prior), trust_in_mean = trust;
      if (wary) {
        const auto d = static_cast<Real>(dimensions);
        Real shift = 0, strain = 0;  // sums of squares, each of which noise alone makes 1 / effective
        for (std::size_t i = 0; i < dimensions; ++i) {
          shift += mean[i] * mean[i];
          for (std::size_t j = 0; j <= i; ++j)
            strain += j < i ? second[i][j] * second[i][j] : math::pow(second[i][i] - 1, Real(2)) / 2;
        }
        // James and Stein's shrinkage.
        trust_in_mean *= math::max(1 - d / (effective * shift), Real(0));
        trust *= math::max(1 - d * (d + 1) / 2 / (effective * strain), Real(0));
      }
      Real change = 0;
      for (std::size_t i = 0; i < shape.dimensions; ++i) {
        change = math::max(change, math::abs(second[i][i] - 1), math::abs(mean[i]));
        for (std::size_t j = 0; j <= i; ++j)
          second[i][j] =
              trust * (second[i][j] + (1 - trust_in_mean) * mean[i] * mean[j]) + (i == j ? 1 - trust : 0);
      }
      for (Real& part : mean) part *= trust_in_mean;
      return !shape.reshape(mean, second) || (change < Real(0.5) && effective > 4 * prior);
    }
  };

  // Adds the rounds from `from` up to `to` of every copy.
  void add(std::size_t from, std::size_t to, std::span<Real> sums,
           FunctionRef<void(const Point<Real>&, Real, const Bell<Real>*)> gather) {
    SmallVector<Point<Real>, 0> x;
    if (domain_.extend(x, most_at_once) == nullptr) return;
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
          Point<Real> shares = lattice_point<Real>(i, copy + 2 * copies * s, domain_.dimensions);
          // Folding makes the function periodic, which a lattice needs to converge fast. Under a bell it is
          // so already.
          for (std::size_t k = 0; k < domain_.dimensions && s == 0; ++k)
            shares[k] = 2 * math::min(shares[k], 1 - shares[k]);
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
  Real variance_ = infinity<Real>;
};

}  // namespace quadrec::detail
