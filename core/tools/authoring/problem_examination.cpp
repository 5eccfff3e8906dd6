// The checks of a problem component, which is asked about points directly.
#include <fmt/format.h>

#include <future>
#include <mingle/detail/storage.hpp>
#include <mingle/permutation.hpp>
#include <mingle/random.hpp>

#include "authoring/child.hpp"
#include "authoring/examination.hpp"
#include "authoring/parameter_values.hpp"
#include "engine/search/arguments.hpp"
#include "output/stopwatch.hpp"
#include "problems/blackbox/foreign.hpp"

namespace mingle::authoring {
namespace {

using Numbers = std::vector<double>;

class CreatedProblem {
 public:
  explicit CreatedProblem(const Subject& subject)
      : component_(subject.component),
        names_(0),
        arguments_(component_, subject.settings, component_.name, names_, nullptr) {
    names_.check();
    arguments_.update();
    mingle_error error{};
    note_call("setup");
    if (component_.create(nullptr, arguments_.values(), &self_, &error) != MINGLE_OK) {
      throw std::runtime_error(fmt::format("setup failed: {}", error.message));
    }
    abi = component_.problem(self_);
    try {
      model = problems::declaration_of(abi, {component_.name});
    } catch (const input::InputError& fault) {
      throw std::runtime_error(fault.what());  // the plugin's mistake, not the user's
    }
  }
  CreatedProblem(const CreatedProblem&) = delete;
  CreatedProblem& operator=(const CreatedProblem&) = delete;
  ~CreatedProblem() {
    note_call("destroy");
    component_.destroy(self_);
  }

  /// For each point, the objective and then the rows. What the problem leaves unwritten is NaN.
  [[nodiscard]] std::vector<Numbers> evaluate(const std::vector<Numbers>& points,
                                              bool* trespassed = nullptr) const {
    // A further block of lanes, which is not the problem's to write, follows those that are.
    const size_t count = points.size(), width = abi->variable_count, depth = 1 + abi->row_count;
    const detail::ColumnStorage columns(count + MINGLE_LANES, width + depth);
    const size_t stride = columns.stride(), lanes = stride - MINGLE_LANES;
    for (size_t i = 0; i < lanes; ++i) {
      for (size_t j = 0; j < width; ++j) columns[j][i] = points[std::min(i, count - 1)][j];
      for (size_t k = 0; k < depth; ++k) columns[width + k][i] = not_a_number;
    }
    size_t polls_left = count;
    const mingle_evaluation batch{sizeof batch, count,          stride,
                                  columns[0],   columns[width], columns[width + 1],
                                  &polls_left,  keep_going};
    mingle_error error{};
    note_call("evaluate");
    if (abi->evaluate(abi->self, &batch, &error) != MINGLE_OK) {
      throw std::runtime_error(fmt::format("evaluate failed: {}", error.message));
    }
    std::vector<Numbers> values(count);
    for (size_t k = 0; k < width + depth; ++k) {
      bool changed =
          std::any_of(columns[k] + lanes, columns[k + 1], [](double x) { return x != 0; });
      for (size_t i = 0; i < count; ++i) {
        if (k >= width) values[i].push_back(columns[k][i]);
        changed = changed || (k < width && columns[k][i] != points[i][k]);
      }
      if (changed && trespassed != nullptr) *trespassed = true;
    }
    return values;
  }

  const mingle_problem* abi = nullptr;
  problems::Declaration model;

 private:
  /// A slow problem polls between its points, so the time-out applies to each of them.
  static int keep_going(void* polls_left) {
    size_t& left = *static_cast<size_t*>(polls_left);
    if (left > 0) note_call("evaluate");
    left -= left > 0 ? 1 : 0;
    return 0;
  }

  const loader::Component& component_;
  engine::Names names_;
  engine::Arguments arguments_;
  void* self_ = nullptr;
};

uint64_t hash_of(const std::vector<Numbers>& values) {
  uint64_t hash = 0;
  for (const Numbers& of_point : values) {
    for (const double value : of_point) mix_hash(hash, std::isnan(value) ? not_a_number : value);
  }
  return hash;
}

class ProblemExamination final : public Examination {
 public:
  explicit ProblemExamination(const Subject& subject) : subject_(subject), problem_(subject) {
    Random random(1);
    for (size_t i = 0; i < (subject.slow ? 3 : 67); ++i) {
      points_.push_back(point_at([&](size_t) { return random.uniform(); }));
    }
  }

  double time_per_call() override {
    Numbers seconds;
    for (size_t i = 0; i < 3; ++i) {
      const output::Stopwatch stopwatch;
      static_cast<void>(problem_.evaluate({points_[i]}));
      seconds.push_back(stopwatch.seconds());
    }
    std::ranges::sort(seconds);
    return seconds[1];
  }

  uint64_t fingerprint() override { return hash_of(problem_.evaluate(points_)); }

  Judgement runs() override {
    static_cast<void>(fingerprint());
    return {Verdict::ok, fmt::format("variables: {}, constraints: {}, points tried: {}",
                                     problem_.model.variables.size(), problem_.model.rows.size(),
                                     points_.size())};
  }

  Judgement determinism() override {
    const uint64_t first = fingerprint();
    std::vector<Numbers> backwards = problem_.evaluate({points_.rbegin(), points_.rend()});
    std::ranges::reverse(backwards);
    require(hash_of(backwards) == first, "a point has other values when it is asked about again");
    require(hash_of(CreatedProblem(subject_).evaluate(points_)) == first,
            "a second instance of the problem gives other values");
    if ((problem_.abi->flags & MINGLE_PROBLEM_THREAD_SAFE) != 0) {
      auto beside = std::async(std::launch::async, [this] { return fingerprint(); });
      require(fingerprint() == first && beside.get() == first,
              "it allows threads, and gives other values on two at once");
    }
    return {Verdict::ok, "the same values when asked again"};
  }

  Judgement scope() override {
    bool trespassed = false;
    static_cast<void>(problem_.evaluate(points_, &trespassed));
    require(!trespassed, "evaluate wrote to the points, or past the end of the batch");
    return {Verdict::ok, "writes only the objective and the constraints"};
  }

  Judgement nan() override {
    const std::vector<Numbers> values = problem_.evaluate(points_);
    for (size_t k = 0; k < values[0].size(); ++k) {
      if (std::ranges::any_of(values, [&](const Numbers& at) { return !std::isnan(at[k]); }))
        continue;
      throw std::runtime_error(fmt::format(
          "{} is NaN or unwritten at all {} points tried",
          k == 0 ? "the objective" : "constraint \"" + problem_.model.rows[k - 1].name + '"',
          values.size()));
    }
    const auto failed = std::ranges::count_if(values, [](const Numbers& at) {
      return std::ranges::any_of(at, [](double value) { return std::isnan(value); });
    });
    return {Verdict::ok, fmt::format("at {} of {} points", failed, values.size())};
  }

  Judgement fixed_variables() override {
    note_activity("with every variable on a bound");
    static_cast<void>(problem_.evaluate(
        {point_at([](size_t) { return 0.0; }), point_at([](size_t) { return 1.0; }),
         point_at([](size_t j) { return j % 2 == 0 ? 0.0 : 1.0; })}));
    return {Verdict::ok, "copes with every variable on a bound"};
  }

  Judgement smallest_population() override {
    std::vector<Numbers> alone;
    alone.reserve(points_.size());
    for (const Numbers& point : points_) alone.push_back(problem_.evaluate({point})[0]);
    require(hash_of(alone) == fingerprint(), "a point has other values alone than in a batch");
    return {Verdict::ok, "the same values one point at a time"};
  }

  bool heeds(size_t index) override {
    const mingle_parameter& parameter = subject_.component.declared[index];
    if (changes(subject_, parameter)) return true;
    // It may matter only once another parameter is switched on.
    for (const mingle_parameter& other : subject_.component.declared) {
      if (std::string_view(other.name) == parameter.name) continue;
      for (const recipe::Setting& value : telling_values(other)) {
        Subject switched = subject_;
        switched.settings.insert_or_assign(other.name, value);
        if (changes(switched, parameter)) return true;
      }
    }
    return false;
  }

 private:
  /// A hash of the declaration and of some values. A refusal or a failure is an outcome too.
  static std::string outcome_of(const Subject& subject) {
    try {
      ProblemExamination examination(subject);
      const problems::Declaration& model = examination.problem_.model;
      std::vector<Numbers> declared;
      for (const problems::Variable& variable : model.variables) {
        declared.push_back(
            {variable.lower, variable.upper, variable.start, static_cast<double>(variable.type())});
        declared.push_back(variable.values);
      }
      for (const problems::Row& row : model.rows) declared.push_back({row.lower, row.upper});
      return fmt::format("{} {} {}", model.maximise, hash_of(declared), examination.fingerprint());
    } catch (const std::runtime_error& failure) {
      return failure.what();
    }
  }

  static bool changes(Subject subject, const mingle_parameter& parameter) {
    const std::string usual = outcome_of(subject);
    return std::ranges::any_of(telling_values(parameter), [&](const recipe::Setting& value) {
      subject.settings.insert_or_assign(parameter.name, value);
      return outcome_of(subject) != usual;
    });
  }

  static void require(bool holds, const char* otherwise) {
    if (!holds) throw std::runtime_error(otherwise);
  }

  /// Variable j lies share(j) of the way through its start interval.
  template <class Share>
  [[nodiscard]] Numbers point_at(const Share& share) const {
    Numbers point;
    for (const problems::Variable& variable : problem_.model.variables) {
      const auto [from, to] = start_interval(variable.lower, variable.upper);
      const double x = clip(from + share(point.size()) * (to - from), from, to);
      point.push_back(variable.integer ? std::nearbyint(x) + 0.0 : x);
    }
    for (size_t j = 0; j < point.size(); ++j) {
      if (!problem_.model.variables[j].in_permutation) continue;
      const Permutation permutation{j, static_cast<size_t>(problem_.model.variables[j].upper)};
      Sequence sequence;
      sequence.read({point.data(), 1}, permutation, 0);
      sequence.write({point.data(), 1}, permutation, 0);
      j += permutation.size - 1;
    }
    return point;
  }

  const Subject& subject_;
  CreatedProblem problem_;
  std::vector<Numbers> points_;
};

}  // namespace

std::unique_ptr<Examination> examine_problem(const Subject& subject) {
  return std::make_unique<ProblemExamination>(subject);
}

}  // namespace mingle::authoring
