// The functions of <mingle/solve.h>.
#include <fmt/format.h>
#include <mingle/solve.h>

#include <cmath>
#include <cstring>
#include <deque>

#include "input/deadline.hpp"
#include "problems/toml/runs_file.hpp"
#include "request.hpp"

namespace mingle::api {
namespace {

using input::InputError;

mingle_standing standing_of(const engine::Standing& best) {
  return {sizeof(mingle_standing), best.feasible ? 1 : 0, best.objective,
          best.violation,          best.evaluations,      best.model_evaluations};
}

/// Structs that may grow are passed as a list of pointers to them.
template <class Item>
class PointerList {
 public:
  void add(const Item& item) { pointers_.push_back(&items_.emplace_back(item)); }
  [[nodiscard]] const Item* const* data() const { return pointers_.data(); }

 private:
  std::deque<Item> items_;
  std::vector<const Item*> pointers_;
};

/// Owns what its mingle_answer points to.
class OwnedAnswer : public mingle_answer {
 public:
  OwnedAnswer(problems::Declaration model, analysis::Answer result)
      : model_(std::move(model)), result_(std::move(result)), best_(standing_of(result_)) {
    for (const problems::Variable& variable : model_.variables) {
      names_.push_back(variable.name.c_str());
    }
    for (size_t j = 0; j < result_.x.size(); ++j)
      choices_.push_back(model_.variables[j].choice(result_.x[j]));
    for (const engine::Violated& row : result_.violated) {
      violated_.push_back(model_.rows[row.row].name.c_str());
    }
    for (const std::string& name : result_.objective_names)
      objective_names_.push_back(name.c_str());
    for (const engine::FrontPoint& point : result_.front) {
      std::ranges::copy(point.objectives, back_inserter(front_objectives_));
      std::ranges::copy(point.x, back_inserter(front_x_));
    }
    static_cast<mingle_answer&>(*this) = {sizeof(mingle_answer),
                                          &best_,
                                          result_.x.size(),
                                          result_.x.data(),
                                          names_.data(),
                                          violated_.size(),
                                          violated_.data(),
                                          result_.iterations,
                                          result_.seconds,
                                          result_.stop.c_str(),
                                          result_.message.c_str(),
                                          choices_.data(),
                                          result_.members.size(),
                                          report(result_.members),
                                          objective_names_.size(),
                                          objective_names_.data(),
                                          result_.front.size(),
                                          front_objectives_.data(),
                                          front_x_.data(),
                                          result_.knee,
                                          result_.objective_error.value_or(not_a_number)};
    add_findings();
  }

 private:
  void add_findings() {
    for (const analysis::Definition& definition : result_.definitions) {
      definition_names_.push_back(definition.name.c_str());
      definition_values_.push_back(definition.value);
    }
    for (const analysis::Binding& row : result_.binding) {
      binding_.add({sizeof(mingle_binding), model_.rows[row.row].name.c_str(), row.side, row.price,
                    row.rate_below, row.rate_above});
    }
    for (const analysis::ConflictingRow& row : result_.conflict.rows) {
      conflict_.add({sizeof(mingle_conflicting), model_.rows[row.row].name.c_str(), row.side,
                     row.move, row.suffices ? 1 : 0});
    }
    for (const analysis::Alternative& other : result_.alternatives) {
      alternatives_.add({sizeof(mingle_alternative), other.objective, other.x.data(),
                         other.differs.size(), other.differs.data()});
    }
    bound = result_.bound.value_or(not_a_number);
    gap = result_.gap.value_or(not_a_number);
    proved = result_.proved ? 1 : 0;
    definition_count = definition_names_.size();
    definition_names = definition_names_.data();
    definition_values = definition_values_.data();
    binding_count = result_.binding.size();
    binding = binding_.data();
    conflict_count = result_.conflict.rows.size();
    conflict = conflict_.data();
    conflict_proved = result_.conflict.proved ? 1 : 0;
    conflict_irreducible = result_.conflict.irreducible ? 1 : 0;
    alternative_count = result_.alternatives.size();
    alternatives = alternatives_.data();
  }

  const mingle_member_report* const* report(const std::vector<engine::MemberReport>& team) {
    std::vector<const mingle_member_report*>& list = member_lists_.emplace_back();
    for (const engine::MemberReport& member : team) {
      list.push_back(&members_.emplace_back(mingle_member_report{
          sizeof(mingle_member_report), member.id.c_str(), member.evaluations, member.improvements,
          member.members.size(), report(member.members)}));
    }
    return list.data();
  }

  problems::Declaration model_;
  analysis::Answer result_;
  mingle_standing best_;
  std::vector<const char*> names_, violated_, choices_, objective_names_, definition_names_;
  std::vector<double> front_objectives_, front_x_, definition_values_;
  PointerList<mingle_binding> binding_;
  PointerList<mingle_conflicting> conflict_;
  PointerList<mingle_alternative> alternatives_;
  std::deque<mingle_member_report> members_;
  std::deque<std::vector<const mingle_member_report*>> member_lists_;
};

std::optional<double> checked(const char* name, const double* value, bool may_be_negative) {
  if (value == nullptr) return std::nullopt;
  if (std::isfinite(*value) && (may_be_negative || *value >= 0)) return *value;
  throw InputError(fmt::format("{} must be a finite number{}, not {}", name,
                               may_be_negative ? "" : " of at least 0", *value));
}

engine::Options options_for(const mingle_request& request, std::atomic<bool>& stop) {
  constexpr size_t most_threads = 1024;
  engine::Options options;
  options.began = engine::Clock::now();
  options.seed = request.seed;
  options.threads = std::clamp<size_t>(request.threads, 1, most_threads);
  options.time_limit = checked("time_limit", request.time_limit, false);
  options.target = checked("target", request.target, true);
  options.tolerance = checked("tolerance", request.tolerance, false).value_or(options.tolerance);
  if (request.max_evaluations > 0) options.max_evaluations = request.max_evaluations;
  if (request.max_model_evaluations > 0) {
    options.max_model_evaluations = request.max_model_evaluations;
  }
  if (request.front_size > 0) options.front_size = request.front_size;
  options.black_box = request.black_box != 0;
  options.interrupt = &stop;
  options.on_message = [&request](int32_t level, const std::string& text) {
    if (request.on_message != nullptr) request.on_message(request.context, level, text.c_str());
  };
  if (request.on_iteration == nullptr) return options;
  options.on_iteration = [&request, &stop](const engine::Standing& best, double /*progress*/) {
    const mingle_standing standing = standing_of(best);
    if (request.on_iteration(request.context, &standing) == 0) stop = true;
  };
  return options;
}

template <class Item>
std::vector<Item> listed(const char* const* texts) {
  std::vector<Item> items;
  for (; texts != nullptr && *texts != nullptr; ++texts) items.emplace_back(*texts);
  return items;
}

std::unique_ptr<problems::Problem> problem_for(const mingle_request& request,
                                               const assembly::Sources& sources,
                                               const engine::Options& options) {
  problems::LoadOptions load;
  if (request.journal != nullptr) load.journal = request.journal;
  if (request.objectives != nullptr) load.objectives = request.objectives;
  load.warn = [tell = options.on_message](const std::string& text) {
    tell(MINGLE_LOG_WARNING, text);
  };
  const input::ReadingDeadline deadline(*options.began, options.time_limit);
  if (request.model != nullptr) return assembly::load_model(request.model, sources, load);
  for (const std::string& setting : sources.settings) {
    if (setting.starts_with("model.")) {
      throw InputError({setting}, "a model made in code has no parameters");
    }
  }
  return problems::adopt({std::shared_ptr<void>(), request.problem}, load, request.noisy != 0);
}

/// A model and a recipe, loaded as a request says.
struct Job {
  Job(const mingle_request& request, const assembly::Sources& sources)
      : options(options_for(request, stop)),
        problem(problem_for(request, sources, options)),
        algorithm(algorithm_for(request)) {}

  std::atomic<bool> stop = false;
  engine::Options options;
  std::unique_ptr<problems::Problem> problem;
  assembly::Algorithm algorithm;
};

void answer_request(const mingle_request& request, const mingle_answer*& answer) {
  Job job(request, sources_for(request));
  const problems::Declaration& model = job.problem->declaration();
  if (is_given(request.known))
    job.options.known = problems::read_known_runs(request.known, *job.problem);
  report::AnswerFiles files = files_for(request);
  files.follow(job.options);
  const auto deliver = [&](const analysis::Answer& found) {
    answer = new_answer(model, found);
    files.write(model, job.algorithm.recipe.name, found);
  };
  try {
    deliver(analysis::solve(*job.problem, job.algorithm, job.options, {request.alternatives}));
  } catch (const engine::Failure& failure) {
    deliver({failure.so_far});
    throw;
  }
}

}  // namespace

mingle_request read_request(const mingle_request* given) {
  constexpr size_t first_size = offsetof(mingle_request, on_message) + sizeof(void*);
  if (given == nullptr || given->size < first_size) {
    throw InputError("the request is null, or its \"size\" is not set");
  }
  mingle_request request{};
  std::memcpy(&request, given, std::min(given->size, sizeof request));
  if ((request.problem == nullptr) == (request.model == nullptr)) {
    throw InputError("the request must have either a problem or a model");
  }
  if (request.model != nullptr && request.noisy != 0)
    throw InputError("a model file says for itself that it is noisy, with noisy = true");
  return request;
}

assembly::Sources sources_for(const mingle_request& request) {
  return {listed<std::string>(request.settings),
          listed<std::filesystem::path>(request.plugin_paths)};
}

assembly::Algorithm algorithm_for(const mingle_request& request) {
  return assembly::load_algorithm(
      request.recipe != nullptr ? request.recipe : assembly::default_recipe, sources_for(request));
}

analysis::Answer solve_with(const mingle_request& request, const std::string& setting,
                            const sweeping::Prepare& prepare) {
  assembly::Sources sources = sources_for(request);
  sources.settings.push_back(setting);
  Job job(request, sources);
  prepare(*job.problem, job.options);
  return analysis::solve(*job.problem, job.algorithm, job.options, {request.alternatives});
}

const mingle_answer* new_answer(problems::Declaration model, analysis::Answer answer) {
  return new OwnedAnswer(std::move(model), std::move(answer));
}

mingle_status guarded(mingle_error* error, const std::function<void()>& work) {
  const auto fail = [error](mingle_status status, const char* cause) {
    if (error != nullptr) std::snprintf(error->message, sizeof error->message, "%s", cause);
    return status;
  };
  try {
    work();
    return MINGLE_OK;
  } catch (const InputError& refusal) {
    return fail(MINGLE_REFUSED, refusal.what());
  } catch (const std::exception& failure) {
    return fail(MINGLE_FAILED, failure.what());
  } catch (...) {
    return fail(MINGLE_FAILED, "something threw what is not a std::exception");
  }
}

}  // namespace mingle::api

mingle_status mingle_solve(const mingle_request* request, const mingle_answer** answer,
                           mingle_error* error) {
  return mingle::api::guarded(error, [&] {
    if (answer == nullptr) throw mingle::input::InputError("there is no place for the answer");
    *answer = nullptr;
    mingle::api::answer_request(mingle::api::read_request(request), *answer);
  });
}

void mingle_release(const mingle_answer* answer) {
  delete static_cast<const mingle::api::OwnedAnswer*>(answer);
}

const char* mingle_version() { return MINGLE_VERSION; }
