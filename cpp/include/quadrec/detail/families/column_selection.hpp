// Solves A w = b by least squares on as few columns as will do, which pivoted Gram-Schmidt takes one at a
// time. Each w is also asked to be no larger than about one (a ridge). Without that, a column that is tiny in
// all but one row would mend that row with a huge weight, and spoil the rows that were not drawn.
#pragma once

#include <algorithm>
#include <array>

#include "quadrec/detail/families/stored_rule.hpp"
#include "quadrec/detail/support/scrambled.hpp"

namespace quadrec::detail {

class ColumnSelection {
 public:
  enum class Pivot {
    /// The column that overlaps most with the residual. Dividing by its length would favour pairs of near
    /// neighbours, whose weights cancel, and takes a third more columns.
    most_overlap,
    most_unknown,  ///< the column that those taken so far explain least
  };

  /// All entries start as zeros. False if memory runs out.
  [[nodiscard]] bool reset(std::size_t rows, std::size_t columns, std::size_t most_taken) {
    rows_ = rows;
    count_ = columns;
    height_ = in_lanes(rows + most_taken);
    taken_.truncate(0);
    return assign(entries_, (columns + 1) * height_) && assign(columns_, columns) &&
           assign(triangle_, most_taken * (columns + 1)) && taken_.make_room(most_taken);
  }

  double* column(std::size_t j) { return &entries_[j * height_]; }
  /// It becomes the residual.
  double* right_side() { return column(count_); }

  /// To be called once the entries are filled in. A column that is not finite is never taken.
  void start() {
    for (std::size_t j = 0; j < count_; ++j) {
      measure(j);
      columns_[j].free = math::isfinite(columns_[j].square);
    }
  }

  [[nodiscard]] std::size_t size() const { return taken_.size(); }
  [[nodiscard]] std::size_t taken(std::size_t k) const { return taken_[k]; }

  [[nodiscard]] double largest_residual() {
    double most = 0;
    for (std::size_t i = 0; i < rows_; ++i) most = math::max(most, math::abs(right_side()[i]));
    return most;
  }

  /// From 0 to 1: how far the fit at this row rests on the row itself, and not on the others.
  [[nodiscard]] double leverage(std::size_t row) const {
    double sum = 0;
    for (const std::size_t j : taken_) sum += entries_[j * height_ + row] * entries_[j * height_ + row];
    return sum;
  }

  /// No column that is left would take a noticeable part off the residual.
  [[nodiscard]] bool is_exhausted() const {
    constexpr double noticeable = 1.0 / 32;  // where the aim is a residual of one
    return std::none_of(columns_.begin(), columns_.end(), [](const Column& c) {
      return c.free && math::abs(c.overlap) > noticeable * math::sqrt(c.square);
    });
  }

  /// False if no column is left.
  bool take(Pivot pivot) {
    std::size_t best = count_;
    double best_merit = -1;
    for (std::size_t j = 0; j < count_; ++j) {
      const Column& c = columns_[j];
      const double merit = pivot == Pivot::most_overlap ? math::abs(c.overlap) : c.square;
      if (c.free && merit > best_merit) best = j, best_merit = merit;
    }
    if (best == count_) return false;
    // The column's own row of the ridge has been zero in all the others so far, so it joins the matrix only
    // now.
    const std::size_t step = size();
    double* q = column(best);
    q[rows_ + step] = 1;
    const double length = at(step, best) = math::sqrt(columns_[best].square);
    columns_[best].free = false;
    *taken_.extend(1) = best;
    for (std::size_t i = 0; i < used_rows(); ++i) q[i] /= length;
    at(step, count_) = project_out(q, right_side());
    for (std::size_t j = 0; j < count_; ++j) {
      if (!columns_[j].free) continue;
      at(step, j) = project_out(q, column(j));
      measure(j);
    }
    return true;
  }

  /// The least-squares solution, in the order in which the columns were taken.
  void solve(double* w) {
    for (std::size_t k = 0; k < size(); ++k) w[k] = at(k, count_);
    substitute_back(w);
  }

  /// A combination of the columns that are taken, which is about one at most in every row. In a row that was
  /// not fitted it grows as the root of the leverage, as does the error of the solution there.
  void random_null_combination(std::uint64_t seed, double* w) {
    for (std::size_t k = 0; k < size(); ++k) w[k] = 2 * share_of<double>(scrambled(scrambled(seed) + k)) - 1;
    substitute_back(w);
  }

 private:
  struct Column {
    double square = 0;   ///< of what is left of it, with its row of the ridge
    double overlap = 0;  ///< with the residual
    bool free = false;
  };

  static constexpr std::size_t lanes = 4;  // at -O2, compilers vectorise only loops of known length
  static std::size_t in_lanes(std::size_t count) { return (count + lanes - 1) / lanes * lanes; }
  [[nodiscard]] std::size_t used_rows() const { return in_lanes(rows_ + size()); }
  double& at(std::size_t step, std::size_t j) { return triangle_[step * (count_ + 1) + j]; }

  [[nodiscard]] double dot(const double* u, const double* v) const {
    std::array<double, lanes> sums{};
    for (std::size_t i = 0, end = used_rows(); i < end; i += lanes) {
      QUADREC_UNROLL(4)
      for (std::size_t k = 0; k < lanes; ++k) sums[k] += u[i + k] * v[i + k];
    }
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
  }

  double project_out(const double* __restrict q, double* __restrict v) const {
    const double along = dot(q, v);
    for (std::size_t i = 0, end = used_rows(); i < end; i += lanes) {
      QUADREC_UNROLL(4)
      for (std::size_t k = 0; k < lanes; ++k) v[i + k] -= along * q[i + k];
    }
    return along;
  }

  void measure(std::size_t j) {
    columns_[j].square = 1 + dot(column(j), column(j));
    columns_[j].overlap = dot(column(j), right_side());
  }

  void substitute_back(double* w) {
    for (std::size_t k = size(); k-- > 0;) {
      for (std::size_t later = k + 1; later < size(); ++later) w[k] -= at(k, taken_[later]) * w[later];
      w[k] /= at(k, taken_[k]);
    }
  }

  std::size_t rows_ = 0, count_ = 0, height_ = 0;
  SmallVector<double, 0> entries_;   ///< column by column, and then the right side
  SmallVector<double, 0> triangle_;  ///< R of the factorisation, with a column for each of those
  SmallVector<Column, 0> columns_;
  SmallVector<std::size_t, 0> taken_;
};

}  // namespace quadrec::detail
