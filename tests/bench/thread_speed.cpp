// What a second thread gains, for whole processes.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "assembly/installation.hpp"
#include "bench.hpp"
#include "contest.hpp"
#include "engine/run/critical_path.hpp"

namespace mingle::bench {
namespace {

std::string solve_line(const std::string& arguments, int threads) {
  return fmt::format("'{}/bin/mingle' solve {} --threads {}", assembly::prefix().string(),
                     arguments, threads);
}

std::function<void()> running(const std::string& line) {
  return [line] {
    const int status = WEXITSTATUS(std::system(("{ " + line + "; } >/dev/null").c_str()));
    if (status != 0 && status != 3) throw std::runtime_error("this failed: " + line);
  };
}

double gain_from_a_second_thread(const std::string& arguments) {
  const std::vector<double> seconds =
      race(2, {running(solve_line(arguments, 1)), running(solve_line(arguments, 2))});
  return seconds[0] / seconds[1];
}

size_t evaluations_in(double seconds, const std::string& model) {
  const std::string line = solve_line(fmt::format("{} --time-limit {} --json", model, seconds), 1);
  const std::unique_ptr<FILE, int (*)(FILE*)> output(popen(line.c_str(), "r"), pclose);
  if (!output) throw std::runtime_error("this failed: " + line);
  return nlohmann::json::parse(output.get()).at("evaluations").get<size_t>();
}

constexpr double seconds_of_work = 10;

std::vector<std::filesystem::path> some_large_models() {
  constexpr size_t one_in = 8;
  const std::vector<std::filesystem::path> all = library_models("minlplib-wide");
  std::vector<std::filesystem::path> some;
  for (size_t k = 0; k < all.size(); k += one_in) some.push_back(all[k]);
  return some;
}

/// How many threads the run could keep busy in the mean: its work over its span.
double parallelism(const std::filesystem::path& model, size_t workers) {
  std::vector<std::string> settings;
  for (const char* step :
       {"jumps.step.feasibility-jump", "jumps.step.annealing", "linearised.step.linearised-search",
        "relaxed.step.relaxed-search", "pump.step.feasibility-pump"})
    settings.push_back(fmt::format("member.{}.workers={}", step, workers));
  const Contest contest(model, "auto/large", settings);
  const engine::CriticalPath path;
  (void)contest.run({.time_limit = seconds_of_work});
  return path.work() / path.span();
}

}  // namespace

void two_threads_against_one() {
  fmt::print("One thread's time over two threads', from process start to exit\n");
  for (const int size : {10, 100, 1000, 10000}) {
    const double gain = gain_from_a_second_thread(fmt::format(
        "rastrigin --recipe pso --set model.n={} --set iterations={}", size, 500'000 / size));
    fmt::print("  pso on rastrigin, {:>5} variables  {:.2f}\n", size, gain);
  }
  std::vector<double> gains;
  for (const std::filesystem::path& model : library_models()) {
    const Contest contest(model, "gpso-lp", {});
    const size_t variables = contest.problem->abi().variable_count;
    if (variables < 85 || variables > 125 ||
        contest.inner_solver().find("CLP") == std::string::npos)
      continue;
    gains.push_back(gain_from_a_second_thread(
        fmt::format("'{}' --recipe gpso-lp --set iterations=300", model.string())));
    fmt::print("  gpso-lp on {:<22}{:.2f}\n", model.stem().string(), gains.back());
  }
  if (gains.empty()) return;
  fmt::print("on the {} models of 85 to 125 variables whose LP needs CLP: geometric mean {:.2f}\n",
             gains.size(), geometric_mean(gains));
}

// Two whole runs at once show what the machine's two cores are worth at the time.
void auto_on_two_threads() {
  fmt::print("`auto` on every eighth model, for the work that takes one thread {} s\n\n",
             seconds_of_work);
  fmt::print("| model | two threads | two processes |\n|---|---|---|\n");
  std::vector<double> gains, limits;
  for (const std::filesystem::path& file : some_large_models()) {
    const std::string model = fmt::format("'{}' --recipe auto/large", file.string());
    // A budget would shorten the members' turns, so a stop rule ends the run in its place.
    const std::string work = fmt::format(
        "{} --set stop.closed.remove=true --set 'stop.stalled.when=\"evaluations >= {}\"'", model,
        evaluations_in(seconds_of_work, model));
    const std::string alone = solve_line(work, 1);
    const std::vector<double> seconds = race(1, {running(alone), running(solve_line(work, 2)),
                                                 running(fmt::format("{0} & {0}; wait", alone))});
    gains.push_back(seconds[0] / seconds[1]);
    limits.push_back(2 * seconds[0] / seconds[2]);
    fmt::print("| {} | {:.2f} | {:.2f} |\n", file.stem().string(), gains.back(), limits.back());
  }
  if (gains.empty()) return;
  fmt::print("| geometric mean | {:.2f} | {:.2f} |\n", geometric_mean(gains),
             geometric_mean(limits));
}

// By Brent's bound, p threads need at most the span and a p-th of the remaining work.
void auto_on_many_threads() {
  fmt::print("| workers of each search | work ÷ span | least gain of 16 threads | of 64 |\n");
  fmt::print("|---|---|---|---|\n");
  for (const size_t workers : {2, 16}) {
    std::vector<double> ratios, of_16, of_64;
    for (const std::filesystem::path& model : some_large_models()) {
      const double ratio = ratios.emplace_back(parallelism(model, workers));
      of_16.push_back(ratio / (1 + (ratio - 1) / 16));
      of_64.push_back(ratio / (1 + (ratio - 1) / 64));
    }
    if (ratios.empty()) return;
    fmt::print("| {} | {:.1f} | {:.1f} | {:.1f} |\n", workers, geometric_mean(ratios),
               geometric_mean(of_16), geometric_mean(of_64));
  }
}

}  // namespace mingle::bench
