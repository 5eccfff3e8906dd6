// How a probe stands between a component and the services that it asks of the engine.
#include <fmt/format.h>
#include <mingle/background.h>

#include <algorithm>
#include <mingle/operation.hpp>

#include "authoring/examination.hpp"
#include "authoring/probe.hpp"
#include "output/stopwatch.hpp"

namespace mingle::authoring {

/// Small numbers of either sign, the same every time.
void Probe::fill_with_motion(const std::vector<std::span<double>>& layers) {
  size_t count = 0;
  for (const std::span<double> layer : layers) {
    for (double& value : layer) value = (static_cast<double>(count++ % 7) - 3.5) / 64;
  }
}

const mingle_schedule& Probe::schedule_of(const mingle_host* host) {
  return *static_cast<const mingle_schedule*>(host->extension(host, MINGLE_SCHEDULE_ID));
}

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
  const size_t stride = padded(capacity_);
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
  const output::Stopwatch stopwatch;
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
