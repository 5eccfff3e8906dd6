#include "basin_hopping.hpp"

#include "curvature.hpp"

namespace derivative_free {
namespace {

constexpr size_t most_hop_steps = 100;
/// Each hop changes the logarithm of the length by at most this, and this share of the Hessian.
constexpr double length_rate = 0.2, hessian_rate = 0.25;
constexpr double home_share = 0.3;  ///< of a basin's width, within which a descent is back home
/// In a bowl, the second difference grows fourfold when its step doubles, and at a kink twofold.
constexpr double least_bowl_growth = 2.2;

}  // namespace

void BasinHopping::search(const mingle::Population& population) {
  const Sampler sampler(space(), of_type(population, "continuous"), best_, trials_,
                        [this] { score_trials(); });
  if (sampler.range.size() == 0) return;
  random_ = generator();
  home_ = sampler.read(best_, 0);
  measure_basin(sampler);
  if (width_ < least_width) return;
  length_ = width_;
  home_ = descend(sampler, home_, 0);
  const double most_idle = patience * static_cast<double>(sampler.range.size());
  for (size_t idle = 0; static_cast<double>(idle) < most_idle && !cancelled();)
    idle = hop(sampler) ? 0 : idle + 1;
}

void BasinHopping::measure_basin(const Sampler& sampler) {
  const VectorXd room = (sampler.upper - home_.x).cwiseMin(home_.x - sampler.lower);
  const VectorXd any = random_direction(room.size()).cwiseProduct(sampler.range);
  const VectorXd way = (room.array() > least_width * sampler.range.array()).select(any, 0);
  const auto bend = [&](double length) {
    const std::vector<Sample> ends =
        sampler.around(home_.x, way * Eigen::RowVector2d(length, -length));
    return ends[0].f + ends[1].f - 2 * home_.f;
  };
  width_ = least_width / 4;
  double inner = bend(width_);
  hessian_ = (inner / (width_ * width_) * sampler.range.cwiseAbs2().cwiseInverse()).asDiagonal();
  for (; inner > 0 && width_ < 0.5; width_ *= 2) {
    const double outer = bend(2 * width_);
    if (!(outer > least_bowl_growth * inner)) break;
    inner = outer;
  }
}

bool BasinHopping::hop(const Sampler& sampler) {
  const std::vector<Sample> starts = sampler.around(home_.x, random_steps(sampler));
  const Sample reached = descend(sampler, std::ranges::min(starts, &Sample::beats), precision);
  const bool fell_back = is_home(sampler, reached.x), gained = reached.beats(home_);
  length_ = std::min(1.0, length_ * std::exp(length_rate * ((fell_back ? 1 : 0) - return_share)));
  if (gained) home_ = reached;
  return gained && !fell_back;
}

// Basins lie closer together along the directions in which they are steep.
MatrixXd BasinHopping::random_steps(const Sampler& sampler) {
  const MatrixXd axes = conjugate_axes(hessian_).value_or(MatrixXd(sampler.range.asDiagonal()));
  MatrixXd steps(sampler.range.size(), samples);
  double squares = 0;
  for (Index k = 0; k < steps.cols(); ++k) {
    steps.col(k) = axes * random_direction(steps.rows());
    squares += steps.col(k).cwiseQuotient(sampler.range).squaredNorm();
  }
  return length_ / std::sqrt(squares / static_cast<double>(samples)) * steps;
}

Sample BasinHopping::descend(const Sampler& sampler, Sample start, double share) {
  Descent descent(sampler, std::move(start), {length_, batch}, hessian_);
  const bool has_rival = share > 0 && home_.infeasibility == 0;
  for (size_t k = 0; k < most_hop_steps && !cancelled() && descent.step(); ++k) {
    const Sample& here = descent.here();
    if (has_rival && descent.last_gain() < share * (here.f - home_.f)) break;
    if (has_rival && is_home(sampler, here.x)) break;
  }
  if (!cancelled()) descent.restore_feasibility();
  if (descent.hessian().size() > 0) hessian_ += hessian_rate * (descent.hessian() - hessian_);
  return descent.here();
}

bool BasinHopping::is_home(const Sampler& sampler, const VectorXd& x) const {
  const double distance = (x - home_.x).cwiseQuotient(sampler.range).norm();
  return distance < home_share * std::min(length_, width_);
}

VectorXd BasinHopping::random_direction(Index size) {
  VectorXd direction(size);
  for (double& entry : direction) entry = random_.normal();
  return direction.normalized();
}

}  // namespace derivative_free
