// What a component sees of a model with several objectives. objectives.h has the details.
#pragma once

#include <mingle/objectives.h>

#include <mingle/population.hpp>

namespace mingle {

/// Make it in `setup`, as `Objectives(host())`. That also tells the engine that the component
/// weighs every objective. It serves a model with one objective too.
class Objectives {
 public:
  Objectives() = default;
  explicit Objectives(const mingle_host& host) {
    const void* several = host.extension(&host, MINGLE_OBJECTIVES_ID);
    if (several != nullptr) count_ = static_cast<const mingle_objectives*>(several)->count;
  }

  [[nodiscard]] size_t size() const { return count_; }
  /// Objective k of each candidate, to minimise. Where the infeasibility is infinite, the candidate
  /// has failed and its values mean nothing.
  [[nodiscard]] static const double* of(const Batch& batch, size_t k) {
    return k == 0 ? batch.fitness : batch.rows[k - 1];
  }

 private:
  size_t count_ = 1;
};

/// Minimise the weighted sum of the objectives while each stays under its cap.
struct Scalarisation {
  std::vector<double> weights, caps;

  [[nodiscard]] mingle_scalarisation abi() const {
    return {sizeof(mingle_scalarisation), weights.data(), caps.data()};
  }
};

/// The feasible points so far of which none dominates another, as they were when this was made. Use
/// it before anything more is evaluated. Like `Objectives`, it says that the component weighs them
/// all.
class Front {
 public:
  explicit Front(const mingle_host& host)
      : host_(&host),
        front_(static_cast<const mingle_front*>(host.extension(&host, MINGLE_FRONT_ID))),
        objectives_(Objectives(host).size()),
        size_(front_ != nullptr ? front_->count(host_) : 0) {}

  [[nodiscard]] size_t size() const { return size_; }
  /// To minimise.
  [[nodiscard]] std::span<const double> objectives(size_t i) const {
    return {front_->objectives(host_, i), objectives_};
  }
  [[nodiscard]] std::span<const double> point(size_t i) const {
    return {front_->point(host_, i), host_->space->variable_count};
  }

  /// For a scheduler: the member solves this from its next turn on, starting from the front.
  void pose(size_t member, const Scalarisation& scalarisation) const {
    if (front_ == nullptr) detail::fail("posed a scalarisation of a single objective");
    if (scalarisation.weights.size() != objectives_ || scalarisation.caps.size() != objectives_)
      detail::fail("posed a scalarisation without one weight and one cap for each objective");
    const mingle_scalarisation posed = scalarisation.abi();
    detail::unwind_unless_ok(front_->pose(host_, member, &posed));
  }

 private:
  const mingle_host* host_;
  const mingle_front* front_;
  size_t objectives_, size_;
};

/// Numbers that the component's successor finds as it left them, when its member goes on to another
/// scalarisation. They are 0 at first. It is empty if the member solves no scalarisations.
inline std::span<double> carried_over(const mingle_host& host, size_t count) {
  const auto* offered =
      static_cast<const mingle_carry_over*>(host.extension(&host, MINGLE_CARRY_OVER_ID));
  double* numbers = offered != nullptr ? offered->numbers(&host, count) : nullptr;
  return {numbers, numbers != nullptr ? count : 0};
}

}  // namespace mingle
