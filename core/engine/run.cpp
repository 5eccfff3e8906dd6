#include "engine/run.hpp"

#include <mingle/random.hpp>

#include "engine/calls/earlier_runs.hpp"
#include "engine/run/answer.hpp"
#include "engine/run/outcome.hpp"

namespace mingle::engine {
namespace {

void add_views(const Member& member, std::vector<PopulationView>& views) {
  const State& state = member.state;
  const std::vector<Member*> members = member.members();
  const bool is_searching = members.empty() && member.has_begun();
  views.push_back({&member.recipe, &state.space,
                   is_searching ? &state.individuals->memory : nullptr, state.names.scalars(),
                   state.tallies, is_searching ? &state.individuals->position : nullptr,
                   state.account.path});
  // A team's `t` or `progress` would blur its members' own.
  if (!members.empty()) {
    std::erase_if(views.back().scalars,
                  [&](const auto& scalar) { return members[0]->state.names.has(scalar.first); });
  }
  for (const Member* own : members) add_views(*own, views);
}

/// A late run still scores its first population, unless that alone would be a long wait.
bool is_too_late_for_a_population(const Context& context) {
  constexpr size_t many_numbers = 20'000;
  return context.deadline.is_overdue() &&
         context.problem.variable_count + context.problem.row_count > many_numbers;
}

/// The model's start, with random values where it has none.
void score_one_point(State& state) {
  const Space space(state.space);
  const double* start = state.context.problem.start;
  detail::BatchStorage one(state.space, 1);
  Random random(state.seat.seed);
  for (size_t j = 0; j < space.variables(); ++j) {
    const bool is_given = start != nullptr && !std::isnan(start[j]);
    Batch(&one).point[j][0] = is_given ? start[j] : space.sample(j, random.uniform());
  }
  one.count = state.scorer.admit(1);
  state.scorer.score(one);
}

}  // namespace

struct Run::Parts {
  Parts(const mingle_problem& problem, const recipe::Recipe& of_recipe,
        const loader::Catalogue& catalogue, Options given)
      : recipe(of_recipe),
        options(std::move(given)),
        context{problem, catalogue, options, deadline, workers} {
    account.earlier_runs = &earlier_runs;
    context.recipe_named_as = recipe.named_as;
  }

  void assemble();
  const char* search();
  void conclude();

  const recipe::Recipe& recipe;
  const Options options;
  Deadline deadline{options};
  Workers workers{options.threads};
  Context context;
  Account account{context, nullptr, ""};
  const size_t budget = account.budget.evaluations_left();
  Calls calls{context, account};
  EarlierRuns earlier_runs{calls};
  Outcome outcome{context, account};
  std::unique_ptr<Member> whole;
};

void Run::Parts::assemble() {
  whole = Member::assemble(
      context, recipe, account,
      {.seed = options.seed,
       .evaluation_budget = budget != SIZE_MAX ? static_cast<double>(budget) : infinity});
  outcome.follow(*whole);
  if (calls.is_noisy() && !calls.is_laboratory()) reserve_for_answer(calls);
}

/// Returns why it stopped.
const char* Run::Parts::search() {
  const char* stop = nullptr;
  if (is_too_late_for_a_population(context)) {
    score_one_point(whole->state);
    stop = account.budget.stop_reason();
  }
  while (stop == nullptr) {
    const size_t before = whole->iterations();
    whole->step();
    outcome.confirm_target();
    if (whole->iterations() > before && options.on_iteration)
      options.on_iteration(outcome.standing(), std::min(1.0, whole->state.call.progress));
    stop = account.budget.stop_reason();
    if (stop == nullptr) stop = whole->over();
  }
  return stop;
}

void Run::Parts::conclude() {
  calls.drain();
  if (!calls.is_noisy()) return outcome.finish();
  outcome.settle_on(calls.is_laboratory() ? estimate_answer(calls) : measure_answer(calls));
}

Run::Run(const mingle_problem& problem, const recipe::Recipe& recipe,
         const loader::Catalogue& catalogue, Options options)
    : parts_(std::make_unique<Parts>(problem, recipe, catalogue, std::move(options))) {
  recipe::for_each_recipe(recipe, [&](const std::string& /*prefix*/, const recipe::Recipe& each) {
    for (const std::string& note : each.notes) parts_->account.message(MINGLE_LOG_WARNING, note);
  });
  parts_->earlier_runs.take_known();
  // The order in which its answers came cannot be retraced.
  if (parts_->calls.is_asynchronous() && parts_->calls.retracing.fits_the_budget())
    parts_->earlier_runs.take_journal();
  parts_->assemble();
}

Run::~Run() = default;

Description Run::describe() const { return parts_->whole->describe(); }

std::vector<const DescribedPart*> Description::all_parts() const {
  std::vector<const DescribedPart*> all;
  all.reserve(parts.size());
  for (const DescribedPart& part : parts) all.push_back(&part);
  for (const DescribedMember& member : members) {
    if (member.description) std::ranges::copy(member.description->all_parts(), back_inserter(all));
  }
  return all;
}

std::vector<PopulationView> Run::populations() const {
  std::vector<PopulationView> views;
  add_views(*parts_->whole, views);
  return views;
}

std::vector<MemberReport> Run::members() const { return parts_->whole->report().members; }

std::vector<double> Run::best_point() const {
  const Candidate& best = parts_->account.best;
  if (!(best.score.violation < infinity)) return {};
  return as_values(parts_->context.problem, best.point);
}

std::vector<FrontPoint> Run::front() const {
  Result so_far;
  add_front(so_far);
  return std::move(so_far.front);
}

void Run::add_front(Result& result) const { parts_->outcome.add_front(result); }

Result Run::search() {
  Parts& run = *parts_;
  const char* stop = nullptr;
  try {
    stop = run.search();
    if (stop == Calls::left_journal) {
      run.deadline.end_search(nullptr);
      run.earlier_runs.take_journal();
      run.assemble();
      stop = run.search();
    }
    run.conclude();
  } catch (const input::InputError&) {
    throw;
  } catch (const std::runtime_error& failure) {
    if (run.calls.is_noisy()) run.outcome.settle_on(estimate_answer(run.calls));
    throw Failure(failure.what(), run.outcome.result("failure"));
  }
  return run.outcome.result(stop);
}

}  // namespace mingle::engine
