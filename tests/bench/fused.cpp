// The practical limit: random numbers, move, repair, objective and selection in one pass over
// eight individuals at a time, with the algorithm and the function fixed at compile time.
#include <algorithm>
#include <cstdint>
#include <mingle/random.hpp>
#include <vector>

#include "rivals.hpp"

namespace mingle::bench {
namespace {

constexpr size_t width = 8, blocks = Job::population / width;
using Reals = double __attribute__((vector_size(64), aligned(64)));
using Words = uint64_t __attribute__((vector_size(64)));

struct alignas(64) Column {
  Reals block[blocks];
  [[nodiscard]] double at(size_t i) const { return reinterpret_cast<const double*>(block)[i]; }
  [[nodiscard]] Reals gather(Words i) const {
    return Reals{at(i[0]), at(i[1]), at(i[2]), at(i[3]), at(i[4]), at(i[5]), at(i[6]), at(i[7])};
  }
};

struct Donors {
  Words index[3];
};

class Xoshiro {
 public:
  explicit Xoshiro(uint64_t seed) {
    Random source(seed);
    for (Words* word : {&a_, &b_, &c_, &d_}) {
      for (size_t k = 0; k < width; ++k) (*word)[k] = source.bits();
    }
  }
  Reals operator()() {
    const Reals numbers = reinterpret_cast<Reals>((a_ + d_) >> 12 | 0x3ff0000000000000) - 1.0;
    const Words shifted = b_ << 17;
    c_ ^= a_, d_ ^= b_, b_ ^= c_, a_ ^= d_, c_ ^= shifted;
    d_ = d_ << 45 | d_ >> 19;
    return numbers;
  }

 private:
  Words a_{}, b_{}, c_{}, d_{};
};

Reals clamp(Reals x, double least, double most) {
  const Reals raised = x > least ? x : least;
  return raised < most ? raised : most;
}

struct Rosenbrock {
  static constexpr double lower = -5, upper = 10;
  static Reals term(size_t j, Reals before, Reals x) {
    const Reals valley = x - before * before, slope = before - 1;
    return j > 0 ? 100 * valley * valley + slope * slope : Reals{};
  }
};

struct Rastrigin {
  static constexpr double lower = -5.12, upper = 5.12;
  // 10 - 10 cos(2 pi x) = 20 sin^2(pi r), where r is x's distance from a whole number.
  static Reals term(size_t /*j*/, Reals /*before*/, Reals x) {
    const Reals angle = std::numbers::pi * (x - ((x + 0x1.8p52) - 0x1.8p52)),
                square = angle * angle;
    Reals sine = Reals{} + 1;
#pragma GCC unroll 10
    for (int k = 20; k > 0; k -= 2) sine = 1 - sine * (square * (1.0 / (k * (k + 1))));
    return x * x + 20 * square * sine * sine;
  }
};

template <class Function>
class Fused {
 public:
  explicit Fused(const Job& job) : n_(job.variables), x_(n_), v_(n_), p_(n_), random_(job.seed) {
    for (size_t b = 0; b < blocks; ++b) {
      best_.block[b] = Reals{} + HUGE_VAL;
      generation(b, [&](size_t j) {
        v_[j].block[b] = (random_() - 0.5) * range;
        return Function::lower + range * random_();
      });
    }
  }

  void swarm() {
    const size_t leader = leading();
    for (size_t b = 0; b < blocks; ++b) {
      generation(b, [&](size_t j) {
        const Reals x = x_[j].block[b], r1 = random_(), r2 = random_();
        const Reals v = clamp(0.7298 * v_[j].block[b] + 1.49609 * r1 * (p_[j].block[b] - x) +
                                  1.49609 * r2 * (p_[j].at(leader) - x),
                              -range / 2, range / 2);
        const Reals moved = clamp(x + v, Function::lower, Function::upper);
        v_[j].block[b] = moved == x + v ? v : -0.5 * v;
        return moved;
      });
    }
  }

  void evolve() {
    for (size_t b = 0; b < blocks; ++b) {
      const Donors donors = draw_donors(b);
      const Reals forced = random_() * static_cast<double>(n_);
      generation(b, [&](size_t j) {
        const Reals own = p_[j].block[b],
                    mutant = p_[j].gather(donors.index[0]) +
                             0.5 * (p_[j].gather(donors.index[1]) - p_[j].gather(donors.index[2]));
        const Reals bound = clamp(mutant, Function::lower, Function::upper),
                    place = forced - static_cast<double>(j);
        const Reals repaired = bound == mutant ? mutant : (bound + own) / 2;
        return ((random_() < 0.9) | ((place >= 0) & (place < 1))) ? repaired : own;
      });
    }
  }

  [[nodiscard]] double best() const { return best_.at(leading()); }

 private:
  static constexpr double range = Function::upper - Function::lower;

  [[nodiscard]] size_t leading() const {
    size_t leader = 0;
    for (size_t i = 1; i < Job::population; ++i)
      leader = best_.at(i) < best_.at(leader) ? i : leader;
    return leader;
  }

  /// Three offsets from disjoint thirds of the others are distinct without any test.
  Donors draw_donors(size_t b) {
    constexpr size_t third = (Job::population - 1) / 3;
    const Words own = Words{0, 1, 2, 3, 4, 5, 6, 7} + b * width;
    Donors donors{};
    for (size_t d = 0; d < 3; ++d) {
      donors.index[d] = (own + 1 + d * third + __builtin_convertvector(random_() * third, Words)) %
                        Job::population;
    }
    return donors;
  }

  template <class Gene>
  void generation(size_t b, const Gene& gene) {
    Reals sum{}, before{};
    for (size_t j = 0; j < n_; ++j) {
      const Reals x = x_[j].block[b] = gene(j);
      sum += Function::term(j, before, x);
      before = x;
    }
    const auto better = sum < best_.block[b];
    best_.block[b] = better ? sum : best_.block[b];
    for (size_t j = 0; j < n_; ++j) p_[j].block[b] = better ? x_[j].block[b] : p_[j].block[b];
  }

  size_t n_;
  std::vector<Column> x_, v_, p_;
  Column best_{};
  Xoshiro random_;
};

template <class Function>
double run_on(const Job& job) {
  Fused<Function> fused(job);
  for (size_t t = 0; t < job.iterations; ++t) job.swarm ? fused.swarm() : fused.evolve();
  return fused.best();
}

}  // namespace

double run_fused(const Job& job) {
  return job.rosenbrock ? run_on<Rosenbrock>(job) : run_on<Rastrigin>(job);
}

}  // namespace mingle::bench
