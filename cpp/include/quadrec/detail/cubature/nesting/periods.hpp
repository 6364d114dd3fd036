// Nests trapezoid rules, for an f that is smooth and periodic along every axis, as over a Brillouin zone.
//
// Checking each line by doubling its nodes would cost two to the power of the dimension. Instead a few pilot
// lines are sampled finely, and their spectra tell how many nodes each axis needs. Every line of the grid
// then starts at a random phase, so that the errors of the inner ones add in quadrature, whatever f is. Each
// must also be no rougher than the pilots, or it becomes one of them, and the grid is planned again.
#pragma once

#include <optional>

#include "quadrec/detail/cubature/nesting/spectrum.hpp"
#include "quadrec/detail/cubature/region.hpp"
#include "quadrec/detail/engine/request.hpp"

namespace quadrec::detail {

template <class Real>
class Periods {
 public:
  /// Beyond that, no grid is affordable.
  static constexpr std::size_t most_axes = 6;

  /// The field is a finite box, and each range of `box` ascends.
  Periods(const Field<Real>& field, const Domain<Real>& box, const Request<Real>& request)
      : field_(field), box_(box), request_(request), d_(field.dimensions), size_(field.components) {}

  /// The calls that the grid will take. Empty if f is not periodic, or not smooth enough.
  QUADREC_COLD std::optional<Real> plan() {
    if (box_.extend(values_, 4 * size_) == nullptr || !is_seamless() || has_low_rank()) return std::nullopt;
    if (box_.extend(values_, (most_samples + most_nodes * (d_ - 1)) * size_) == nullptr ||
        box_.extend(pilots_, d_) == nullptr || box_.extend(room_, 3 * most_samples) == nullptr)
      return std::nullopt;
    std::fill(pilots_.begin(), pilots_.end(), Pilots{});
    for (std::size_t i = 0; i < first_lines; ++i) {
      if (!add_random_lines()) return std::nullopt;
    }
    // A floor says nothing of the shapes that may lie on it.
    const auto varies = [](const Pilots& axis) { return axis.flat == 0; };
    if (std::none_of(pilots_.begin(), pilots_.end(), varies) || !follow_roughness(roughest_.x) ||
        !try_lines_of_symmetry() || !choose_nodes())
      return std::nullopt;
    return grid_calls();
  }

  /// The result's value is the norm of `values`. Empty if f turns out too rough, or the budget too small.
  QUADREC_COLD std::optional<Result<Real>> run(std::span<Real> values, Real sign) {
    constexpr int most_passes = 4;
    for (int pass = 0; pass < most_passes; ++pass) {
      const Real l1_norm = take_grid();
      if (!math::isfinite(l1_norm)) break;
      // The line that surprises most becomes a pilot, and may show that the grid was too coarse.
      if (roughest_.size > surprising && !follow_roughness(roughest_.x)) break;
      const Real error = error_of_grid() + rounding() * l1_norm;
      const bool is_met = is_success(size_of_mean_, error, tolerance(), l1_norm);
      if (is_met || error < 4 * rounding() * mean_size_) {
        std::copy_n(mean(), size_, values.begin());
        const Result<Real> result{times_volume(size_of_mean_), times_volume(error), 0,
                                  is_met ? Status::converged : Status::round_off};
        if (!math::isfinite(result.value) || result.error < smallest<Real> || !is_confirmed(values, error))
          break;
        for (Real& value : values) value = sign * times_volume(value);
        return result;
      }
      for (std::size_t k = 0; k < d_; ++k)
        pilots_[k].understatement = math::max(pilots_[k].understatement, 2 * understatement(k));
      if (!choose_nodes()) break;
    }
    return std::nullopt;
  }

 private:
  static constexpr std::size_t most_nodes = 512;  // on an axis; with more, adaptive panels are cheaper
  static constexpr std::size_t most_samples = 2 * most_nodes;
  static constexpr std::size_t first_lines = 4, most_lines = 64;  // of the pilots on an axis
  static constexpr Real surprising = 2;                           // times the roughest pilot
  static constexpr Real most_of_budget = Real(0.875);  // the rest gives an estimate, if the grid fails

  /// What the pilot lines of one axis show at each frequency, in units of `unit_`.
  struct Pilots {
    std::array<Real, most_nodes + 1> sum{}, squares{}, most{};
    std::size_t lines = 0, flat = 0;
    Real understatement = 1;  ///< of the errors, as an earlier pass showed
  };
  /// The waves of the highest frequency on the lines of the grid along one axis.
  struct Seen {
    Real lines = 0, fourth_powers = 0;
  };
  enum class Pilot { random, followed, symmetric };
  struct Roughest {
    Real size = 0;
    Point<Real> x{};
  };

  Real* mean() { return values_.end() - size_; }
  [[nodiscard]] Real rounding() const { return static_cast<Real>(d_) * rounding_floor<Real>; }
  [[nodiscard]] Real width(std::size_t axis) const { return box_.box[axis][1] - box_.box[axis][0]; }

  // The widths may be of any size, as long as the result is a number.
  [[nodiscard]] Real times_volume(Real mean, int power = 1) const {
    int octaves = 0;
    for (std::size_t k = 0; k < d_; ++k) {
      const Real fraction = math::ldexp(width(k), -math::ilogb(width(k)));
      mean *= power > 0 ? fraction : 1 / fraction;
      octaves += power * math::ilogb(width(k));
    }
    return math::ldexp(mean, octaves);
  }

  /// For the mean of f.
  [[nodiscard]] Real tolerance() const {
    return math::max(times_volume(request_.abs_tol, -1), request_.rel_tol * size_of_mean_);
  }

  [[nodiscard]] Real norm_of(const Real* f) const {
    Real sum = math::abs(f[0]);
    for (std::size_t c = 1; c < size_; ++c) sum = math::hypot(sum, f[c]);
    return sum;
  }

  [[nodiscard]] Real place(std::size_t axis, Real share) const {
    const auto [low, high] = box_.box[axis];
    if (is_mirrored_[axis]) share = 2 * math::min(share, 1 - share);
    return math::clamp(spread(box_.box[axis], share), math::nextafter(low, high), math::nextafter(high, low));
  }

  Real random_share() { return share_of<Real>(scrambled(++draws_)); }

  [[nodiscard]] Point<Real> scattered_point(std::uint64_t index) const {
    Point<Real> x = kronecker_point<Real>(index, d_);
    for (std::size_t k = 0; k < d_; ++k) x[k] = place(k, x[k]);
    return x;
  }

  template <class ShareAt>
  bool sample(const Point<Real>& x, std::size_t axis, std::size_t count, ShareAt share_at, Real* f) const {
    for (std::size_t done = 0; done < count; done += most_at_once) {
      const std::size_t now = math::min(count - done, most_at_once);
      for (std::size_t i = 0; i < now; ++i) {
        for (std::size_t k = 0; k < d_; ++k) box_.room[i * d_ + k] = x[k];
        box_.room[i * d_ + axis] = place(axis, share_at(done + i));
      }
      if (!request_.budget.spend(static_cast<int>(now))) return false;
      field_.f(box_.room, f + done * size_, now);
      request_.report(0, infinity<Real>);
    }
    return true;
  }

  // Each range must be a period, or else half a period of an even f, which is then followed by its mirror
  // image.
  bool is_seamless() {
    for (std::size_t k = 0; k < d_; ++k) {
      if (is_smooth_across(k, 0)) continue;
      is_mirrored_[k] = true;
      if (!is_smooth_across(k, 0) || !is_smooth_across(k, Real(0.5))) return false;
    }
    return true;
  }

  // One line along the axis has neither a jump nor a kink at this share of the period.
  bool is_smooth_across(std::size_t axis, Real seam) {
    // Curvature and rounding both hide under a kink over this step.
    const Real step = math::ldexp(Real(1), -digits<Real> * 4 / 7);
    const auto beside = [&](std::size_t i) {
      const Real share = seam + (2 * static_cast<Real>(i) - 3) * step;
      return share < 0 ? share + 1 : share;
    };
    const Real* f = values_.begin();
    if (!sample(scattered_point(1), axis, 4, beside, values_.begin())) return false;
    unit_ = norm_of(f);
    if (!(unit_ > may_underflow<Real> && math::isfinite(unit_))) return false;
    for (std::size_t c = 0; c < size_; ++c) {
      const Real before = f[size_ + c] - f[c], across = f[2 * size_ + c] - f[size_ + c],
                 after = f[3 * size_ + c] - f[2 * size_ + c];
      if (!(math::abs(after - across) + math::abs(across - before) < step / 4 * unit_)) return false;
    }
    return true;
  }

  // A sum of a few products costs a train as little as it does a grid, and a train's survey sees far fainter
  // features. Its values at the heads of some points, joined to the tails of others, make a singular matrix.
  bool has_low_rank() {
    constexpr std::size_t order = 4;
    for (std::size_t joint = 1; joint < d_; ++joint) {
      std::array<std::array<Real, order>, order> f{};
      for (std::size_t i = 0; i < order * order; ++i) {
        Point<Real> x = scattered_point(1 + i / order);
        std::copy_n(scattered_point(1 + order + i % order).begin(), joint, x.begin());
        if (!request_.budget.spend(1)) return true;
        field_.f(x.data(), values_.begin(), 1);
        for (std::size_t c = 0; c < size_; ++c)
          f[i / order][i % order] += values_[c] / unit_ / math::sqrt(static_cast<Real>(c + 1));
      }
      Real first_pivot = 0;
      for (std::size_t rank = 0; rank < order; ++rank) {
        std::size_t at = 0;
        for (std::size_t i = 0; i < order * order; ++i)
          at = math::abs(f[i / order][i % order]) > math::abs(f[at / order][at % order]) ? i : at;
        const std::array<Real, order> pivot_row = f[at / order];
        const Real pivot = pivot_row[at % order];
        if (!(math::abs(pivot) > 1024 * epsilon<Real> * first_pivot)) break;
        if (rank + 1 == order) return false;
        first_pivot = math::max(first_pivot, math::abs(pivot));
        for (auto& row : f) {
          const Real factor = row[at % order] / pivot;
          for (std::size_t j = 0; j < order; ++j) row[j] -= factor * pivot_row[j];
        }
      }
    }
    return true;
  }

  bool add_random_lines() {
    ++rounds_;
    for (std::size_t k = 0; k < d_; ++k) {
      Point<Real> x = scattered_point(rounds_);
      if (!add_line(k, x, Pilot::random)) return false;
    }
    return true;
  }

  // Along each axis in turn, moves to where f bends most. That leads to a small pocket, or to a singular
  // point.
  bool follow_roughness(Point<Real> x) {
    constexpr std::size_t most_sweeps = 8;
    for (std::size_t sweep = 0; sweep < most_sweeps; ++sweep) {
      const std::size_t before = finest_;
      for (std::size_t k = 0; k < d_; ++k) {
        if (!add_line(k, x, Pilot::followed)) return false;
      }
      if (finest_ == before) break;
    }
    return true;
  }

  // An even function has its extremes at the ends and the middles of its periods. That is where a band of a
  // crystal has its small pockets, which lines at random would miss.
  bool try_lines_of_symmetry() {
    for (std::size_t axis = 0; axis < d_ && request_.policy.explore; ++axis) {
      for (std::size_t corner = 0; corner < std::size_t{1} << d_; ++corner) {
        Point<Real> x{};
        for (std::size_t k = 0; k < d_; ++k) x[k] = place(k, static_cast<Real>(corner >> k & 1U) / 2);
        if ((corner >> axis & 1U) == 0 && !add_line(axis, x, Pilot::symmetric)) return false;
      }
    }
    return true;
  }

  // Doubles the samples until the highest waves are negligible, and fall as those of a smooth f do. False if
  // they never do. Leaves x where the line bends most.
  bool add_line(std::size_t axis, Point<Real>& x, Pilot kind) {
    const bool is_random = kind == Pilot::random;
    Real* f = values_.begin();
    const std::span<Real> envelope(room_.begin() + 2 * most_samples, most_nodes + 1);
    const Real phase = random_share() / most_samples;
    for (std::size_t count = 16, known = 0; count <= most_samples; known = count, count *= 2) {
      const auto share_at = [&](std::size_t i) {
        return phase + static_cast<Real>(known == 0 ? i : 2 * i + 1) / static_cast<Real>(count);
      };
      Real* fresh = known == 0 ? f : f + most_samples * size_;
      if (!sample(x, axis, count - known, share_at, fresh)) return false;
      for (std::size_t i = 2 * known; i-- > 1;)
        std::copy_n((i % 2 == 0 ? f : fresh) + i / 2 * size_, size_, f + i * size_);
      Real size = 0;
      for (std::size_t i = 0; i < count; ++i) size += norm_of(f + i * size_) / static_cast<Real>(count);
      if (!math::isfinite(size)) return false;
      envelope_of_waves<Real>({f, count * size_}, size_, room_.begin(), envelope);
      constexpr Real share = Real(1) / 4, fast = 8;  // at a kink, a doubling of the frequency gains four
      const Real highest = envelope[count / 2];
      const Real allowed =
          math::max(times_volume(request_.abs_tol, -1), request_.rel_tol * math::max(size, mean_size_));
      if (highest > rounding() * math::max(size, mean_size_) &&
          (highest > share * allowed || fast * highest > envelope[count / 4]))
        continue;
      if (kind != Pilot::symmetric &&
          !is_interpolated(x, axis, phase, count, 2 * allowed + 16 * rounding() * size))
        continue;
      finest_ = math::max(finest_, count);
      x[axis] = place(axis, phase + static_cast<Real>(most_bent(f, count)) / static_cast<Real>(count));
      if (is_random) add_to_means(f, count, size);
      if (is_random && envelope[4] > roughest_.size) roughest_ = {envelope[4], x};
      bool is_news = kind != Pilot::symmetric;
      for (std::size_t m = count / 4; m <= count / 2; ++m)
        is_news =
            is_news || envelope[m] > surprising * unit_ * pilots_[axis].most[m] + rounding() * mean_size_;
      if (is_news) record(pilots_[axis], envelope, count, size);
      return true;
    }
    return false;
  }

  // A wave that is too fast for the nodes passes for a slow one, or for a constant. So a few points between
  // them must agree with the trigonometric interpolant, here in barycentric form.
  bool is_interpolated(const Point<Real>& x, std::size_t axis, Real phase, std::size_t count, Real allowed) {
    const std::array<Real, 3> shares{random_share(), random_share(), random_share()};
    const Real* f = values_.begin();
    Real* between = values_.begin() + most_samples * size_;
    if (!sample(
            x, axis, shares.size(), [&](std::size_t i) { return shares[i]; }, between))
      return false;
    for (std::size_t i = 0; i < shares.size() * size_; ++i) {
      Real miss = 0, weights = 0;
      for (std::size_t j = 0; j < count; ++j) {
        const Real angle =
            pi<Real> * (shares[i / size_] - phase - static_cast<Real>(j) / static_cast<Real>(count));
        const Real weight = (j % 2 == 0 ? 1 : -1) * math::cos(angle) / math::sin(angle);
        miss += weight * (f[j * size_ + i % size_] - between[i]), weights += weight;
      }
      if (!(math::abs(miss / weights) <= allowed)) return false;
    }
    return true;
  }

  void add_to_means(const Real* f, std::size_t count, Real size) {
    Real* so_far = mean();
    const Real share = 1 / ++random_lines_;
    for (std::size_t c = 0; c < size_; ++c) {
      Real sum = 0;
      for (std::size_t i = 0; i < count; ++i) sum += f[i * size_ + c] / static_cast<Real>(count);
      so_far[c] = share == 1 ? sum : so_far[c] + share * (sum - so_far[c]);
    }
    mean_size_ += share * (size - mean_size_);
  }

  // Beyond the frequencies that were sampled, the waves are taken to fall half as fast as they last did.
  void record(Pilots& pilots, std::span<const Real> envelope, std::size_t count, Real size) const {
    const Real last = envelope[count / 2];
    const Real ratio =
        last > rounding() * size ? math::pow(last / envelope[count / 4], 2 / static_cast<Real>(count)) : 0;
    Real wave = 0;
    for (std::size_t m = 0; m <= most_nodes; ++m) {
      wave = m <= count / 2 ? envelope[m] / unit_ : wave * ratio;
      pilots.sum[m] += wave;
      pilots.squares[m] += wave * wave;
      pilots.most[m] = math::max(pilots.most[m], wave);
    }
    ++pilots.lines;
    if (envelope[1] <= math::sqrt(epsilon<Real>) * size) ++pilots.flat;
  }

  [[nodiscard]] std::size_t most_bent(const Real* f, std::size_t count) const {
    std::size_t best = 0;
    Real most = 0;
    for (std::size_t i = 0; i < count * size_; ++i) {
      const auto at = [&](std::size_t shift) { return f[(i + shift * size_) % (count * size_)]; };
      const Real bend = math::abs(at(count - 2) + at(2) - 4 * (at(count - 1) + at(1)) + 6 * at(0));
      if (bend > most) most = bend, best = i / size_;
    }
    return best;
  }

  // Of the mean over so many lines, each with a phase of its own.
  [[nodiscard]] Real error_on(std::size_t axis, std::size_t nodes, Real lines) const {
    constexpr Real safety = Real(1.5), deviations = 3;  // a wave's amplitude is 1.4 times its deviation
    const Pilots& pilots = pilots_[axis];
    const auto count = static_cast<Real>(pilots.lines);
    return unit_ * math::min(safety * pilots.sum[nodes] / count,
                             deviations * math::sqrt(pilots.squares[nodes] / count / lines));
  }

  // If the grid's lines are rougher than the pilots at half the frequency that matters, they are so twice
  // over at that.
  [[nodiscard]] Real understatement(std::size_t axis) const {
    const Pilots& pilots = pilots_[axis];
    const Real expected = pilots.squares[nodes_[axis] / 2] / static_cast<Real>(pilots.lines) +
                          math::pow(rounding() * mean_size_ / unit_, Real(2));
    return math::max(math::sqrt(seen_[axis].fourth_powers / seen_[axis].lines) / expected, Real(1));
  }

  [[nodiscard]] Real error_of_grid() const {
    Real sum = 0;
    for (std::size_t k = 0; k < d_; ++k) sum += error_on(k, nodes_[k], seen_[k].lines) * understatement(k);
    return sum;
  }

  [[nodiscard]] Real grid_calls() const {
    Real calls = 1;
    for (std::size_t k = 0; k < d_; ++k) calls *= static_cast<Real>(nodes_[k]);
    return calls;
  }

  // A larger grid pays for more pilots. False if it needs too many nodes.
  bool choose_nodes() {
    constexpr Real pilots_share = Real(1) / 24;
    const std::int64_t first_call = request_.budget.used;
    const bool knows_the_mean = seen_[0].lines > 0;
    for (;;) {
      constexpr Real caution = Real(0.75), most_cancelled = Real(1) / 16;
      if (!knows_the_mean) size_of_mean_ = math::max(caution * norm_of(mean()), most_cancelled * mean_size_);
      const Real allowed = math::max(tolerance(), rounding() * mean_size_) / static_cast<Real>(d_);
      // When exploring, about as many points in all as the grid of a train's survey has.
      const Real fewest =
          request_.policy.explore ? math::pow(Real(d_ == 2 ? 512 : 1000), 1 / static_cast<Real>(d_)) : 4;
      Real lines = 1;
      for (std::size_t k = 0; k < d_; ++k) {
        std::size_t& nodes = nodes_[k] = 2 * static_cast<std::size_t>(math::round(fewest / 2));
        while (nodes <= most_nodes && error_on(k, nodes, lines) * pilots_[k].understatement > allowed)
          nodes += 2;
        if (nodes > most_nodes) return false;
        lines *= static_cast<Real>(nodes);
      }
      const auto next_round =
          static_cast<Real>(request_.budget.used - first_call + static_cast<std::int64_t>(d_ * finest_));
      if (rounds_ >= most_lines ||
          next_round > pilots_share * math::min(lines, static_cast<Real>(request_.budget.limit)))
        return true;
      if (!add_random_lines()) return false;
    }
  }

  // Returns the mean of |f|, which is NaN if the grid cannot be finished.
  Real take_grid() {
    if (!(grid_calls() < static_cast<Real>(request_.budget.limit - request_.budget.used) * most_of_budget))
      return not_a_number<Real>;
    roughest_ = {};
    seen_ = {};
    Point<Real> x{};
    const Real l1_norm = mean_from(0, x, mean());
    size_of_mean_ = norm_of(mean());
    return l1_norm;
  }

  // The most that a bump on one line of the grid could add to the mean without making that line surprising.
  [[nodiscard]] Real hidden_mass() const {
    return surprising * unit_ * pilots_[d_ - 1].most[nodes_[d_ - 1] / 2] / seen_[d_ - 1].lines;
  }

  // If that is far above the error that is claimed, a second grid must agree with the first.
  bool is_confirmed(std::span<const Real> first, Real error) {
    constexpr Real far_above = 16;
    const Real allowed = math::max(tolerance(), error);
    const bool is_cheap = d_ == 2 && nodes_[0] <= 64;  // a second grid costs little beside the pilots
    if (!request_.policy.explore || hidden_mass() < (is_cheap ? 1 : far_above) * allowed) return true;
    if (!math::isfinite(take_grid())) return false;
    Real change = 0;
    for (std::size_t c = 0; c < size_; ++c) change = math::hypot(change, mean()[c] - first[c]);
    return change < 2 * error;
  }

  // The mean of f over this axis and those inside it. Returns that of |f|.
  Real mean_from(std::size_t axis, Point<Real>& x, Real* mean) {
    const std::size_t count = nodes_[axis];
    const Real phase = random_share();
    const auto share_at = [&](std::size_t i) {
      return (static_cast<Real>(i) + phase) / static_cast<Real>(count);
    };
    const bool is_innermost = axis + 1 == d_;
    Real* f = values_.begin() + (is_innermost ? 0 : (most_samples + axis * most_nodes) * size_);
    Real l1_norm = 0;
    if (is_innermost) {
      if (!sample(x, axis, count, share_at, f)) return not_a_number<Real>;
      for (std::size_t i = 0; i < count * size_; ++i) l1_norm += math::abs(f[i]);
    }
    for (std::size_t i = 0; i < count && !is_innermost && math::isfinite(l1_norm); ++i) {
      x[axis] = place(axis, share_at(i));
      l1_norm += mean_from(axis + 1, x, f + i * size_);
    }
    if (!math::isfinite(l1_norm)) return l1_norm;
    l1_norm /= static_cast<Real>(count);
    Real highest = 0;
    for (std::size_t c = 0; c < size_; ++c) {
      std::array<Real, 2> sums{};
      for (std::size_t i = 0; i < count; ++i) sums[i % 2] += f[i * size_ + c];
      mean[c] = (sums[0] + sums[1]) / static_cast<Real>(count);
      highest = math::hypot(highest, (sums[0] - sums[1]) / static_cast<Real>(count));
    }
    seen_[axis].lines += 1;
    seen_[axis].fourth_powers += math::pow(highest / unit_, Real(4));
    const Real roughness =
        highest / (unit_ * pilots_[axis].most[count / 2] + 4 * rounding() * math::max(l1_norm, mean_size_));
    if (roughness > roughest_.size && is_innermost) {
      roughest_ = {roughness, x};
      roughest_.x[axis] = place(axis, share_at(most_bent(f, count)));
    }
    return l1_norm;
  }

  const Field<Real>& field_;
  const Domain<Real>& box_;
  const Request<Real>& request_;
  std::size_t d_, size_;
  /// The finest line, then one for each outer level of the grid, and last the mean of f.
  SmallVector<Real, 8> values_;
  SmallVector<Real, 1> room_;
  SmallVector<Pilots, 0> pilots_;
  std::array<bool, most_axes> is_mirrored_{};  ///< the range is half a period of an even f
  std::array<std::size_t, most_axes> nodes_{};
  std::array<Seen, most_axes> seen_{};
  Roughest roughest_;
  Real unit_ = 1;  ///< of the waves, which are squared
  Real mean_size_ = 0, size_of_mean_ = 0, random_lines_ = 0;
  std::size_t finest_ = 0;
  std::uint64_t rounds_ = 0, draws_ = 0;
};

}  // namespace quadrec::detail
