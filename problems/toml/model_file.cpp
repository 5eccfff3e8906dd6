#include "problems/toml/model_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "input/limits.hpp"
#include "input/unicode.hpp"

namespace mingle::problems {
namespace {

namespace fs = std::filesystem;
using input::in_quotes;
using input::InputError;
using input::place_of;
using Keys = std::vector<std::string>;

constexpr int64_t newest_model_format = 1;

Keys joined(Keys first, const Keys& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

bool listed(const Keys& keys, std::string_view key) {
  return std::ranges::find(keys, key) != keys.end();
}

Keys common_keys() { return {"format", "name", "description", "optimum", "parameters"}; }
Keys objective_keys() { return {"minimize", "maximize", "minimise", "maximise"}; }
Keys worker_keys() { return {"workers", "timeout", "max_failures"}; }

/// In TOML a key belongs to the last [header] above it, which is easy to forget.
void check_section(const toml::table& table, const std::string& header, const Keys& top_keys) {
  for (const auto& [key, node] : input::entries_in_order(table)) {
    if (key->length() > input::limits::name_bytes) {
      throw InputError(place_of(*key), fmt::format("this name is longer than the limit of {} bytes",
                                                   input::limits::name_bytes));
    }
    if (const toml::table* inner = node->as_table()) {
      const bool by_name = inner->is_inline() && header.starts_with("parameters");
      check_section(*inner, header + "." + std::string(key->str()), by_name ? Keys{} : top_keys);
    } else if (listed(top_keys, key->str()) && key->str() != header) {
      throw InputError(place_of(*key),
                       fmt::format("{} stands below [{}], which makes it part of that table; move "
                                   "it above the first [table] of the file",
                                   in_quotes(key->str()), header));
    }
  }
}

void check_layout(const toml::table& table, ModelFile::Kind kind) {
  Keys keys = common_keys();
  if (kind == ModelFile::Kind::plugin) {
    input::check_keys(table, joined(keys, {"plugin", "use", "noisy"}),
                      "a model that names a plugin");
    return;
  }
  const bool command = kind == ModelFile::Kind::command;
  keys = joined(joined(keys, objective_keys()), {"variables", "constraints", "extends"});
  if (command) keys = joined(joined(keys, worker_keys()), {"protocol"});
  if (kind == ModelFile::Kind::formulas) keys.emplace_back("definitions");
  if (kind == ModelFile::Kind::python) keys = joined(keys, {"python", "vectorized"});
  for (const auto& [key, node] : input::entries_in_order(table)) {
    if (listed(keys, key->str()) && node->is_table()) {
      check_section(*node->as_table(), std::string(key->str()),
                    node == table.get("variables") ? joined(keys, {"command"}) : keys);
    }
  }
  // These are newer than some models that have a parameter or a variable of the same name.
  keys.emplace_back("noisy");
  if (kind != ModelFile::Kind::formulas) keys.emplace_back("asynchronous");
  if (kind == ModelFile::Kind::python) {
    return input::check_keys(table, keys, "a model that names a Python function");
  }
  if (!command) keys.emplace_back("python");
  input::check_keys(table, joined(keys, {"command", "plugin"}),
                    command ? "a model that names a command" : "a model");
}

void move_into(toml::table& table, const toml::key& key, toml::node& node) {
  node.visit([&](auto& value) { table.insert_or_assign(key, std::move(value)); });
}

void override_parameter(ModelFile& model, const toml::key& key, toml::node& value) {
  toml::table& parameters = *model.table["parameters"].as_table();
  const toml::node* old = parameters.get(key.str());
  if (old == nullptr && model.kind != ModelFile::Kind::plugin) {  // a plugin declares its own
    Keys known = model.kind == ModelFile::Kind::command ? worker_keys() : Keys{};
    for (const input::Entry& entry : model.section("parameters")) {
      known.emplace_back(entry.key->str());
    }
    const std::string hint = model.table["variables"][key.str()]
                                 ? "; that is a variable, which equal bounds in the model would fix"
                                 : input::suggestion(key.str(), known);
    throw InputError(place_of(key),
                     fmt::format("the model has no parameter {}{}", in_quotes(key.str()), hint));
  }
  // An optimum that is a plain number was found for the file's own parameters.
  const bool same =
      old != nullptr && old->is_value() && input::describe(*old) == input::describe(value);
  if (!same && !model.table["optimum"].is_string()) model.table.erase("optimum");
  move_into(parameters, key, value);
}

fs::path find_base(const toml::node& node, const fs::path& file, const LoadOptions& options) {
  const std::string name = input::as_string(node, "\"extends\"");
  std::vector<fs::path> candidates{file.parent_path() / name,
                                   file.parent_path() / (name + ".toml")};
  if (!options.bundled_models.empty()) {
    const fs::path bundled = options.bundled_models / (name + ".toml");
    std::error_code error;
    if (equivalent(candidates.back(), file, error) && exists(bundled, error)) candidates.pop_back();
    candidates.push_back(bundled);
  }
  for (const fs::path& candidate : candidates) {
    if (std::error_code error; !is_regular_file(candidate, error)) continue;
    if (candidate.extension() != ".nl") return candidate;
    throw InputError(place_of(node), "only a TOML model can be extended");
  }
  throw InputError(place_of(node), fmt::format("there is no model {} to extend", in_quotes(name)));
}

void refuse_endless_chain(const toml::node& extends, const fs::path& base,
                          const std::vector<fs::path>& chain) {
  for (const fs::path& earlier : chain) {
    if (std::error_code error; !equivalent(earlier, base, error)) continue;
    throw InputError(place_of(extends), fmt::format("\"extends\" leads in a circle back to {}",
                                                    in_quotes(earlier.filename().string())));
  }
  if (chain.size() <= input::limits::extends_depth) return;
  throw InputError(place_of(extends), fmt::format("\"extends\" goes deeper than the limit of {}",
                                                  input::limits::extends_depth));
}

ModelFile open_chain(std::vector<fs::path> chain, const LoadOptions& options) {
  const fs::path file = chain.back();
  toml::table table = input::read_toml(file);
  input::check_format(table, newest_model_format);
  table.emplace<std::string>("name", file.stem().string());
  table.emplace<toml::table>("parameters");
  input::as_table(*table.get("parameters"), "\"parameters\"");
  const toml::node* extends = table.get("extends");
  if (extends == nullptr) {
    auto kind = table.contains("command") ? ModelFile::Kind::command : ModelFile::Kind::formulas;
    if (table.contains("python")) kind = ModelFile::Kind::python;
    if (table.contains("plugin")) kind = ModelFile::Kind::plugin;
    check_layout(table, kind);
    return {kind, file, std::move(table)};
  }
  input::check_keys(table, joined(common_keys(), {"extends"}), "a model that extends another");
  const fs::path base = find_base(*extends, file, options);
  refuse_endless_chain(*extends, base, chain);
  chain.push_back(base);
  ModelFile model = open_chain(std::move(chain), options);
  for (auto&& [key, value] : *table["parameters"].as_table()) override_parameter(model, key, value);
  for (auto&& [key, value] : table) {
    if (key != "parameters" && key != "extends") move_into(model.table, key, value);
  }
  return model;
}

}  // namespace

std::vector<input::Entry> ModelFile::section(std::string_view name) const {
  const toml::node* node = table.get(name);
  if (node == nullptr) return {};
  return input::entries_in_order(input::as_table(*node, in_quotes(name)));
}

std::vector<input::Entry> ModelFile::objectives() const {
  std::vector<input::Entry> found = input::entries_in_order(table);
  std::erase_if(
      found, [](const input::Entry& entry) { return !listed(objective_keys(), entry.key->str()); });
  if (!found.empty()) return found;
  throw InputError({path.string(), 1},
                   "the model has no objective; give it \"minimize\" or \"maximize\"");
}

ModelFile open_model_file(const fs::path& file, const LoadOptions& options) {
  ModelFile model = open_chain({file}, options);
  model.warn = options.warn;
  model.on_data_file = options.on_data_file;
  for (const auto& [name, text] : options.parameters) {
    toml::table setting = input::parse_setting(text, "--set model." + name);
    toml::node& value = *setting.get("value");
    const toml::key key(name, value.source());
    const bool is_switch = (name == "noisy" || name == "asynchronous") && value.is_boolean() &&
                           !model.table["parameters"][name] &&
                           model.kind != ModelFile::Kind::plugin;
    if (is_switch || (model.kind == ModelFile::Kind::command && listed(worker_keys(), name))) {
      move_into(model.table, key, value);
    } else {
      override_parameter(model, key, value);
    }
  }
  return model;
}

}  // namespace mingle::problems
