#include "study/study.hpp"

#include <fmt/format.h>
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <deque>
#include <thread>

#include "assembly/interpreter.hpp"
#include "output/stopwatch.hpp"
#include "study/cec.hpp"
#include "study/cluster.hpp"
#include "study/coco.hpp"
#include "study/fronts.hpp"
#include "study/runs_csv.hpp"
#include "study/store.hpp"
#include "study/worker.hpp"
#include "study/worker_process.hpp"

namespace mingle::study {
namespace {

/// Runs that finish within this time share a transaction, and a SIGKILL loses no more than these.
constexpr std::chrono::milliseconds writing_interval(50);

bool covers(const CellRecord& cell, uint64_t seed) {
  return seed >= cell.first_seed && seed - cell.first_seed < cell.planned_runs;
}

/// Cells that differ only in their labels have one key, and share their runs.
std::vector<Job> missing_jobs(const std::vector<CellRecord>& cells, Store* store, bool retry_failed,
                              Progress& progress) {
  std::vector<Job> jobs;
  std::map<std::string_view, std::vector<const CellRecord*>> earlier;
  for (size_t k = 0; k < cells.size(); ++k) {
    const CellRecord& cell = cells[k];
    std::vector<const CellRecord*>& twins = earlier[cell.key];
    const std::vector<uint64_t> done =
        store != nullptr ? store->seeds_done(cell, !retry_failed) : std::vector<uint64_t>();
    for (uint64_t seed = cell.first_seed; covers(cell, seed); ++seed) {
      if (std::ranges::any_of(twins, [&](auto* twin) { return covers(*twin, seed); })) continue;
      ++progress.total;
      if (!std::ranges::binary_search(done, seed)) jobs.push_back({k, seed});
    }
    twins.push_back(&cell);
  }
  progress.resumed = progress.finished = progress.total - jobs.size();
  return jobs;
}

/// Each thread hands its jobs to one of the processes, if there are any.
void work_on_threads(const Plan& plan, Schedule& schedule, size_t threads,
                     std::deque<WorkerProcess>& processes) {
  const auto work = [&](size_t thread) {
    try {
      Worker worker(plan, schedule.stopped(),
                    [&](const std::string& text) { schedule.note(text); });
      while (const std::optional<Job> job = schedule.take()) {
        std::optional<RunRecord> run =
            processes.empty() ? worker.run(*job) : processes[thread].run(*job, schedule);
        if (run) schedule.deliver({job->cell, std::move(*run)});
      }
    } catch (...) {
      schedule.fail(std::current_exception());
    }
  };
  const tbb::global_control most(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(static_cast<int>(threads)).execute([&] {
    tbb::parallel_for(size_t{0}, threads, work, tbb::simple_partitioner());
  });
}

/// Takes jobs from the schedule on a thread of its own, and stops the schedule when destroyed.
std::jthread start_producer(Schedule& schedule, std::function<void()> produce) {
  return std::jthread([&schedule, produce = std::move(produce)](const std::stop_token& token) {
    const std::stop_callback on_stop(token, [&] { schedule.stop(); });
    try {
      produce();
    } catch (...) {
      schedule.fail(std::current_exception());
    }
    schedule.leave();
  });
}

/// The calling thread is the one writer: `keep` is given the runs as they finish.
void execute(const Plan& plan, std::vector<Job> jobs, Progress progress, const Execution& execution,
             const std::function<void(std::vector<Finished>&)>& keep) {
  const output::Stopwatch stopwatch;
  if (execution.on_progress) execution.on_progress(progress);
  const size_t threads = std::max<size_t>(1, std::min(execution.threads, jobs.size()));
  std::deque<WorkerProcess> processes;
  if (assembly::python_in_use() && execution.threads > 1) {
    while (processes.size() < std::min(threads, jobs.size())) processes.emplace_back(plan);
  }
  Schedule schedule(std::move(jobs), execution.cluster != nullptr ? 2 : 1, execution.interrupt);
  const std::jthread local =
      start_producer(schedule, [&] { work_on_threads(plan, schedule, threads, processes); });
  std::jthread remote;
  if (execution.cluster != nullptr) {
    remote = start_producer(schedule, [&] { execution.cluster->dispatch(plan, schedule); });
  }
  Schedule::Harvest harvest;
  while (!harvest.last) {
    harvest = schedule.collect(writing_interval);
    keep(harvest.runs);
    progress.finished += harvest.runs.size();
    progress.seconds = stopwatch.seconds();
    for (const std::string& note : harvest.notes) {
      if (execution.on_note) execution.on_note(note);
    }
    if (execution.on_progress) execution.on_progress(progress);
  }
  if (harvest.error) std::rethrow_exception(harvest.error);
}

Results run_in_memory(const Study& study, const Plan& plan, const Execution& execution) {
  const auto kept = std::make_shared<std::map<std::string, std::map<uint64_t, RunRecord>>>();
  Progress progress;
  std::vector<Job> jobs = missing_jobs(plan.cells(), nullptr, false, progress);
  execute(plan, std::move(jobs), progress, execution, [&](std::vector<Finished>& runs) {
    for (auto& [cell, run] : runs) (*kept)[plan.cells()[cell].key][run.seed] = run;
  });
  const auto runs_of = [kept, cells = plan.cells()](size_t cell) {
    std::vector<RunRecord> runs;
    for (const auto& [seed, run] : (*kept)[cells.at(cell).key]) {
      if (covers(cells[cell], seed)) runs.push_back(run);
    }
    return runs;
  };
  return {study.name, plan.cells(), runs_of, runs_of, plan.refused_ablations(), study.reference};
}

Results run_in_folder(const Study& study, const Plan& plan, const Execution& execution) {
  const Waiting waiting{execution.interrupt, execution.on_note};
  Store store(execution.folder, waiting);
  const size_t set_aside =
      store.begin(study.name, plan.cells(), plan.refused_ablations(), study.reference);
  if (set_aside > 0 && !study.is_round && execution.on_note) {
    execution.on_note(fmt::format(
        "{} earlier runs are set aside: their recipe, plugins, model, budget, traces or version of "
        "mingle has changed or left the study. They stay in the database, and count again if the "
        "change is undone",
        set_aside));
  }
  Progress progress;
  std::vector<Job> jobs = missing_jobs(plan.cells(), &store, execution.retry_failed, progress);
  size_t unstored = 0;
  execute(plan, std::move(jobs), progress, execution, [&](std::vector<Finished>& runs) {
    try {
      store.add(runs, plan.cells());
    } catch (const Locked&) {
      unstored += std::exchange(runs, {}).size();
    }
  });
  if (unstored > 0 && execution.on_note) {
    execution.on_note(
        fmt::format("{} finished runs are not stored, as the database stayed locked", unstored));
  }
  Results results = read_results(execution.folder, waiting);
  if (study.is_round) return results;
  write_runs_csv(results, execution.folder / "runs.csv");
  write_series_csv(results, execution.folder / "series.csv");
  write_coco_data(results, execution.folder / "coco-data");
  write_cec_data(results, execution.folder / "cec-data");
  write_fronts_csv(results, execution.folder / "fronts.csv");
  const bool is_unfinished = execution.interrupt != nullptr && *execution.interrupt;
  // To measure may take long, which an interrupted study must not.
  write_indicators_csv(
      is_unfinished ? Results() : with_fronts_measured(results, {false, execution.on_note}),
      execution.folder / "indicators.csv");
  return results;
}

}  // namespace

Results run(const Study& study, const Execution& execution) {
  const Plan plan(study);
  for (const RefusedAblation& refused : plan.refused_ablations()) {
    if (!execution.on_note) break;
    execution.on_note(
        fmt::format("{} is not run without {}: {}", refused.recipe, refused.part, refused.reason));
  }
  return execution.folder.empty() ? run_in_memory(study, plan, execution)
                                  : run_in_folder(study, plan, execution);
}

}  // namespace mingle::study
