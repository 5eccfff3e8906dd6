// Stands between the engine and one component in one run, and watches every call both ways.
#pragma once

#include <mingle/schedule.h>

#include <deque>
#include <map>
#include <set>
#include <span>

#include "authoring/neighbour.hpp"
#include "authoring/snapshot.hpp"
#include "loader/library.hpp"

namespace mingle::authoring {

enum class Fault { protocol, scope, nan };

struct Observations {
  std::map<Fault, std::string> faults;                 ///< the first of each sort
  std::map<std::string, std::vector<double>> seconds;  ///< of each call, by function
  uint64_t fingerprint = 0;
  /// It changed the population, its batch, a column or a scalar, or gave a turn.
  bool acted = false;
  bool grades_depend_on_batch = false;  ///< of a constraint handler
  std::string warning;                  ///< of something that is allowed, but seldom meant
  bool scored = false;                  ///< it had candidates scored
};

/// Ways to unsettle a component that a sound one does not notice, or survives.
struct Provocations {
  bool identical_individuals = false;
  bool tasks_backwards = false;
  bool tasks_on_threads = false;
  bool stir_global_generators = false;
  bool grade_again_alone = false;
  bool points_may_be_genes = false;          ///< if the component says that it needs only genes
  std::vector<size_t> decided_earlier = {};  ///< as if by an inner solver ahead of this one
  /// Columns that other components use, and which so hold fresh numbers at every call.
  std::set<std::string> busy_columns = {};
};

/// It is the component's host, and passes each request on to the engine's.
class Probe : private mingle_host {
 public:
  /// The component that the engine next creates from `stand_in()` on this thread is this probe's.
  Probe(const loader::Component& real, Provocations provocations);
  Probe(const Probe&) = delete;
  Probe& operator=(const Probe&) = delete;

  /// The descriptor to put in the recipe, under a name that no other component has.
  [[nodiscard]] loader::Component stand_in() const;

  Observations seen;

 private:
  static Probe& of(void* self) { return *static_cast<Probe*>(self); }
  static Probe& of(const mingle_host* host) {
    return const_cast<Probe&>(static_cast<const Probe&>(*host));
  }

  mingle_status create(const mingle_host& engine, const mingle_value* values, mingle_error* error);
  static void fill_with_motion(const std::vector<std::span<double>>& layers);
  static const mingle_schedule& schedule_of(const mingle_host* host);
  void intercept_shared_state();
  void intercept_requests();
  const mingle_population_services* services_with_a_neighbour();
  const mingle_schedule* watched_schedule();
  void grade_again_alone(const mingle_call& call, const mingle_batch& batch, mingle_error* error);
  double* shared_column(const char* name, size_t depth, bool creates);
  [[nodiscard]] uint64_t hash_of_shared_state() const;
  mingle_status pass_on(mingle_status (*service)(const mingle_host*, mingle_batch*),
                        mingle_batch* batch, Snapshot::Table input);

  /// `batch` is that of `process`, else null.
  template <class Call>
  mingle_status watch(const char* function, const mingle_call& call, mingle_batch* batch,
                      mingle_error* error, const Call& invoke);
  void provoke(const mingle_call& call, mingle_batch* batch);
  void check_status(mingle_status status, const mingle_error& error);
  void check_left_alone(const mingle_call& call);
  void check_scope(const mingle_call& call, const Snapshot& snapshot, bool processed);
  void check_numbers(const Snapshot& snapshot, bool processed);
  void check_memories(const Snapshot& memories);
  void check_needed_column();
  void check_first_turn();
  void record(Fault fault, const std::string& what);
  [[nodiscard]] bool is(int32_t kind) const { return real_.kind == kind; }
  [[nodiscard]] const char* name(size_t j) const { return space->variable_names[j]; }

  const loader::Component& real_;
  Provocations provocations_;
  const mingle_host* engine_ = nullptr;
  void* self_ = nullptr;
  size_t capacity_ = 0;
  mingle_population_services services_{};
  mingle_schedule schedule_{};
  size_t turns_ = 0;  ///< that a scheduler has given
  Neighbour neighbour_;
  std::vector<double> given_;  ///< `active` before the call
  std::vector<size_t> decided_;
  std::map<std::string, std::vector<std::span<double>>> columns_;  ///< that it has been handed
  std::vector<const double*> scalars_;
  std::deque<Snapshot> before_;  ///< the positions, the memories, and any other batch of the call
  const char* function_ = "create";
  double seconds_in_host_ = 0;
  bool host_failed_ = false;
};

}  // namespace mingle::authoring
