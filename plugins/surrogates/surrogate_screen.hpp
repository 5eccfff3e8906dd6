// Pre-screening by Gaussian processes (Emmerich, Giannakoglou and Naujoks, 2006), for any recipe.
#pragma once

#include <mingle/plugin.hpp>

#include "call_log.hpp"
#include "kriging/models.hpp"

namespace surrogates {

/// It is an inner solver, since only those can spare a candidate its call. The candidates that it
/// holds back count as failed, so they lose to their parents.
class SurrogateScreen : public mingle::InnerSolver {
 public:
  static constexpr mingle::Info info{
      .name = "surrogate-screen",
      .summary = "has only those candidates evaluated from which its models expect most",
      .knows_categories = true,
      .references = "emmerich2006"};

  const double& share = real("share", 0.1, {0, 1},
                             "of each batch that is evaluated, which is at least one candidate");
  const size_t& points = integer("points", 120, {4, 2000},
                                 "the most points in a model; its work grows with their cube");

  void setup() override {
    log_.emplace(host());
    models_.emplace(log_->data());
    passed_ = scratch(population_size());
    most_passed_ = population_size();
  }

  void start(mingle::Population& /*population*/) override { is_first_ = true; }

  void complete(const mingle::Batch& batch) override {
    log_->catch_up();
    const auto wanted = static_cast<size_t>(std::ceil(share * static_cast<double>(batch.size())));
    const size_t count = std::clamp<size_t>(wanted, 1, most_passed_);
    // A first population has no parents to fall back on.
    if (std::exchange(is_first_, false) || count >= batch.size() || !log_->data().can_be_modelled())
      return score(batch);
    const std::vector<size_t> order = by_promise(batch);
    passed_.resize(count);
    for (size_t k = 0; k < count; ++k) copy(passed_, k, batch, order[k]);
    score(passed_);
    for (size_t k = 0; k < count; ++k) copy(batch, order[k], passed_, k);
    for (size_t k = count; k < order.size(); ++k) batch.mark_failed(order[k]);
  }

 private:
  void score(const mingle::Batch& batch) {
    next(batch);
    log_->note(batch);
  }

  /// The candidates by falling expected improvement, and those that are known last.
  std::vector<size_t> by_promise(const mingle::Batch& batch) {
    const kriging::DataSet& data = log_->data();
    const kriging::Sample& best = data.samples[data.ranking()[0]];
    models_->fit(best.x, points);
    const double incumbent = models_->incumbent(best);
    std::vector<double> promise(batch.size(), -mingle::infinity);
    for (size_t i = 0; i < batch.size(); ++i) {
      kriging::Point x = log_->point(batch, i);
      for (size_t j = 0; j < x.size(); ++j) space().keep_in_domain(j, &x[j], 1);
      data.known.standardise(x);
      if (!data.contains(x))
        promise[i] = std::max(promise[i], models_->log_improvement(x, incumbent));
    }
    std::vector<size_t> order(batch.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](size_t i) { return std::pair(-promise[i], i); });
    return order;
  }

  std::optional<CallLog> log_;
  std::optional<kriging::Models> models_;
  mingle::Batch passed_;
  size_t most_passed_ = 0;
  bool is_first_ = true;
};

}  // namespace surrogates
