#include "authoring/probe.hpp"

#include <fmt/format.h>
#include <mingle/background.h>
#include <mingle/optimiser.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <mingle/operation.hpp>

#include "authoring/child.hpp"
#include "authoring/examination.hpp"

namespace mingle::authoring {
namespace {

thread_local Probe* waiting_probe = nullptr;

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  }

 private:
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
};

/// Small numbers of either sign, the same every time.
void fill_with_motion(const std::vector<std::span<double>>& layers) {
  size_t count = 0;
  for (const std::span<double> layer : layers) {
    for (double& value : layer) value = (static_cast<double>(count++ % 7) - 3.5) / 64;
  }
}

/// Each kind's `apply` and `process` under the names that a C++ author knows.
const char* apply_name(int32_t kind) {
  constexpr std::array names{"repair", "move",       "mutate", "update",
                             "apply",  "initialise", "select", "should_stop"};
  if (kind == MINGLE_KIND_OPTIMISER) return "run";
  return kind == MINGLE_KIND_SCHEDULER ? "schedule" : names.at(kind);
}

const mingle_schedule& schedule_of(const mingle_host* host) {
  return *static_cast<const mingle_schedule*>(host->extension(host, MINGLE_SCHEDULE_ID));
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
  const Stopwatch stopwatch;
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

// ---- Requests from the component to the engine

void Probe::intercept_shared_state() {
  using Host = const mingle_host*;
  column = [](Host h, const char* name, size_t depth) {
    Probe& probe = of(h);
    if (std::string_view(probe.function_) != "create" && !probe.columns_.contains(name)) {
      probe.seen.warning = fmt::format(
          "it first asks for the column \"{}\" in {}; ask for it in setup, so that other "
          "components and the recipe can find it",
          name, probe.function_);
    }
    return probe.shared_column(name, depth, true);
  };
  find_column = [](Host h, const char* name, size_t depth) {
    // The probe plays the component that would keep the column which this one needs.
    const char* needed = of(h).real_.needs_column;
    return of(h).shared_column(name, depth, needed != nullptr && std::string_view(needed) == name);
  };
  scalar = [](Host h, const char* name) {
    double* number = of(h).engine_->scalar(of(h).engine_, name);
    if (std::ranges::count(of(h).scalars_, number) == 0) of(h).scalars_.push_back(number);
    return number;
  };
}

void Probe::intercept_requests() {
  using Host = const mingle_host*;
  intercept_shared_state();
  evaluate = [](Host h, mingle_batch* batch) {
    return of(h).pass_on(of(h).engine_->evaluate, batch, &Batch::genes);
  };
  next = [](Host h, mingle_batch* batch) {
    return of(h).pass_on(of(h).engine_->next, batch, &Batch::point);
  };
  copy = [](Host h, mingle_batch* to, size_t i, const mingle_batch* from, size_t k) {
    for (Snapshot& snapshot : of(h).before_) {
      if (snapshot.now.abi() == to && i < to->stride) snapshot.overwritten[i] = 1;
    }
    of(h).engine_->copy(of(h).engine_, to, i, from, k);
  };
  claim = [](Host h, size_t j, uint8_t role) {
    const mingle_status status = of(h).engine_->claim(of(h).engine_, j, role);
    if (status == MINGLE_OK && role == MINGLE_DECIDED) of(h).decided_.push_back(j);
    return status;
  };
  extension = [](Host h, const char* id) -> const void* {
    if (std::string_view(id) == MINGLE_POPULATION_ID) return of(h).services_with_a_neighbour();
    if (std::string_view(id) == MINGLE_SCHEDULE_ID && of(h).is(MINGLE_KIND_SCHEDULER))
      return of(h).watched_schedule();
    if (std::string_view(id) == MINGLE_BACKGROUND_ID) return nullptr;  // it watches calls only
    return of(h).engine_->extension(of(h).engine_, id);
  };
  parallel_for = [](Host h, size_t count, double cost, void (*task)(void*, size_t), void* data) {
    const Probe& probe = of(h);
    if (!probe.provocations_.tasks_backwards) {
      if (probe.provocations_.tasks_on_threads) cost = infinity;
      return probe.engine_->parallel_for(probe.engine_, count, cost, task, data);
    }
    while (count > 0) task(data, --count);
  };
}

const mingle_population_services* Probe::services_with_a_neighbour() {
  using Host = const mingle_host*;
  services_ = detail::population_services(engine_);
  services_.island_count = [](Host) { return Neighbour::islands; };
  services_.meetings = [](Host h) { return of(h).neighbour_.meetings(); };
  services_.visit = [](Host h, size_t island) { return of(h).neighbour_.memories(island); };
  return &services_;
}

const mingle_schedule* Probe::watched_schedule() {
  schedule_ = schedule_of(engine_);
  schedule_.give_turn = [](const mingle_host* h, const mingle_turn* turn) {
    Probe& probe = of(h);
    const mingle_status status = schedule_of(probe.engine_).give_turn(probe.engine_, turn);
    probe.host_failed_ = probe.host_failed_ || status != MINGLE_OK;
    if (status != MINGLE_OK) return status;
    for (const size_t count : {turn->member, turn->iterations, turn->episodes})
      mix_hash(probe.seen.fingerprint, static_cast<double>(count));
    for (const double share : {turn->share, turn->until}) mix_hash(probe.seen.fingerprint, share);
    probe.seen.acted = true;
    ++probe.turns_;
    return status;
  };
  return &schedule_;
}

double* Probe::shared_column(const char* name, size_t depth, bool creates) {
  double* numbers = (creates ? engine_->column : engine_->find_column)(engine_, name, depth);
  if (numbers == nullptr || columns_.contains(name)) return numbers;
  const size_t stride = detail::padded(capacity_);
  auto& layers = columns_[name];
  for (size_t k = 0; k < depth; ++k) layers.emplace_back(numbers + k * stride, capacity_);
  if (provocations_.busy_columns.contains(name)) fill_with_motion(layers);
  return numbers;
}

uint64_t Probe::hash_of_shared_state() const {
  uint64_t hash = 0;
  for (const double* number : scalars_) mix_hash(hash, *number);
  for (const auto& [key, layers] : columns_) {
    for (const std::span<double> layer : layers) {
      for (const double value : layer) mix_hash(hash, value);
    }
  }
  return hash;
}

mingle_status Probe::pass_on(mingle_status (*service)(const mingle_host*, mingle_batch*),
                             mingle_batch* batch, Snapshot::Table input) {
  const Stopwatch stopwatch;
  const Columns values = Batch(batch).*input;
  for (size_t j = 0; j < space->variable_count; ++j) {
    for (size_t i = 0; i < std::min(batch->count, batch->stride); ++i) {
      mix_hash(seen.fingerprint, values[j][i]);
      if (std::isnan(values[j][i]))
        record(Fault::nan, fmt::format("asked to score NaN as {}", name(j)));
    }
  }
  const mingle_status status = service(engine_, batch);
  host_failed_ = host_failed_ || status != MINGLE_OK;
  seen.scored = true;
  seconds_in_host_ += stopwatch.seconds();
  return status;
}

}  // namespace mingle::authoring
