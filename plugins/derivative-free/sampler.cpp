#include "sampler.hpp"

namespace derivative_free {

Sampler::Sampler(const mingle::Space& space, std::vector<size_t> variables,
                 const mingle::Batch& from, const mingle::Batch& trials,
                 std::function<void()> score)
    : variables_(std::move(variables)), trials_(trials), score_(std::move(score)) {
  for (size_t j = 0; j < space.variables(); ++j) base_.push_back(from.point[j][0]);
  lower = upper = range = VectorXd(variables_.size());
  for (Index k = 0; k < lower.size(); ++k) {
    lower[k] = space.least(variables_[k]);
    upper[k] = space.most(variables_[k]);
    range[k] = space.range(variables_[k]);
  }
  for (size_t r = 0; r < space.rows(); ++r) {
    if (std::isfinite(space.row_upper[r])) sides_.push_back({r, 1, space.row_upper[r]});
    if (std::isfinite(space.row_lower[r])) sides_.push_back({r, -1, space.row_lower[r]});
  }
  room = VectorXd(sides_.size());
  for (Index s = 0; s < room.size(); ++s) {
    room[s] = (space.row_upper[sides_[s].row] - space.row_lower[sides_[s].row]) / 2;
  }
}

void Sampler::hold(std::span<const size_t> others, std::span<const double> values) {
  for (size_t k = 0; k < others.size(); ++k) base_[others[k]] = values[k];
}

void Sampler::place(const VectorXd& x, size_t i) const {
  for (Index k = 0; k < x.size(); ++k) {
    trials_[variables_[k]][i] = mingle::clip(x[k], lower[k], upper[k]);
  }
}

Sample Sampler::read(const mingle::Batch& batch, size_t i) const {
  Sample sample{VectorXd(lower.size()), VectorXd(room.size()), batch.fitness[i],
                batch.infeasibility[i]};
  for (Index k = 0; k < lower.size(); ++k) sample.x[k] = batch.point[variables_[k]][i];
  for (Index s = 0; s < room.size(); ++s) {
    const auto& [row, sign, limit] = sides_[s];
    sample.c[s] = sign * (batch.rows[row][i] - limit);
  }
  return sample;
}

Sample Sampler::at(const VectorXd& x) const {
  return around(x, MatrixXd::Zero(x.size(), 1)).front();
}

std::vector<Sample> Sampler::around(const VectorXd& x, const MatrixXd& steps) const {
  trials_.resize(steps.cols());
  const bool holds_some = variables_.size() < base_.size();
  for (size_t j = 0; holds_some && j < base_.size(); ++j)
    std::fill_n(trials_[j], trials_.size(), base_[j]);
  for (Index k = 0; k < x.size(); ++k) {
    trials_.each(
        [&, to = trials_[variables_[k]], from = x[k], least = lower[k], most = upper[k]](size_t i) {
          to[i] = mingle::clip(from + steps(k, static_cast<Index>(i)), least, most);
        });
  }
  score_();
  std::vector<Sample> samples;
  samples.reserve(trials_.size());
  for (size_t i = 0; i < trials_.size(); ++i) samples.push_back(read(trials_, i));
  failures_ += std::ranges::count_if(samples, &Sample::failed);
  return samples;
}

}  // namespace derivative_free
