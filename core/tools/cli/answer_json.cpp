// An answer as --json prints it.
#include <nlohmann/json.hpp>

#include "answer.hpp"

namespace mingle::cli {
namespace {

using Json = nlohmann::ordered_json;

/// Whole where the variable is.
Json value_json(const problems::Variable& variable, double x) {
  if (variable.integer && variable.values.empty() && std::abs(x) < 0x1p53)
    return static_cast<int64_t>(x);
  return x;
}

/// An ordered_json finds a key by walking its list, so this is for keys that are known to differ.
void append(Json& object, const std::string& key, Json value) {
  object.get_ref<Json::object_t&>().emplace_back(key, std::move(value));
}

Json point_json(const problems::Declaration& model, const std::vector<double>& x) {
  auto list = Json::array();
  for (size_t j = 0; j < x.size(); ++j) list.push_back(value_json(model.variables[j], x[j]));
  return list;
}

Json alternative_json(const problems::Declaration& model,
                      const analysis::Alternative& alternative) {
  auto differs = Json::object();
  for (const size_t j : alternative.differs) {
    const problems::Variable& variable = model.variables[j];
    const double x = alternative.x[j];
    append(differs, variable.name,
           variable.choices ? Json(variable.choice(x)) : value_json(variable, x));
  }
  return {{"objective", alternative.objective},
          {"x", point_json(model, alternative.x)},
          {"differs", std::move(differs)}};
}

void add_findings(const problems::Declaration& model, const analysis::Answer& answer,
                  Json& object) {
  for (const char* key : {"conflict", "conflict_moves", "binding", "alternatives"})
    object[key] = Json::array();
  object["conflict_proved"] = answer.conflict.proved;
  object["conflict_irreducible"] = answer.conflict.irreducible;
  auto& definitions = object["definitions"] = Json::object();
  for (const auto& [name, value] : answer.definitions) append(definitions, name, value);
  for (const auto& [row, side, move, suffices] : answer.conflict.rows) {
    const std::string& name = model.rows[row].name;
    object["conflict"].push_back(name);
    object["conflict_moves"].push_back(
        {{"name", name}, {"side", side}, {"move", move}, {"suffices", suffices}});
  }
  for (const analysis::Binding& binding : answer.binding) {
    object["binding"].push_back({{"name", model.rows[binding.row].name},
                                 {"price", binding.price},
                                 {"side", binding.side},
                                 {"rate_below", binding.rate_below},
                                 {"rate_above", binding.rate_above}});
  }
  for (const analysis::Alternative& alternative : answer.alternatives)
    object["alternatives"].push_back(alternative_json(model, alternative));
}

Json front_json(const problems::Declaration& model, const engine::Result& result) {
  Json list = Json::array();
  for (const engine::FrontPoint& point : result.front)
    list.push_back({{"objectives", point.objectives}, {"x", point_json(model, point.x)}});
  return list;
}

Json members_json(const std::vector<engine::MemberReport>& members) {
  Json list = Json::array();
  for (const engine::MemberReport& member : members) {
    list.push_back({{"id", member.id},
                    {"evaluations", member.evaluations},
                    {"improvements", member.improvements}});
    if (!member.members.empty()) list.back()["members"] = members_json(member.members);
  }
  return list;
}

}  // namespace

std::string findings_json(const problems::Declaration& model, const analysis::Answer& answer) {
  Json object;
  add_findings(model, answer, object);
  return object.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string answer_json(const problems::Declaration& model, const std::string& recipe,
                        const analysis::Answer& result) {
  // Numbers are written with as many digits, up to 17, as it takes to read them back exactly.
  Json names = Json::array(), violated = Json::array();
  Json choices = Json::object();
  for (size_t j = 0; j < result.x.size(); ++j) {
    const problems::Variable& variable = model.variables[j];
    names.push_back(variable.name);
    if (variable.choices) append(choices, variable.name, variable.choice(result.x[j]));
  }
  for (const engine::Violated& row : result.violated) {
    violated.push_back(
        {{"name", model.rows[row.row].name}, {"value", row.value}, {"violation", row.violation}});
  }
  Json answer{{"status", result.feasible ? "feasible" : "infeasible"},
              {"objective", result.objective},
              {"violation", result.violation},
              {"x", nullptr},
              {"names", nullptr},
              {"choices", choices},
              {"evaluations", result.evaluations},
              {"model_evaluations", result.model_evaluations},
              {"iterations", result.iterations},
              {"seconds", result.seconds},
              {"seed", result.seed},
              {"stop", result.stop},
              {"violated", nullptr},
              {"message", result.message},
              {"model", model.name},
              {"recipe", recipe},
              {"members", members_json(result.members)},
              {"format", 1},
              {"bound", result.bound.value_or(not_a_number)},
              {"gap", result.gap.value_or(not_a_number)},
              {"proved", result.proved}};
  add_findings(model, result, answer);
  if (result.objective_error) answer["objective_error"] = *result.objective_error;
  if (!result.objective_names.empty()) {
    answer["objective_names"] = result.objective_names;
    answer["knee"] = result.front.empty() ? Json() : Json(result.knee);
    answer["front"] = front_json(model, result);
  }
  // The long lists go in last, because an ordered_json copies its values whenever it grows.
  answer["x"] = point_json(model, result.x);
  answer["names"] = std::move(names);
  answer["violated"] = std::move(violated);
  return answer.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace mingle::cli
