// What every component of a run has: parameters, hooks, and the services of the host.
#pragma once

#include <mingle/abi.h>

#include <array>
#include <atomic>
#include <exception>
#include <mingle/parameters.hpp>
#include <mingle/permutation.hpp>
#include <mingle/population.hpp>
#include <mingle/random.hpp>
#include <mingle/space.hpp>
#include <mingle/structure.hpp>
#include <stdexcept>
#include <string>

namespace mingle {

/// Each component has a `static constexpr Info info`.
struct Info {
  const char* name;
  const char* summary;
  size_t least_population = 1;
  bool needs_structure = false;
  const char* needs_column = nullptr;  ///< one that another component must ask for
  /// Compiles the component's work again for AVX2 and AVX-512, inlining all that it calls. For
  /// short loops over the population, not for code that calls a large library.
  bool vectorise = false;
  /// Of a step: it keeps what belongs to an individual in columns, reads the population's size anew
  /// at each call, and in `observe` counts only the active. Then it may meet a population that
  /// changes its size, and a recipe may give it some of the individuals.
  bool flexible = false;
  /// Of a constraint handler: its levels compare only within one batch, as ranks do.
  bool grades_together = false;
  /// It only copies, compares and redraws a category's value, and never computes with it. Other
  /// steps, initialisers and inner solvers find no category in their scope.
  bool knows_categories = false;
  /// The works that a report cites for it: BibTeX entries, and keys of those that
  /// `mingle list references` shows, separated by commas or white space.
  const char* references = nullptr;
  /// A hint for speed. Of an encoding: it decodes a continuous gene to itself, and repairs just
  /// those that are out of bounds. Of a movement or mutation: it never reads `position.point`.
  bool genes_only = false;
  /// A further hint, for an encoding with `genes_only`: it treats an integer's gene alike, and
  /// decodes it to the nearest whole number.
  bool rounds_genes = false;
};

/// Thrown from `setup` when the model or the parameters do not suit. It stops the run before it
/// starts, as bad input.
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Component : public Parameters {
 public:
  virtual ~Component() = default;

  /// Once a run: ask for columns, scalars and scratch batches here, or throw a Refusal.
  virtual void setup() {}
  /// A fresh population is about to be drawn: at the start of the run and at each restart.
  virtual void start(Population& /*population*/) {}
  /// One line on what the component made of the model, for `mingle explain`.
  [[nodiscard]] virtual std::string explain() const { return {}; }

 protected:
  [[nodiscard]] const Space& space() const { return space_; }
  /// In `setup`, the most that it can be.
  [[nodiscard]] size_t population_size() const { return host_->population; }
  [[nodiscard]] const mingle_host& host() const { return *host_; }
  /// In `setup`: this selection or survival rule will change the size of the population.
  void will_resize_population() { detail::population_services(host_).will_resize(host_); }

  // ---- Random numbers, from this component's own stream

  /// One number in [0, 1) for each individual, or `count` of them.
  Draws<double> uniform() { return uniform(population_size()); }
  Draws<double> uniform(size_t count) { return draw(host_->uniform, count); }
  Draws<double> normal() { return normal(population_size()); }
  Draws<double> normal(size_t count) { return draw(host_->normal, count); }
  /// One number in [0, 1). In a loop, the bulk forms are several times faster.
  double random() { return uniform(1)[0]; }
  /// A generator for one task of a parallel loop. Make it before the loop.
  Random generator() { return Random(static_cast<uint64_t>(random() * 0x1p53)); }

  /// For each individual i, `count` others, all different: `auto [a, b] = donors<2>()` gives
  /// a[i] != b[i] != i. The population must be larger than `count`.
  template <size_t count>
  std::array<Draws<int32_t>, count> donors() {
    return draw_donors(std::make_index_sequence<count>());
  }

  // ---- State shared by name

  /// A further column of the population for each variable, zeroed before each `start`.
  Columns column(const char* name) { return column(name, space_.variables()); }
  Columns column(const char* name, size_t depth) {
    double* data = host_->column(host_, name, depth);
    if (data == nullptr) throw Refusal(std::string("cannot have the column \"") + name + '"');
    return {data, stride_};
  }
  /// The same if another component asked for it, else empty. Call it in `start` or later.
  Columns find_column(const char* name) { return find_column(name, space_.variables()); }
  Columns find_column(const char* name, size_t depth) {
    return {host_->find_column(host_, name, depth), stride_};
  }
  /// A number that other components and the recipe's formulas can read.
  double& scalar(const char* name) { return *host_->scalar(host_, name); }

  // ---- Candidates beside the population

  Batch scratch(size_t count) {
    mingle_batch* batch = host_->scratch(host_, count);
    if (batch == nullptr) throw Refusal("needs a batch of candidates that is too large");
    return Batch(batch);
  }
  /// In `setup`: an empty scratch batch, to `resize` as it fills. Its candidates are graded again
  /// whenever the constraint handler's order changes.
  Batch make_archive(size_t capacity) {
    mingle_batch* batch = detail::population_services(host_).archive(host_, capacity);
    if (batch == nullptr) throw Refusal("needs an archive that is too large");
    return Batch(batch);
  }
  /// Grades scored candidates in the handler's present order, at no cost in evaluations.
  void regrade(const Batch& batch) {
    check(detail::population_services(host_).regrade(host_, batch.abi()));
  }
  /// Scores a scratch batch's genes as the population's are scored, out of the same budget.
  void evaluate(const Batch& batch) { check(host_->evaluate(host_, batch.abi())); }
  /// Copies a candidate with its point and scores, but no column: see Population::copy_individual.
  void copy(const Batch& to, size_t to_index, const Batch& from, size_t from_index) const {
    host_->copy(host_, to.abi(), to_index, from.abi(), from_index);
  }

  // ---- The model's structure

  [[nodiscard]] bool has_structure() const { return extension(MINGLE_STRUCTURE_ID) != nullptr; }
  [[nodiscard]] Structure structure() const {
    return {*host_, require<mingle_structure>(MINGLE_STRUCTURE_ID)};
  }
  [[nodiscard]] const mingle_graph& graph() const {
    if (extension(MINGLE_GRAPH_ID) == nullptr && extension(MINGLE_TABLE_GRAPH_ID) != nullptr)
      throw Refusal(
          "cannot read a model that looks up a table by a permutation or by several variables");
    return require<mingle_graph>(MINGLE_GRAPH_ID);
  }
  /// The same for a component that knows MINGLE_OP_ELEMENT, or leaves it to mingle::compute.
  [[nodiscard]] const mingle_graph& graph_with_tables() const {
    return extension(MINGLE_TABLE_GRAPH_ID) != nullptr
               ? require<mingle_graph>(MINGLE_TABLE_GRAPH_ID)
               : graph();
  }
  /// Counts work on the graph as model evaluations. False if the budget has no room for it.
  [[nodiscard]] bool spend(size_t count) const { return host_->spend(host_, count) != 0; }

  // ---- The run

  /// Calls task(i) for every i below `count`, on several threads if `cost`, the rough nanoseconds
  /// of one task, makes that pay. Keep state by task, never by thread.
  template <class Task>
  void parallel_for(size_t count, double cost, const Task& task) const {
    struct Loop {
      const Task& task;
      std::atomic<bool> failed = false;
      std::exception_ptr failure = nullptr;
    } loop{task};
    const auto run = [](void* data, size_t index) {
      Loop& shared = *static_cast<Loop*>(data);
      try {
        shared.task(index);
      } catch (...) {
        if (!shared.failed.exchange(true)) shared.failure = std::current_exception();
      }
    };
    host_->parallel_for(host_, count, cost, run, &loop);
    if (loop.failure) std::rethrow_exception(loop.failure);
  }
  /// Long work polls this, and returns what it has once it is true.
  [[nodiscard]] bool cancelled() const { return host_->cancelled(host_) != 0; }
  void warn(const std::string& message) const {
    host_->log(host_, MINGLE_LOG_WARNING, message.c_str());
  }
  /// Shown under --verbose.
  void log(const std::string& message) const {
    host_->log(host_, MINGLE_LOG_DETAIL, message.c_str());
  }

  /// The host already knows what failed; this only unwinds to it.
  static void check(mingle_status status) { detail::unwind_unless_ok(status); }

 private:
  template <class>
  friend class detail::Adapter;

  void attach(const mingle_host* host) {
    host_ = host;
    space_ = Space(*host->space);
    stride_ = padded(host->population);
  }
  [[nodiscard]] const void* extension(const char* id) const { return host_->extension(host_, id); }

  template <class Extension>
  const Extension& require(const char* id) const {
    const void* found = extension(id);
    if (found == nullptr) throw Refusal("needs the model's structure, which a black box hides");
    return *static_cast<const Extension*>(found);
  }

  Draws<double> draw(void (*source)(const mingle_host*, double*, size_t), size_t count) {
    Draws<double> numbers(real_pool_, count);
    source(host_, numbers.data(), count);
    return numbers;
  }

  // Donor k is drawn among the individuals still free, then stepped past those already taken, in
  // ascending order. So there is no search for distinct donors.
  template <size_t... k>
  std::array<Draws<int32_t>, sizeof...(k)> draw_donors(std::index_sequence<k...>) {
    constexpr size_t count = sizeof...(k);
    const size_t size = population_size();
    if (size <= count) detail::fail("the population is too small for its donors");
    std::array<Draws<int32_t>, count> chosen{((void)k, Draws<int32_t>(index_pool_, size))...};
    const Draws<double> u = uniform(count * size);
    const auto others = static_cast<double>(size - 1);
    using Taken = std::array<int32_t, count + 1>;
    each(size, [&](size_t i) {
      Taken taken{static_cast<int32_t>(i)};
      const auto pick = [&](size_t drawn) {
        auto donor = static_cast<int32_t>(u[drawn * size + i] * (others - static_cast<int>(drawn)));
        for (size_t t = 0; t <= drawn; ++t) donor += donor >= taken[t] ? 1 : 0;
        chosen[drawn].data()[i] = donor;
        for (size_t t = 0; t <= drawn; ++t) {
          const int32_t smaller = donor < taken[t] ? donor : taken[t];
          donor += taken[t] - smaller;
          taken[t] = smaller;
        }
        taken[drawn + 1] = donor;
      };
      (pick(k), ...);
    });
    return chosen;
  }

  const mingle_host* host_ = nullptr;
  Space space_;
  size_t stride_ = 0;
  Draws<double>::Pool real_pool_;
  Draws<int32_t>::Pool index_pool_;
};

}  // namespace mingle
