// JADE's mutation with its archive (Zhang and Sanderson, 2009), which SHADE and its heirs kept.
#pragma once

#include <vector>

#include "binomial_crossover.hpp"

namespace evolution {

struct CurrentToPbest : BinomialCrossover {
  static constexpr mingle::Info info{
      .name = "current-to-pbest",
      .summary =
          "x + w F (pbest - x) + F (a - b), where b may be a beaten memory from an archive, "
          "then binomial crossover",
      .least_population = 3,
      .vectorise = true,
      .flexible = true,
      .references = "zhang2009",
      .genes_only = true};

  const double& elite =
      real("elite", 0.11, {0, 1}, "p, the share of the best memories that pbest is drawn from");
  const double& pull = real("pull", 1, {0, 2}, "w, the weight of the way to pbest");
  const double& archive =
      real("archive", 2.6, {0, 10},
           "the archive's size over the population's; it never outgrows its first");
  const double& scale = real("scale", 0.5, {0, 2},
                             "F, unless a step such as success-history writes the column scale");
  const double& crossover =
      real("crossover", 0.9, {0, 1}, "CR, unless a step writes the column crossover");

  void start(mingle::Population& population) override {
    const size_t size = population.size();
    f_column_ = find_column("scale", 1);
    cr_column_ = find_column("crossover", 1);
    capacity_ = share_of(size, archive);
    stride_ = capacity_ + size;
    pool_.resize(stride_ * space().variables());
    archived_ = 0;
    for (auto* list : {&pbest_, &a_, &b_}) list->resize(size);
    for (auto* list : {&f_, &cr_}) list->resize(size);
  }

  void move(mingle::Population& population) override {
    shrink_archive(population.size());
    choose_donors(population);
    for (size_t i = 0; i < population.size(); ++i) {
      f_[i] = f_column_ ? f_column_[0][i] : scale;
      cr_[i] = cr_column_ ? cr_column_[0][i] : crossover;
    }
    const auto mutant_of = [&](size_t j) {
      double* x = pool(j) + capacity_;
      prefetch(x - archived_, archived_);
      population.each([x, memory = population.memory[j]](size_t i) { x[i] = memory[i]; });
      return [x, w = pull, f = f_.data(), pbest = pbest_.data(), a = a_.data(), b = b_.data()](
                 size_t i) { return x[i] + f[i] * (w * (x[pbest[i]] - x[i]) + x[a[i]] - x[b[i]]); };
    };
    cross_each_variable(population, mutant_of, [cr = cr_.data()](size_t i) { return cr[i]; });
  }

  /// A memory that is about to be beaten joins the archive, in a random place once that is full.
  void observe(mingle::Population& population) override {
    const size_t limit = archive_limit(population.size());
    if (limit == 0) return;
    const auto u = uniform();
    int32_t *from = a_.data(), *to = b_.data();
    size_t count = 0;
    for (size_t i = 0; i < population.size(); ++i) {
      from[count] = static_cast<int32_t>(i);
      const bool beaten = population.position.beats(i, population.memory, i);
      count += population.is_active(i) && beaten ? 1 : 0;
    }
    for (size_t k = 0; k < count; ++k) {
      const size_t place =
          archived_ < limit ? archived_++ : mingle::index_from(u[from[k]], archived_);
      to[k] = static_cast<int32_t>(capacity_ - 1 - place);
    }
    for (size_t j = 0; j < space().variables(); ++j) {
      double* kept = pool(j);
      const double* x = population.memory[j];
      for (size_t k = 0; k < count; ++k) kept[to[k]] = x[from[k]];
    }
  }

 private:
  static size_t share_of(size_t size, double share) {
    return std::lround(share * static_cast<double>(size));
  }
  [[nodiscard]] size_t archive_limit(size_t size) const {
    return std::min(capacity_, share_of(size, archive));
  }

  /// A variable's archive, which fills backwards, and then a copy of its memories. So one index
  /// reaches any donor: it is negative for the archive.
  double* pool(size_t j) { return pool_.data() + j * stride_; }

  void shrink_archive(size_t size) {
    for (const size_t limit = archive_limit(size); archived_ > limit; --archived_) {
      const size_t dropped = capacity_ - 1 - mingle::index_from(random(), archived_);
      for (size_t j = 0; j < space().variables(); ++j) {
        pool(j)[dropped] = pool(j)[capacity_ - archived_];
      }
    }
  }

  void choose_donors(const mingle::Population& population) {
    const size_t size = population.size(), best = std::max<size_t>(2, share_of(size, elite));
    population.memory.rank(order_, best);
    const auto u = uniform(), u_a = uniform(), u_b = uniform();
    for (size_t i = 0; i < size; ++i) {
      pbest_[i] = static_cast<int32_t>(order_[mingle::index_from(u[i], best)]);
    }
    // Each donor is drawn among those still free, and then steps past those that are taken.
    const auto others = static_cast<double>(size - 1), kept = static_cast<double>(archived_);
    population.each([&, first = -static_cast<int32_t>(archived_)](size_t i) {
      const auto self = static_cast<int32_t>(i);
      auto a = static_cast<int32_t>(u_a[i] * others);
      auto b = first + static_cast<int32_t>(u_b[i] * (kept + others - 1));
      a += a >= self ? 1 : 0;
      b += b >= std::min(self, a) ? 1 : 0;
      b += b >= std::max(self, a) ? 1 : 0;
      a_[i] = a;
      b_[i] = b;
    });
  }

  mingle::Columns f_column_, cr_column_;
  std::vector<double> pool_, f_, cr_;
  std::vector<int32_t> pbest_, a_, b_;
  std::vector<size_t> order_;
  size_t capacity_ = 0, stride_ = 0, archived_ = 0;
};

}  // namespace evolution
