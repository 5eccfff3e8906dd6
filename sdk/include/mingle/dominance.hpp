// Pareto dominance among points in the space of the objectives, which are all minimised.
#pragma once

#include <mingle/objectives.hpp>

namespace mingle {

/// The objectives of some points, in columns: `points[k][i]` is objective k of point i.
class ObjectiveColumns {
 public:
  ObjectiveColumns() = default;
  ObjectiveColumns(size_t points, size_t objectives) { resize(points, objectives); }

  [[nodiscard]] size_t size() const { return size_; }
  [[nodiscard]] size_t objectives() const { return objectives_; }
  double* operator[](size_t k) { return values_.data() + k * size_; }
  const double* operator[](size_t k) const { return values_.data() + k * size_; }

  /// The values are then to be written anew.
  void resize(size_t points, size_t objectives) {
    size_ = points;
    objectives_ = objectives;
    if (values_.size() < points * objectives) values_.resize(points * objectives);
  }

  /// Takes every candidate of a graded batch. Where a constraint handler has left an infeasible
  /// one on the level 0, it has put a penalty into the merit, and that is added to each objective.
  void read(const Batch& batch, const Objectives& objectives) {
    resize(batch.size(), objectives.size());
    for (size_t k = 0; k < objectives_; ++k) {
      batch.each([&, to = (*this)[k], from = Objectives::of(batch, k)](size_t i) {
        const bool penalised = (batch.infeasibility[i] > 0) & (batch.level[i] == 0);
        const double penalty = batch.merit[i] - batch.fitness[i];
        to[i] = from[i] + (penalised ? penalty : 0.0);
      });
    }
  }
  /// Takes some points of others.
  void gather(const ObjectiveColumns& other, std::span<const size_t> who) {
    resize(who.size(), other.objectives());
    for (size_t k = 0; k < objectives_; ++k)
      each(size_, [&, to = (*this)[k], from = other[k]](size_t i) { to[i] = from[who[i]]; });
  }

  /// Scales each objective to run from 0 to 1. One in which all points agree becomes 0.
  void normalise() {
    for (size_t k = 0; k < objectives_ && size_ > 0; ++k) {
      double* value = (*this)[k];
      double least = value[0], most = value[0];
      for (size_t i = 1; i < size_; ++i) {
        least = std::min(least, value[i]);
        most = std::max(most, value[i]);
      }
      const double range = most - least;
      const bool scales = range > 0 && std::isfinite(range);
      each(size_, [=](size_t i) { value[i] = scales ? (value[i] - least) / range : 0.0; });
    }
  }

  [[nodiscard]] double squared_distance(size_t a, size_t b) const {
    double sum = 0;
    for (size_t k = 0; k < objectives_; ++k) {
      const double difference = (*this)[k][a] - (*this)[k][b];
      sum += difference * difference;
    }
    return sum;
  }
  /// Whether point a is no worse than point b in any objective.
  [[nodiscard]] bool weakly_dominates(size_t a, size_t b) const {
    bool no_worse = true;
    for (size_t k = 0; k < objectives_; ++k) no_worse &= (*this)[k][a] <= (*this)[k][b];
    return no_worse;
  }
  /// Whether it is also better in one.
  [[nodiscard]] bool dominates(size_t a, size_t b) const {
    return weakly_dominates(a, b) && !weakly_dominates(b, a);
  }

 private:
  std::vector<double> values_;
  size_t size_ = 0, objectives_ = 0;
};

/// Puts in `order` the indices of `count` points by one key, then another, then themselves. Only
/// the `least` few are listed, if that is all that is needed. It is quick if they are in order
/// already.
inline void order_by(const double* first, const double* second, size_t count,
                     std::vector<size_t>& order, size_t least = SIZE_MAX) {
  order.resize(count);
  least = std::min(least, count);
  if (std::adjacent_find(first, first + count, std::greater_equal()) == first + count) {
    std::iota(order.begin(), order.end(), 0);
  } else {
    detail::rank(first, second, order.data(), count, least);
  }
  order.resize(least);
}

/// Non-dominated sorting. Keep one between calls, since it keeps its buffers. The time for
/// n points is n log n with one or two objectives, and n squared with more.
class FrontSorter {
 public:
  /// Makes room for this many points at once.
  void reserve(size_t points) {
    order_.reserve(points);
    fronts_.reserve(points);
    latest_.reserve(points);
  }

  /// The front of each point, until the next call. Front 0 holds the points that none dominates,
  /// front 1 those that only they dominate, and so on. Of equal points the last counts as
  /// dominating the others, so no front has copies, and an offspring displaces its equal.
  [[gnu::noinline]] std::span<const size_t> sort(const ObjectiveColumns& points) {
    fronts_.resize(points.size());
    put_in_order(points);
    if (points.objectives() <= 2) {
      sweep(points[points.objectives() - 1]);
    } else {
      order_.resize(padded(points.size()));  // so that the loops take whole vectors
      sorted_.gather(points, order_);
      vectorised(instruction_set(), [&] { compare_all(); });
    }
    return fronts_;
  }

 private:
  /// Lexicographically, so that a point comes after all that dominate it.
  void put_in_order(const ObjectiveColumns& points) {
    const double *first = points[0], *second = points[points.objectives() > 1 ? 1 : 0];
    order_by(first, second, points.size(), order_);
    const auto before = [&](size_t a, size_t b) {
      for (size_t k = 2; k < points.objectives(); ++k) {
        if (points[k][a] != points[k][b]) return points[k][a] < points[k][b];
      }
      return a > b;
    };
    for (auto tie = order_.begin(), end = tie; tie != order_.end(); tie = end) {
      while (++end != order_.end() && first[*end] == first[*tie] && second[*end] == second[*tie]) {
      }
      if (end - tie > 1) std::sort(tie, end, before);
    }
  }

  /// A point joins the first front whose latest point is worse in the last objective.
  void sweep(const double* last) {
    latest_.clear();
    for (const size_t i : order_) {
      size_t front = 0;  // by bisection, without a branch that would be guessed wrong
      for (size_t left = latest_.size(); left > 0; left /= 2)
        front += (left + 1) / 2 * static_cast<size_t>(latest_[front + (left - 1) / 2] <= last[i]);
      fronts_[i] = front;
      (front == latest_.size() ? latest_.emplace_back() : latest_[front]) = last[i];
    }
  }

  /// Each point in turn pushes those that it dominates behind its own front. What that does to
  /// earlier points no longer matters.
  void compare_all() {
    least_fronts_.assign(sorted_.size(), 0);
    behind_.assign(sorted_.size(), 1);
    for (size_t p = 0; p < fronts_.size(); ++p) {
      fronts_[order_[p]] = static_cast<size_t>(least_fronts_[p]);
      const size_t first = p / MINGLE_LANES * MINGLE_LANES, count = sorted_.size() - first;
      double *behind = behind_.data() + first, *least = least_fronts_.data() + first;
      for (size_t k = 3; k < sorted_.objectives(); ++k) {
        each_padded(count, [=, f = sorted_[k] + first, own = sorted_[k][p]](size_t q) {
          const double so_far = behind[q];
          behind[q] = own <= f[q] ? (k == 3 ? 1.0 : so_far) : 0.0;
        });
      }
      const double *f = sorted_[1] + first, *g = sorted_[2] + first;
      const double own_f = sorted_[1][p], own_g = sorted_[2][p], next = least_fronts_[p] + 1;
      each_padded(count, [=](size_t q) {
        const double was = least[q], pushed = next * behind[q];
        least[q] = ((own_f <= f[q]) & (own_g <= g[q]) & (pushed > was)) ? pushed : was;
      });
    }
  }

  std::vector<size_t> order_, fronts_;
  std::vector<double> latest_, least_fronts_;
  std::vector<double> behind_;  ///< 1 for a point that is no better from the fourth objective on
  ObjectiveColumns sorted_;
};

}  // namespace mingle
