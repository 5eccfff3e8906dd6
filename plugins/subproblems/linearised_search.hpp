// Moves guided by a linearised model.
#pragma once

#include "neighbourhood_search.hpp"
#include "tree/linear_relaxation.hpp"

namespace subproblems {

class LinearisedSearch : public NeighbourhoodSearch {
 public:
  static constexpr mingle::Info info{
      .name = "linearised-search",
      .summary = "branches on a linearised model in neighbourhoods of good individuals",
      .needs_structure = true};

  LinearisedSearch() : NeighbourhoodSearch(400, 200) {}

  void setup() override {
    NeighbourhoodSearch::setup();
    model_.emplace(space(), structure(), graph(), poll());
    relaxation_.emplace(*model_, host().instruction_set, generator());
    closed_ = &scalar("linearised_trees_closed");
    scalar("nonconvex_pieces") = static_cast<double>(nonconvex());
  }

  [[nodiscard]] std::string explain() const override {
    return std::to_string(relaxation_->pieces().size()) + " nonlinear pieces, of which " +
           std::to_string(nonconvex()) + " sample as nonconvex";
  }

 private:
  [[nodiscard]] size_t nonconvex() const {
    const std::vector<Piece>& pieces = relaxation_->pieces();
    return pieces.size() - std::ranges::count_if(pieces, Pieces::is_convex);
  }

  const Outline& outline() override { return *model_; }
  Relaxation& relaxation() override { return *relaxation_; }
  bool prepare(const Box& box, std::span<const double> reference) override {
    return relaxation_->prepare(box, reference, random_);
  }

  std::optional<ModelView> model_;
  std::optional<LinearRelaxation> relaxation_;
};

}  // namespace subproblems
