// Views of the population that every component shares. They own nothing and are cheap to copy.
#pragma once

#include <mingle/population.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <mingle/detail/ranking.hpp>
#include <mingle/instruction_set.hpp>
#include <numeric>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

namespace mingle {

/// A table with one column for each variable or row: `columns[j][i]` is entry j of individual i.
struct Columns {
  double* data = nullptr;
  size_t stride = 0;

  double* operator[](size_t j) const { return data + j * stride; }
  explicit operator bool() const { return data != nullptr; }
};

/// Scored candidates; mingle_batch in abi.h says what each column holds.
class Batch {
 public:
  Batch() = default;
  explicit Batch(mingle_batch* batch)
      : genes{batch->genes, batch->stride},
        point{batch->point, batch->stride},
        rows{batch->rows, batch->stride},
        objective(batch->objective),
        violation(batch->violation),
        fitness(batch->fitness),
        infeasibility(batch->infeasibility),
        level(batch->level),
        merit(batch->merit),
        batch_(batch) {}

  Columns genes, point, rows;
  double *objective = nullptr, *violation = nullptr;
  double *fitness = nullptr, *infeasibility = nullptr;
  double *level = nullptr, *merit = nullptr;

  /// The genes of variable j.
  double* operator[](size_t j) const { return genes[j]; }
  [[nodiscard]] size_t size() const { return batch_->count; }
  /// For a scratch batch, up to the size that it was made with.
  void resize(size_t count) const { batch_->count = count; }
  [[nodiscard]] mingle_batch* abi() const { return batch_; }

  /// A vectorised loop over the candidates; see mingle::each.
  template <class Body>
  void each(const Body& body) const {
    mingle::each(size(), body);
  }

  /// Whether candidate i is strictly better than candidate k of `other`, in the constraint
  /// handler's order.
  [[nodiscard]] bool beats(size_t i, const Batch& other, size_t k) const {
    const bool by_level = level[i] < other.level[k], by_merit = merit[i] < other.merit[k];
    return level[i] != other.level[k] ? by_level : by_merit;
  }
  [[nodiscard]] bool beats(size_t i, size_t k) const { return beats(i, *this, k); }

  /// Candidate i has no value, and loses to all that have one.
  void mark_failed(size_t i) const {
    objective[i] = std::numeric_limits<double>::quiet_NaN();
    for (double* score : {violation, fitness, infeasibility, level, merit})
      score[i] = std::numeric_limits<double>::infinity();
  }

  /// Its infeasibility and then its fitness: the less the better, whatever the constraint handler.
  [[nodiscard]] std::pair<double, double> quality(size_t i) const {
    return {infeasibility[i], fitness[i]};
  }

  /// The first of the best candidates.
  [[nodiscard]] size_t best() const {
    size_t found = 0;
    for (size_t i = 1; i < size(); ++i) {
      if (beats(i, found)) [[unlikely]]
        found = i;
    }
    return found;
  }
  /// The last of the worst candidates.
  [[nodiscard]] size_t worst() const {
    size_t found = 0;
    for (size_t i = 1; i < size(); ++i) found = beats(i, found) ? found : i;
    return found;
  }

  /// The candidates from the best to the worst. Ties go by index, so every library sorts alike.
  [[nodiscard]] std::vector<size_t> ranking() const {
    std::vector<size_t> order;
    rank(order);
    return order;
  }
  /// The same into a vector that is kept between calls, and for only the `best` few if that is all
  /// that is needed.
  [[gnu::noinline]] void rank(std::vector<size_t>& order, size_t best = SIZE_MAX) const {
    order.resize(size());
    best = std::min(best, size());
    detail::rank(level, merit, order.data(), size(), best);
    order.resize(best);
  }

 private:
  mingle_batch* batch_ = nullptr;
};

namespace detail {

/// Out of line, or every vectorised copy of an operator would hold the code that throws.
[[noreturn, gnu::noinline, gnu::cold]] inline void fail(const char* message) {
  throw std::runtime_error(message);
}

inline const mingle_population_services& population_services(const mingle_host* host) {
  const void* found = host != nullptr ? host->extension(host, MINGLE_POPULATION_ID) : nullptr;
  if (found == nullptr) fail("needs mingle 0.2.0 or later");
  return *static_cast<const mingle_population_services*>(found);
}

/// The host already knows what failed; this only unwinds to it.
inline void unwind_unless_ok(mingle_status status) {
  if (status != MINGLE_OK) fail("the host could not do as it was asked");
}

}  // namespace detail

/// The scored candidates that compete to be the next population: parents first, then offspring.
class SurvivalPool : public Batch {
 public:
  SurvivalPool(mingle_batch* pool, const mingle_call& call, const mingle_host* host)
      : Batch(pool),
        parents(call.parents),
        places(call.places),
        progress(call.progress),
        host_(host) {}

  size_t parents;   ///< 0 if only offspring compete
  size_t places;    ///< how many survivors keep the population at its size
  double progress;  ///< the share of the budget spent

  /// These candidates live on, each with its columns. Call it once.
  void keep(std::span<const size_t> survivors) const {
    detail::unwind_unless_ok(
        detail::population_services(host_).keep(host_, survivors.data(), survivors.size()));
  }

 private:
  const mingle_host* host_;
};

/// Each individual has a position, its trial, and a memory, the best that it has been.
class Population {
 public:
  explicit Population(const mingle_call& call, const mingle_host* host = nullptr)
      : position(call.position),
        memory(call.memory),
        leader(call.leader),
        improved(call.improved),
        scope(call.scope, call.scope_count),
        iteration(call.iteration),
        progress(call.progress),
        host_(host),
        active_(call.size > offsetof(mingle_call, active) ? call.active : nullptr) {}

  Batch position, memory;
  size_t leader;                  ///< whose memory is best
  const double* improved;         ///< 1 where the last evaluated position won over its memory
  std::span<const size_t> scope;  ///< the variables that this step may write
  size_t iteration;               ///< from 1
  double progress;                ///< the share of the budget spent

  [[nodiscard]] size_t size() const { return position.size(); }
  /// Gene j of the leader's memory: the global best.
  [[nodiscard]] double best(size_t j) const { return memory[j][leader]; }

  /// A vectorised loop over the individuals; see mingle::each.
  template <class Body>
  void each(const Body& body) const {
    mingle::each(size(), body);
  }

  /// From a step: no position needs an evaluation. From a constraint handler: its order stands.
  void mark_unchanged() { unchanged_ = true; }
  [[nodiscard]] bool unchanged() const { return unchanged_; }

  // ---- Steps that move only some

  /// Whether individual i is this step's to move. In `observe`: whether it moved it.
  [[nodiscard]] bool is_active(size_t i) const { return active_ == nullptr || active_[i] != 0; }
  /// This step has not moved individual i, so it needs no evaluation for this step's sake.
  void leave_alone(size_t i) {
    if (active_ == nullptr) return;
    active_[i] = 0;
    partly_ = true;
  }
  [[nodiscard]] bool partly_moved() const { return partly_; }
  /// In `observe`: by how much merit the position that this step gave i beats its memory, or 0.
  [[nodiscard]] double gain(size_t i) const {
    const double difference = std::abs(memory.merit[i] - position.merit[i]);
    if (!is_active(i) || !std::isfinite(difference)) return 0;
    return difference * static_cast<int>(position.beats(i, memory, i));
  }

  // ---- For selections

  /// Individual i becomes a copy of the former who[i]: position, memory and every column. With
  /// another length, the population takes that size; see will_resize_population.
  void rearrange(std::span<const size_t> who) { reorder(services().rearrange, who); }
  /// The population becomes one offspring for each entry, at that parent's memory. The former
  /// individuals wait for the survival rule.
  void breed(std::span<const size_t> parents) { reorder(services().breed, parents); }
  /// Copies the velocity and every other column, which `copy` leaves behind.
  void copy_columns(size_t to, size_t from) const { services().copy_columns(host_, to, from); }
  /// Copies the position, the memory and every column.
  void copy_individual(size_t to, size_t from) const {
    copy_columns(to, from);
    for (const Batch* batch : {&position, &memory})
      host_->copy(host_, batch->abi(), to, batch->abi(), from);
  }
  /// The smallest size with which every step of the recipe can work.
  [[nodiscard]] size_t least_size() const { return services().least_size(host_); }

  // ---- The run

  /// Of the tighter budget; SIZE_MAX if there is none.
  [[nodiscard]] size_t evaluations_left() const { return services().evaluations_left(host_); }
  /// From 0. A recipe's formulas count them from 1.
  [[nodiscard]] size_t island() const { return services().island(host_); }
  [[nodiscard]] size_t island_count() const { return services().island_count(host_); }
  /// How often the islands have met.
  [[nodiscard]] size_t meetings() const { return services().meetings(host_); }
  /// Once they have: an island's memories at the last meeting, to read and to `copy` from.
  [[nodiscard]] Batch visit(size_t island) const {
    const mingle_batch* memories = services().visit(host_, island);
    if (memories == nullptr) detail::fail("visited an island that it has not met");
    return Batch(const_cast<mingle_batch*>(memories));
  }

 private:
  [[nodiscard]] const mingle_population_services& services() const {
    return detail::population_services(host_);
  }
  void reorder(mingle_status (*way)(const mingle_host*, const size_t*, size_t),
               std::span<const size_t> who) {
    detail::unwind_unless_ok(way(host_, who.data(), who.size()));
    leader = memory.best();
  }

  const mingle_host* host_;
  double* active_;
  bool unchanged_ = false, partly_ = false;
};

}  // namespace mingle
