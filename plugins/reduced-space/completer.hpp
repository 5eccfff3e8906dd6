// Completes one candidate after another. Nothing carries over from one to the next.
#pragma once

#include <mingle/population.hpp>

#include "root.hpp"
#include "tearing.hpp"

namespace reduced_space {

class Completer {
 public:
  Completer(const Model& model, const Tearing& tearing, std::function<bool()> cancelled)
      : tearing_(tearing),
        cancelled_(std::move(cancelled)),
        candidate_(model),
        kept_(tearing.switches.variables.size()) {
    newtons_.reserve(tearing.systems.size());
    for (const System& system : tearing.systems) newtons_.emplace_back(system);
    for (const IntegerRow& equality : tearing.integer_rows) order_.reserve(equality.others.size());
  }

  void complete(const mingle::Batch& batch, size_t i) {
    load(batch, i);
    for (const IntegerRow& equality : tearing_.integer_rows) solve(equality, candidate_, order_);
    tearing_.switches.apply(candidate_, kept_);
    for (const Group& group : tearing_.groups) {
      bool met = !group.redundant;
      for (const Block& block : group.blocks) met = solve_block(block) && met;
      // A dependent variable is held at a bound, or a block is singular: the others must give way.
      if (!met) newtons_[group.system].solve(candidate_, cancelled_);
    }
    for (const size_t j : tearing_.written) batch.point[j][i] = candidate_.x[j];
  }

 private:
  void load(const mingle::Batch& batch, size_t i) {
    const mingle::Space& space = candidate_.space;
    for (const size_t j : tearing_.read) {
      const double least = space.least(j), most = space.most(j);
      candidate_.x[j] = mingle::clip(batch.point[j][i], least, most);
      if (!space.is_integer(j)) continue;
      candidate_.x[j] = std::nearbyint(candidate_.x[j]);
      candidate_.genes[j] = mingle::clip(batch.genes[j][i], least, most);
    }
  }

  bool solve_block(const Block& block) {
    if (block.system != Block::single) return newtons_[block.system].solve(candidate_, cancelled_);
    return block.affine ? solve_affine(candidate_, block.row, block.unknown)
                        : find_root(candidate_, block.row, block.unknown);
  }

  const Tearing& tearing_;
  std::function<bool()> cancelled_;
  Candidate candidate_;
  std::vector<Newton> newtons_;
  std::vector<double> kept_;
  std::vector<Term> order_;
};

}  // namespace reduced_space
