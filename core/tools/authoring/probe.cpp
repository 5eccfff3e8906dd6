#include "authoring/probe.hpp"

#include <fmt/format.h>
#include <mingle/optimiser.h>

#include <algorithm>
#include <cstdlib>
#include <mingle/operation.hpp>

#include "authoring/child.hpp"
#include "authoring/examination.hpp"
#include "output/stopwatch.hpp"

namespace mingle::authoring {
namespace {

thread_local Probe* waiting_probe = nullptr;

/// Each kind's `apply` and `process` under the names that a C++ author knows.
const char* apply_name(int32_t kind) {
  constexpr std::array names{"repair", "move",       "mutate", "update",
                             "apply",  "initialise", "select", "should_stop"};
  if (kind == MINGLE_KIND_OPTIMISER) return "run";
  return kind == MINGLE_KIND_SCHEDULER ? "schedule" : names.at(kind);
}

const char* process_name(int32_t kind) {
  if (kind == MINGLE_KIND_ENCODING) return "decode";
  if (kind == MINGLE_KIND_SURVIVAL) return "survive";
  return kind == MINGLE_KIND_CONSTRAINT_HANDLER ? "grade" : "complete";
}

}  // namespace

Probe::Probe(const loader::Component& real, Provocations provocations)
    : mingle_host{}, real_(real), provocations_(std::move(provocations)) {
  waiting_probe = this;
}

// ---- Calls from the engine to the component

template <class Call>
mingle_status Probe::watch(const char* function, const mingle_call& call, mingle_batch* batch,
                           mingle_error* error, const Call& invoke) {
  function_ = function;
  population = engine_->population;
  given_.assign(call.active, call.active + call.position->count);
  neighbour_.meet(*space, call);
  provoke(call, batch);
  before_.clear();
  for (mingle_batch* watched : {call.position, call.memory}) {
    before_.emplace_back(*watched, space->variable_count);
  }
  if (batch != nullptr && batch != call.position && batch != call.memory) {
    before_.emplace_back(*batch, space->variable_count);
  }
  const uint64_t shared_before = hash_of_shared_state();
  error->message[0] = '\0';
  seconds_in_host_ = 0;
  note_call(function);
  const output::Stopwatch stopwatch;
  mingle_status status = MINGLE_OK;
  try {
    status = invoke();
  } catch (...) {
    throw std::runtime_error(fmt::format("{} let an exception cross the C boundary", function));
  }
  seen.seconds[function].push_back(stopwatch.seconds() - seconds_in_host_);
  note_call(nullptr);
  check_status(status, *error);
  if (status == MINGLE_PARTLY) check_left_alone(call);
  check_needed_column();
  if (is(MINGLE_KIND_SCHEDULER)) check_first_turn();
  const uint64_t shared = hash_of_shared_state();
  seen.acted = seen.acted || (shared != shared_before && std::string_view(function) != "start");
  seen.fingerprint ^= shared;
  mix_hash(seen.fingerprint, status);
  for (const Snapshot& snapshot : before_) {
    check_scope(call, snapshot, snapshot.now.abi() == batch);
    check_numbers(snapshot, snapshot.now.abi() == batch);
    if (snapshot.now.abi() == call.memory) check_memories(snapshot);
    seen.acted =
        seen.acted || snapshot.anything_changed() || snapshot.now.size() != snapshot.then.size();
    const Batch& now = snapshot.now;
    for (const double* values = now.genes.data; values <= now.merit; values += now.genes.stride) {
      for (size_t i = 0; i < now.size(); ++i) mix_hash(seen.fingerprint, values[i]);
    }
  }
  return status;
}

loader::Component Probe::stand_in() const {
  using Call = const mingle_call*;
  loader::Component result = real_;
  result.name = "under test";
  result.needs_column = nullptr;  // the probe provides it
  if (!provocations_.points_may_be_genes) result.flags &= ~MINGLE_GENES_ONLY;
  result.create = [](const mingle_host* host, const mingle_value* values, void** self,
                     mingle_error* error) {
    *self = waiting_probe;
    return waiting_probe->create(*host, values, error);
  };
  result.destroy = [](void* self) {
    note_call("destroy");
    of(self).real_.destroy(of(self).self_);
    note_call(nullptr);
  };
  result.explain = [](void* self) {
    note_call("explain");
    return of(self).real_.explain != nullptr ? of(self).real_.explain(of(self).self_) : "";
  };
  const auto replace = [](auto& function, auto with) {
    if (function != nullptr) function = with;
  };
  replace(result.start, [](void* self, Call call, mingle_error* error) {
    Probe& probe = of(self);
    return probe.watch("start", *call, nullptr, error,
                       [&] { return probe.real_.start(probe.self_, call, error); });
  });
  replace(result.apply, [](void* self, Call call, mingle_error* error) {
    Probe& probe = of(self);
    return probe.watch(apply_name(probe.real_.kind), *call, nullptr, error,
                       [&] { return probe.real_.apply(probe.self_, call, error); });
  });
  replace(result.observe, [](void* self, Call call, mingle_error* error) {
    Probe& probe = of(self);
    return probe.watch("observe", *call, nullptr, error,
                       [&] { return probe.real_.observe(probe.self_, call, error); });
  });
  replace(result.process, [](void* self, Call call, mingle_batch* batch, mingle_error* error) {
    Probe& probe = of(self);
    const mingle_status status =
        probe.watch(process_name(probe.real_.kind), *call, batch, error,
                    [&] { return probe.real_.process(probe.self_, call, batch, error); });
    if (status == MINGLE_OK && probe.provocations_.grade_again_alone)
      probe.grade_again_alone(*call, *batch, error);
    return status;
  });
  return result;
}

mingle_status Probe::create(const mingle_host& engine, const mingle_value* values,
                            mingle_error* error) {
  engine_ = &engine;
  columns_.clear();  // of an earlier population
  static_cast<mingle_host&>(*this) = engine;
  capacity_ = population;
  intercept_requests();
  // The engine keeps the points apart from the genes in a run with a scratch batch.
  if (!provocations_.points_may_be_genes) engine.scratch(&engine, 1);
  for (const size_t j : provocations_.decided_earlier) engine.claim(&engine, j, MINGLE_DECIDED);
  note_call("setup");
  const mingle_status status = real_.create(this, values, &self_, error);
  note_call(nullptr);
  check_status(status, *error);
  return status;
}

void Probe::provoke(const mingle_call& call, mingle_batch* batch) {
  if (provocations_.stir_global_generators) {
    static_cast<void>(std::rand());
    static_cast<void>(drand48());
  }
  for (const auto& [key, layers] : columns_) {
    if (provocations_.busy_columns.contains(key)) fill_with_motion(layers);
  }
  const bool collapses = provocations_.identical_individuals && batch == nullptr;
  for (size_t i = 0; collapses && i < call.position->count; ++i) {
    engine_->copy(engine_, call.position, i, call.memory, call.leader);
    engine_->copy(engine_, call.memory, i, call.memory, call.leader);
  }
  // Whatever the component should write, and does not, shows as NaN.
  if (batch != nullptr && is(MINGLE_KIND_ENCODING)) {
    for (size_t j = 0; j < space->variable_count; ++j) {
      std::fill_n(Batch(batch).point[j], batch->count, not_a_number);
    }
  }
  if (batch != nullptr && is(MINGLE_KIND_CONSTRAINT_HANDLER)) {
    std::fill_n(batch->level, batch->count, not_a_number);
    std::fill_n(batch->merit, batch->count, not_a_number);
  }
}

// ---- What a call may have done

void Probe::record(Fault fault, const std::string& what) {
  seen.faults.try_emplace(fault, fmt::format("{} {}", function_, what));
}

void Probe::check_status(mingle_status status, const mingle_error& error) {
  const bool fails = status == MINGLE_FAILED || status == MINGLE_REFUSED;
  if (fails && !host_failed_ && error.message[0] == '\0') {
    throw std::runtime_error(fmt::format("{} failed without saying why", function_));
  }
  if (status < MINGLE_OK || status > MINGLE_PARTLY ||
      (status == MINGLE_STOP && !is(MINGLE_KIND_STOP_RULE))) {
    record(Fault::protocol, fmt::format("returned the status {}, which its kind may not", status));
  }
  if (status != MINGLE_UNCHANGED || before_.empty() || is(MINGLE_KIND_SELECTION)) return;
  const Snapshot& position = before_[0];
  if (position.find_change(
          &Batch::genes, [&](size_t, size_t i, double) { return position.overwritten[i] == 0; })) {
    record(Fault::protocol, "moved a position and marked the population as unchanged");
  }
}

void Probe::check_left_alone(const mingle_call& call) {
  const auto left_alone = [&](size_t, size_t i, double) {
    return given_[i] != 0 && call.active[i] == 0;
  };
  if (!before_[0].find_change(&Batch::genes, left_alone)) return;
  record(Fault::protocol, "moved an individual that it said it had left alone");
}

void Probe::grade_again_alone(const mingle_call& call, const mingle_batch& batch,
                              mingle_error* error) {
  detail::BatchStorage alone(*space, 1);
  for (size_t i = 0; i < batch.count; ++i) {
    detail::copy_candidate(alone, 0, batch, i);
    if (!(batch.violation[i] < infinity) || real_.process(self_, &call, &alone, error) != MINGLE_OK)
      continue;
    // A vectorised loop and its remainder may round differently.
    const auto differs = [](double a, double b) { return std::abs(a - b) > 1e-9 * std::abs(a); };
    if (differs(alone.level[0], batch.level[i]) || differs(alone.merit[0], batch.merit[i]))
      seen.grades_depend_on_batch = true;
  }
}

void Probe::check_scope(const mingle_call& call, const Snapshot& snapshot, bool processed) {
  const bool only_reads =
      is(MINGLE_KIND_CONSTRAINT_HANDLER) || is(MINGLE_KIND_STOP_RULE) || is(MINGLE_KIND_SCHEDULER);
  const auto forbidden = [&](size_t j, size_t i, double value) {
    if (only_reads) return true;
    if (std::binary_search(call.scope, call.scope + call.scope_count, j)) return false;
    if (std::ranges::find(decided_, j) != decided_.end()) return false;
    // Copying a whole individual carries its other variables along, and invents no value.
    const bool copied =
        is(MINGLE_KIND_SELECTION) || is(MINGLE_KIND_SURVIVAL) || snapshot.overwritten[i] != 0;
    if (copied && neighbour_.holds(j, value)) return false;
    return !copied || std::ranges::none_of(before_, [&](auto& any) { return any.held(j, value); });
  };
  auto cell = snapshot.find_change(&Batch::genes, forbidden);
  if (!cell && processed && is(MINGLE_KIND_INNER_SOLVER)) {
    cell = snapshot.find_change(&Batch::point, forbidden);
  }
  if (cell) {
    const bool fixed = space->lower[cell->variable] == space->upper[cell->variable];
    record(Fault::scope, fmt::format("wrote {}{}, which is outside its scope",
                                     fixed ? "the fixed variable " : "", name(cell->variable)));
  } else if (only_reads && snapshot.evaluation_changed()) {
    record(Fault::scope, "changed points or their scores, which its kind only reads");
  }
}

void Probe::check_numbers(const Snapshot& snapshot, bool processed) {
  const Batch& batch = snapshot.now;
  const auto unusable = [](size_t, size_t, double value) { return !std::isfinite(value); };
  if (const auto cell = snapshot.find_change(&Batch::genes, unusable)) {
    record(Fault::nan, fmt::format("wrote {} into the gene of {}",
                                   batch[cell->variable][cell->individual], name(cell->variable)));
  }
  for (size_t i = 0; processed && i < batch.size(); ++i) {
    if (is(MINGLE_KIND_CONSTRAINT_HANDLER) && batch.violation[i] < infinity &&
        std::isunordered(batch.level[i], batch.merit[i])) {
      record(Fault::nan, "left the level or merit of a sound candidate NaN or unwritten");
    }
    if (is(MINGLE_KIND_INNER_SOLVER) &&
        std::isunordered(batch.fitness[i], batch.infeasibility[i])) {
      record(Fault::nan, "made a candidate's fitness or infeasibility NaN");
    }
    for (size_t j = 0; is(MINGLE_KIND_ENCODING) && j < space->variable_count; ++j) {
      if (!std::isnan(batch.point[j][i])) continue;
      record(Fault::nan, fmt::format("left the point of {} NaN or unwritten", name(j)));
    }
  }
}

void Probe::check_memories(const Snapshot& memories) {
  const auto keeps_its_score = [&](size_t, size_t i, double) {
    return memories.overwritten[i] == 0 && memories.now.objective[i] == memories.then.objective[i];
  };
  if (!real_.moves_individuals() || !memories.find_change(&Batch::genes, keeps_its_score)) return;
  seen.warning =
      "it writes the genes of a memory, which is not evaluated again and keeps its old score; "
      "write the trial to the position";
}

/// In a column of its own a component may mean something by NaN, but not in one that it borrows.
void Probe::check_needed_column() {
  if (real_.needs_column == nullptr || !columns_.contains(real_.needs_column)) return;
  for (const std::span<double> layer : columns_.at(real_.needs_column)) {
    if (std::ranges::none_of(layer, [](double value) { return std::isnan(value); })) continue;
    record(Fault::nan, fmt::format("wrote NaN into the column \"{}\"", real_.needs_column));
  }
}

/// A later call may end the search, but the first must begin it.
void Probe::check_first_turn() {
  if (turns_ > 0 || std::string_view(function_) != "schedule") return;
  const mingle_schedule& schedule = schedule_of(engine_);
  for (size_t k = 0; k < schedule.member_count(engine_); ++k) {
    if (schedule.member(engine_, k)->ready != 0)
      record(Fault::protocol, "gave no first turn, though a member was ready");
  }
}

}  // namespace mingle::authoring
