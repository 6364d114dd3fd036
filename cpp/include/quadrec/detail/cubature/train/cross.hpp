// Integrates over a box without nesting. The engine makes a rule for each axis from a few lines. A train of
// lines on those rules then grows, pivot by pivot, until scattered samples agree with it. Every line must
// also be resolved by its rule, so a feature that runs askew to the axes is noticed, and left to another
// method.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <optional>

#include "quadrec/detail/cubature/train/first_lines.hpp"
#include "quadrec/detail/cubature/train/order.hpp"
#include "quadrec/detail/cubature/train/ridges.hpp"
#include "quadrec/detail/cubature/train/survey.hpp"

namespace quadrec::detail {

template <class Real>
class Cross {
  using Pivot = typename Train<Real>::Pivot;
  using Sample = GridSample<Real>;

 public:
  /// It gives up after `calls`. If it is not `persistent`, it does so at the first sign of a rough line.
  Cross(const Frame<Real>& frame, const Bells<Real>& bells, const Request<Real>& request, std::int64_t calls,
        bool persistent)
      : f_(frame.domain()),
        request_(request),
        dimensions_(f_.dimensions),
        last_call_(f_.budget.used + calls),
        persistent_(persistent),
        grid_{f_, frame, bells, rules_.data()},
        train_(f_, rules_.data()),
        survey_(grid_),
        ridges_(grid_) {
    depths_.fill(1);
  }

  /// The estimate with the least error, whether or not that was checked.
  [[nodiscard]] const Result<Real>& unchecked() const { return unchecked_; }

  [[nodiscard]] Real oddity() const { return survey_.oddity(); }

  /// Without success, the best estimate that was checked as a success would be; its error is infinite if
  /// there was none. `start` serves if there is no bell, and `tolerance` is relative to the L1 norm. It stops
  /// if it comes upon a point of the box that `is_a_mode` takes for a new one.
  QUADREC_COLD Result<Real> run(const Point<Real>& start, Real tolerance,
                                FunctionRef<bool(const Point<Real>&)> is_a_mode) {
    is_a_mode_ = is_a_mode;
    constexpr Real share = Real(1) / 16;  // of an axis's part of the tolerance: other lines may be harder
    line_tolerance_ = share * math::min(tolerance / static_cast<Real>(dimensions_), share);
    line_tolerance_ = math::max(line_tolerance_, noise_of_apex() / 4, f_.noise);
    is_noisy_ = f_.noise_at_apex > tolerance;
    if (!find_anchors(start) || !make_rules()) return best_;
    train_.order_axes(order_by_coupling(f_, anchors_[0].x, anchors_[0].f, widths_));
    const int rounds = persistent_ ? 12 : 4;
    for (int round = 0; round < rounds + 2 * corner_anchors_ && grow() && refine_rules(); ++round) {
    }
    return best_;
  }

 private:
  static constexpr std::size_t most_samples = 1024;     // each is compared again after every pivot
  static constexpr Real safety = 3;                     // on the mean miss, whose largest terms are rare
  static constexpr std::size_t samples_per_joint = 96;  // taken since the last pivot, before success
  static constexpr Real unsurveyed =
      4;  // on the error of a train that is cut short: its own samples seldom reach its worst places
  static constexpr Real lag = 64;  // the rules are refined before the train is within this of their error

  [[nodiscard]] bool may_go_on() const { return f_.budget.used < last_call_ && !f_.budget.halted(); }
  [[nodiscard]] Real tolerance() const {
    constexpr Real over_noise = 8;  // a train cannot be told from f any more closely
    return math::max(request_.tolerance(math::abs(value_)), over_noise * noise_ * l1_norm_);
  }

  // In the integral, relative to the L1 norm.
  [[nodiscard]] Real noise_of_apex() const {
    constexpr Real from_guard_to_integral = Real(0x1p-16);  // noise falls at least as the distance grows
    return from_guard_to_integral * f_.noise_at_apex;
  }

  // A sum of a few products has no ridge that its own lines do not show.
  [[nodiscard]] bool is_coupled() const {
    return !grid_.frame.is_polar() && train_.rank() > grid_.bells.all().size() + 2;
  }

  // The mode itself may be a singular point of f or of the frame, so each anchor is the best of a few points
  // around one.
  bool find_anchors(const Point<Real>& start) {
    constexpr std::size_t tries = 6;
    const auto bells = grid_.bells.all();
    const Unbounded<Real> unbounded{grid_.frame.box()};
    const auto around = [&](std::size_t i) {
      Point<Real> z = kronecker_point<Real>(i + 1, dimensions_);
      for (Real& share : z) share -= Real(0.5);
      return grid_.frame.from_box(
          unbounded.to_box(bells[i / tries].shape.at(z, grid_.frame.is_polar() ? 3 : Real(0.5))));
    };
    std::array<Real, tries * Bells<Real>::most> y;
    f_.sample(tries * bells.size(), around, y.data());
    for (std::size_t b = 0; b < bells.size(); ++b) {
      // In a turned frame, a bell nearby is most likely on the same ridge, and the draws reach it anyway.
      const Real distance = unbounded.distance_in_box(bells[0], bells[b].mode);
      if (!grid_.frame.is_own() && distance > 1 && !bells[b].lies_apart_from(bells[0])) continue;
      const Real* best = std::max_element(&y[tries * b], &y[tries * b] + tries,
                                          [](Real p, Real q) { return math::abs(p) < math::abs(q); });
      // Unequal weights keep lines that mirror each other from cancelling.
      add_anchor({around(static_cast<std::size_t>(best - y.data())), *best,
                  1 / math::sqrt(static_cast<Real>(b + 1))});
    }
    if (grid_.frame.is_own() && grid_.bells.has_floor) add_anchor({start, f_(start)});
    pivot_anchors_ = anchors_.size();
    if (pivot_anchors_ > 0 && grid_.frame.is_own() && bells.size() == 1)
      anchor_the_ridge(bells[0].shape, unbounded);
    return pivot_anchors_ > 0;
  }

  // A tilted bell reaches much further along an axis than its line through the mode does.
  void anchor_the_ridge(const Ellipsoid<Real>& shape, const Unbounded<Real>& unbounded) {
    constexpr Real tilted = Real(0.4);
    if (shape.tilt() < tilted) return;
    constexpr std::array<Real, 2> deviations{-3, 3};
    const auto on_ridge = [&](std::size_t i) {
      const Point<Real> row = shape.row(i / deviations.size());
      return unbounded.to_box(shape.at(row, deviations[i % deviations.size()] / shape.length(row)));
    };
    std::array<Real, deviations.size() * most_dimensions> y;
    f_.sample(deviations.size() * dimensions_, on_ridge, y.data());
    for (std::size_t i = 0; i < deviations.size() * dimensions_; ++i)
      add_anchor(
          {on_ridge(i), y[i], math::min(math::abs(y[i] / anchors_[0].f), Real(1)), i / deviations.size()});
  }

  void add_anchor(const LineAnchor<Real>& anchor) {
    if (anchor.f != 0 && math::isfinite(anchor.f) && !anchors_.push(anchor))
      f_.budget.stop(Status::out_of_memory);
  }

  // For the axes that have no width yet.
  bool make_rules() {
    FirstLines<Real> lines(f_, {anchors_.begin(), anchors_.size()}, request_, last_call_, is_noisy_);
    lines.widths = widths_;
    const bool made = lines.make_rules(rules_.data(), line_tolerance_);
    widths_ = lines.widths;
    // The lines beside a corner are noisier than most, and the first anchor's are typical.
    if (corner_anchors_ == 0) {
      noise_ = math::max(lines.noise, noise_of_apex());
      if (lines.diverges) best_.status = Status::divergent;
    }
    // A constant says nothing of the shapes that may lie on it.
    return made && (persistent_ || !lines.flat);
  }

  bool start_train() {
    if (!train_.start({anchors_[0].x, widths_}, anchors_[0].f)) return false;
    for (std::size_t k = 0; k < dimensions_; ++k) rules_[k].set_chances(train_.first_line(k));
    // An anchor that the train explains already is refused.
    for (std::size_t i = 1; i < pivot_anchors_; ++i) {
      constexpr Real news = Real(1) / 16;
      if (train_.add({anchors_[i].x, widths_}, anchors_[i].f, news * math::abs(anchors_[i].f)) ==
          Train<Real>::Growth::failed)
        return false;
    }
    samples_.truncate(0);
    survey_.forget();
    return true;
  }

  // Returns false if nothing more can be done.
  bool grow() {
    if (!may_go_on() || !start_train()) return false;
    const std::size_t fewest = samples_per_joint * (dimensions_ - 1);
    const std::size_t least = f_.batched ? most_at_once / 2 : 4 * dimensions_;
    bool checked = false;
    for (std::size_t fresh = 0, wanted = least; !f_.budget.halted();) {
      const std::int64_t used_before = f_.budget.used;
      if (!draw(wanted)) return false;
      fresh += wanted;
      std::optional<Sample> worst = compare();
      if (!math::isfinite(value_ + miss_)) return false;
      request_.report(value_, error());
      const Real of_rules = error_of_rules();
      if (is_met() && fresh >= fewest && checked) {
        const auto finding = last_look();
        if (!finding) return false;
        if (finding->odd && ((looks_left_-- > 0 && follow_oddity(*finding->worst)) || !persistent_))
          return false;
        miss_ = math::max(miss_, finding->miss);
        worst = finding->worst != nullptr ? std::optional(*finding->worst) : std::nullopt;
        if (is_met() && !finding->odd && is_coupled()) {
          const auto far_out = ridges_.compare(train_, tolerance() / l1_norm_);
          miss_ = math::max(miss_, far_out.miss);
          worst = far_out.worst;
        }
        if (is_met() && !finding->odd) return accept(), false;
        if (!worst) return false;
      } else if (is_met()) {
        wanted = fresh < fewest ? math::max(fewest - fresh, least) : 0;
        if (wanted == 0 && !check_cuts()) return false;
        checked = wanted == 0;
        continue;
      }
      if (unsurveyed * error() < unchecked_.error && samples_.size() >= fewest)
        unchecked_ = {value_, unsurveyed * error(), 0, Status::budget_spent};
      if (of_rules > safety * miss_ + tolerance() / 2 ||
          (2 * of_rules > tolerance() && of_rules * lag > miss_) || !worst)
        return check_estimate(false), true;
      const auto growth = may_go_on() ? train_.add(grid_.pivot_at(*worst), worst->f,
                                                   miss_at(*worst) / static_cast<Real>(2 * dimensions_))
                                      : Train<Real>::Growth::full;
      // Every joint explains the odd sample, so its miss was the rounding of the train's solves.
      if (growth == Train<Real>::Growth::needless && checked && is_met() && !is_coupled())
        return accept(), false;
      if (growth != Train<Real>::Growth::grown) {
        if (growth != Train<Real>::Growth::failed) check_estimate(true);
        return false;
      }
      fresh = 0;
      checked = false;
      wanted =
          math::clamp(static_cast<std::size_t>(f_.budget.used - used_before) / 4, least, most_samples / 4);
    }
    return false;
  }

  void accept() {
    const bool as_asked = request_.is_met(math::abs(value_), error(), l1_norm_);
    best_ = {value_, error(), 0, as_asked ? Status::converged : Status::round_off};
  }

  // Holds a train that has not met the tolerance to the survey and the ridges, so that its error can be
  // reported. Until it is the `last`, only if that costs little beside the train itself.
  void check_estimate(bool last) {
    constexpr Real useful = Real(1) / 4096;  // an average does as well as any rougher train
    constexpr Real gain = 16;
    constexpr std::int64_t over_survey = 8'000;  // calls for each axis
    if (!(error() < useful * l1_norm_ && gain * error() < best_.error) ||
        (!last && f_.budget.used - first_call_ < over_survey * static_cast<std::int64_t>(dimensions_)))
      return;
    // In many dimensions the ridges would take the calls that the average needs.
    if (is_coupled() && 4 * ridges_.calls() > f_.budget.limit - f_.budget.used) return;
    const auto finding = last_look();
    if (!finding || !check_cuts()) return;
    const Real far_out = is_coupled() ? ridges_.compare(train_, error() / l1_norm_).miss : 0;
    const Real checked = unsurveyed * (error() + safety * finding->miss + far_out);
    if (checked < best_.error && !finding->odd) best_ = {value_, checked, 0, Status::budget_spent};
  }

  [[nodiscard]] Real miss_at(const Sample& sample) const {
    return math::abs(sample.f - train_.at(sample.node));
  }
  [[nodiscard]] Real error() const {
    return error_of_rules() + safety * miss_ +
           static_cast<Real>(dimensions_) * rounding_floor<Real> * l1_norm_;
  }
  [[nodiscard]] bool is_met() const { return is_success(math::abs(value_), error(), tolerance(), l1_norm_); }

  std::optional<typename Survey<Real>::Finding> last_look() {
    if (!request_.policy.explore) return typename Survey<Real>::Finding{};
    if (!survey_.is_taken() && !survey_.take()) return std::nullopt;
    const auto finding = survey_.compare(train_);
    return math::isfinite(finding.miss) ? std::optional(finding) : std::nullopt;
  }

  // Moves along each axis in turn, to the node that the train misses most. True if a mode is there.
  bool follow_oddity(Sample sample) {
    SmallVector<Sample, 1> line;
    for (std::size_t k = 0; k < dimensions_; ++k) {
      line.truncate(0);
      for (Sample other = (sample.node[k] = 0, sample); other.node[k] < rules_[k].nodes().size();
           ++other.node[k]) {
        if (!line.push(other)) return false;
      }
      if (!grid_.evaluate({line.begin(), line.size()})) return false;
      sample = *std::max_element(line.begin(), line.end(), [this](const Sample& a, const Sample& b) {
        return miss_at(a) < miss_at(b);
      });
    }
    constexpr Real unknown = Real(1) / 256;
    if (miss_at(sample) < unknown * math::abs(sample.f)) return false;
    Point<Real> x = grid_.point_at(sample);
    grid_.frame.to_box(x);
    return is_a_mode_(x);
  }

  bool draw(std::size_t count) {
    const std::size_t kept = math::max(most_samples, samples_per_joint * dimensions_);
    const std::size_t stale = math::max(samples_.size() + count, kept) - kept;
    if (stale > 0) std::copy(samples_.begin() + stale, samples_.end(), samples_.begin());
    samples_.truncate(samples_.size() - stale);
    Sample* fresh = samples_.extend(count);
    for (std::size_t i = 0; i < count && fresh != nullptr; ++i) fresh[i] = grid_.draw(++drawn_);
    return fresh != nullptr && grid_.evaluate({fresh, count});
  }

  // Sets the value, the mass and the mean miss. Returns the sample that misses most, if any does.
  std::optional<Sample> compare() {
    std::optional<Sample> worst;
    Real most = 0;
    l1_norm_ = miss_ = 0;
    for (const Sample& sample : samples_) {
      const Real miss = miss_at(sample) * sample.volume;
      l1_norm_ += math::abs(sample.f) * sample.volume / static_cast<Real>(samples_.size());
      miss_ += miss / static_cast<Real>(samples_.size());
      if (miss > most) worst = sample;
      most = math::max(most, miss);
    }
    value_ = train_.integral();
    l1_norm_ = math::max(l1_norm_, math::abs(value_));
    return worst;
  }

  [[nodiscard]] Real error_of(std::size_t axis) const {
    return rules_[axis].error() / rules_[axis].heaviest() * l1_norm_;
  }

  [[nodiscard]] Real error_of_rules() const {
    Real sum = 0;
    for (std::size_t k = 0; k < dimensions_; ++k) sum += error_of(k);
    return sum;
  }

  // A cut that was found on one line must lie at the same place on others.
  bool check_cuts() {
    std::array<Sample, 3> heaviest;
    std::partial_sort_copy(samples_.begin(), samples_.end(), heaviest.begin(), heaviest.end(),
                           [](const Sample& a, const Sample& b) {
                             return math::abs(a.f) * a.volume > math::abs(b.f) * b.volume;
                           });
    return train_.check_lines(
        std::array{grid_.pivot_at(heaviest[0]), grid_.pivot_at(heaviest[1]), grid_.pivot_at(heaviest[2])});
  }

  bool refine_rules() {
    const auto d = static_cast<Real>(dimensions_);
    const Real allowed = math::max(tolerance() / 4, 4 * rounding_floor<Real> * l1_norm_ * d) / d;
    bool changed = false, remake = false;
    for (std::size_t k = 0; k < dimensions_; ++k) {
      const bool fails = !(error_of(k) <= allowed);
      if (fails && anchor_the_corner(k)) {
        changed = remake = true;
        widths_[k] = 0;
        std::destroy_at(&rules_[k]);
        std::construct_at(&rules_[k]);
        continue;
      }
      if (!rules_[k].refine(fails ? allowed / l1_norm_ * rules_[k].heaviest() : infinity<Real>, persistent_))
        return false;
      changed = changed || fails;
    }
    return changed && (!remake || make_rules());
  }

  // Beside a singular corner or edge, the closer a line runs to one face, the steeper it is at another.
  // Halving gains one octave in a round, so the engine makes the rule again, with such a line among its own.
  // True if there is one.
  bool anchor_the_corner(std::size_t axis) {
    constexpr Real beside = Real(1) / 8;  // of the way from a limit to the first anchor
    constexpr int most_per_axis = 3;
    if (!grid_.frame.is_own() || dimensions_ == 2 || is_noisy_ ||
        corner_anchors_ >= most_per_axis * static_cast<int>(dimensions_))
      return false;
    Point<Real> x = train_.on_hardest_line(axis);
    x[axis] = anchors_[0].x[axis];
    Real nearest = 1;
    for (std::size_t k = 0; k < dimensions_; ++k) {
      for (const Real limit : f_.box[k]) {
        if (math::isfinite(limit)) nearest = math::min(nearest, (x[k] - limit) / (anchors_[0].x[k] - limit));
      }
    }
    if (!(nearest < beside * depths_[axis])) return false;
    depths_[axis] = nearest;
    const std::size_t count = anchors_.size();
    add_anchor({x, f_(x), 1, axis});
    ++corner_anchors_;
    return anchors_.size() > count;
  }

  Domain<Real> f_;
  const Request<Real>& request_;
  std::size_t dimensions_;
  std::int64_t last_call_;
  bool persistent_;
  FunctionRef<bool(const Point<Real>&)> is_a_mode_;
  int looks_left_ = 2;
  std::array<AxisRule<Real>, most_dimensions> rules_;
  Grid<Real> grid_;
  Train<Real> train_;
  Survey<Real> survey_;
  Ridges<Real> ridges_;

  SmallVector<LineAnchor<Real>, 1> anchors_;
  std::size_t pivot_anchors_ = 0;  ///< the first ones, which serve every axis
  Point<Real> widths_{};
  Real line_tolerance_ = 0;
  bool is_noisy_ = false;
  int corner_anchors_ = 0;
  Point<Real> depths_;  ///< for each axis, how close to a limit its anchors have come
  SmallVector<Sample, 1> samples_;
  std::uint64_t drawn_ = 0;
  Real value_ = 0;
  Real l1_norm_ = 0;
  Real miss_ = 0;
  Real noise_ = 0;  ///< relative to the L1 norm
  std::int64_t first_call_ = f_.budget.used;
  Result<Real> best_{0, infinity<Real>, 0, Status::budget_spent};
  Result<Real> unchecked_ = best_;
};

}  // namespace quadrec::detail
