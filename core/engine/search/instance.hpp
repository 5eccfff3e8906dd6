// One component at work in one run, with the host that it talks to.
#pragma once

#include <mingle/bound.h>
#include <mingle/history.h>
#include <mingle/population.h>

#include <deque>
#include <memory>

#include "engine/search/arguments.hpp"
#include "engine/search/background_tasks.hpp"
#include "engine/search/state.hpp"

namespace mingle::engine {

class Instance {
 public:
  /// Creates the component. Throws input::InputError if it cannot work in this run.
  Instance(State& state, const loader::Component& component, const recipe::Entry& entry,
           const std::string& section);
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  ~Instance();

  void start() { invoke(component.start, call_before_scoring()); }
  mingle_status apply() { return invoke(component.apply, call_before_scoring()); }
  /// The same with only these variables of its scope, which ascend.
  void apply_within(std::span<const size_t> variables);
  void observe() { invoke(component.observe, call()); }
  void process(mingle_batch& batch);
  /// Of a survival rule.
  void choose_survivors(mingle_batch& pool);
  /// Of a scheduler. Valid until the next call.
  std::span<const mingle_turn> schedule();
  [[nodiscard]] std::string explain() const;
  [[nodiscard]] bool is_flexible() const { return (component.flags & MINGLE_FLEXIBLE) != 0; }
  [[nodiscard]] bool is_genes_only() const { return (component.flags & MINGLE_GENES_ONLY) != 0; }
  [[nodiscard]] bool rounds_genes() const { return (component.flags & MINGLE_ROUNDS_GENES) != 0; }
  /// Only a step that moves positions can see their genes differ from their points.
  [[nodiscard]] bool may_read_last_points() const {
    return component.moves_individuals() && !is_genes_only();
  }
  [[nodiscard]] bool has_scratch() const { return !scratch_.empty(); }

  const loader::Component& component;
  const std::string label;  ///< such as: step "anneal"
  const input::Place place;
  Arguments arguments;
  detail::ColumnStorage active;  ///< the individuals that it is to move, or has moved
  bool resizes = false;
  bool asked_for_objectives = false;  ///< of a problem that has several
  std::vector<size_t> scope;
  std::vector<size_t> decided;  ///< the variables that it claimed
  std::function<void(mingle_batch&)> next;

 private:
  mingle_status invoke(mingle_status (*function)(void*, const mingle_call*, mingle_error*),
                       const mingle_call& context);
  mingle_status check(mingle_status status);
  [[nodiscard]] mingle_call call();
  [[nodiscard]] mingle_call call_before_scoring();
  void follow_size();

  static Instance& of(const mingle_host* host) { return *static_cast<Instance*>(host->context); }
  const void* extension(std::string_view id);
  void offer_shared_state();
  void offer_candidates();
  void offer_run();
  mingle_status serve(const std::function<void(mingle_batch&)>& work, mingle_batch* batch,
                      const char* name) noexcept;
  /// Does work for the plugin, and keeps what it throws until the plugin has unwound.
  template <class Work>
  mingle_status attempt(const Work& work) noexcept {
    try {
      work();
      return MINGLE_OK;
    } catch (...) {
      if (!state_.failure) state_.failure = std::current_exception();
      return MINGLE_FAILED;
    }
  }

  static const mingle_population_services services;
  void check_choice(std::span<const size_t> who, const mingle_batch* pool) const;
  mingle_status reorder(void (Individuals::*way)(std::span<const size_t>),
                        std::span<const size_t> who) noexcept;
  mingle_status keep(std::span<const size_t> survivors) noexcept;

  static const mingle_schedule schedule_services;
  void give_turn(const mingle_turn& turn);

  static const mingle_front front_services;
  static const mingle_carry_over carry_over;
  void pose(size_t member, const mingle_scalarisation& scalarisation);

  static const mingle_history history_services;
  const double* values_in_history(size_t entry);

  static const mingle_bound bound_services;
  void report_bound(double bound);

  State& state_;
  ClaimedSpace& space_;
  Stream stream_;
  BackgroundTasks background_{state_.context, state_.budget};
  mingle_host host_;
  std::deque<detail::BatchStorage> scratch_;
  mingle_batch position_{};  ///< the positions, with State::last_points for their points
  std::vector<size_t> narrowed_;
  Numbers scalarised_values_;
  const mingle_batch* pool_ = nullptr;  ///< until a survival rule has chosen from it
  void* self_ = nullptr;
  bool may_evaluate_ = false;
  mingle_error error_{};
};

}  // namespace mingle::engine
