// Opens a model file of any kind.
#pragma once

#include <toml++/toml.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "problems/problem.hpp"

namespace mingle::problems {

/// Creates the problem component `use` of the library `plugin`, which the file `model` names.
/// The nodes keep their places, and the result must keep its library loaded.
using OpenProblemPlugin = std::function<std::shared_ptr<const mingle_problem>(
    const toml::node& plugin, const toml::node& use, const toml::table& parameters,
    const std::filesystem::path& model)>;

/// Told of each new answer of a black box, as the objective to minimise and then the rows, and of
/// an empty one now and then while it works. From any thread, but from one at a time.
using AnswerListener = std::function<void(std::span<const double> answer)>;

struct PythonFunction;
class Simulator;

struct LoadOptions {
  /// From `--set model.NAME=VALUE`: each parameter's name and the text of its new value.
  std::map<std::string, std::string> parameters;
  /// If not empty, every evaluation is recorded there, and none that it holds is repeated.
  std::filesystem::path journal;
  /// Moves the optimum of a model without constraints by an offset drawn from this seed.
  std::optional<uint64_t> shift_seed;
  /// Where `extends = "NAME"` looks if there is no such file beside the model.
  std::filesystem::path bundled_models;
  /// Without it, a model that names a plugin is refused.
  OpenProblemPlugin open_plugin;
  /// Told of guesses about data files and, on the thread that evaluates, of the first few failures
  /// of a simulator command.
  std::function<void(const std::string& message)> warn;
  AnswerListener on_answer;
  /// Without it, a model that names a Python function is refused.
  std::function<std::unique_ptr<Simulator>(const PythonFunction&, const Declaration&)>
      open_function;
  /// As for --objectives. If it is empty, a .nl model has its first, and any other has all.
  std::string objectives;
  /// If set, a TOML model is a laboratory's. Nothing is run: this gets each point to be tried.
  std::function<void(std::span<const double> point)> propose;
  /// Told of each data file that the model reads.
  std::function<void(const std::filesystem::path& file)> on_data_file;
};

/// Reads a TOML or .nl model. Throws input::InputError.
std::unique_ptr<Problem> load(const std::filesystem::path& file, const LoadOptions& options = {});

/// A hash of what decides the model's values, with `extends` followed and the parameters applied,
/// and with the contents of its data files. It ignores a TOML model's name, description and
/// comments, a shift, and a black box's own code.
std::string fingerprint(const std::filesystem::path& file, const LoadOptions& options = {});

/// Checks a problem written in code, and makes a black box of it. Throws input::InputError.
std::unique_ptr<Problem> adopt(std::shared_ptr<const mingle_problem> problem,
                               const LoadOptions& options = {}, bool noisy = false);

}  // namespace mingle::problems
