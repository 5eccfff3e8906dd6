// Differential evolution reads its donors from all over the population. With an individual's genes
// of a few variables side by side, one read of a donor serves them all.
#pragma once

#include <array>
#include <mingle/plugin.hpp>
#include <utility>
#include <vector>

namespace evolution {

/// As many numbers as fill a register, with the arithmetic of a single one. They are kept as an
/// array, because the code for each instruction set would pass a vector in another way.
template <size_t Width>
class Genes {
 public:
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute from an alias in a template
  typedef double Vector __attribute__((vector_size(Width * sizeof(double)), aligned(8), may_alias));

  static Vector& at(double* numbers) { return *reinterpret_cast<Vector*>(numbers); }
  [[nodiscard]] Vector& all() { return at(numbers_.data()); }

  friend Genes operator+(Genes a, Genes b) { return a.all() += b.all(), a; }
  friend Genes operator-(Genes a, Genes b) { return a.all() -= b.all(), a; }
  friend Genes operator*(double factor, Genes a) { return a.all() *= factor, a; }

 private:
  std::array<double, Width> numbers_;
};

/// Calls body(k) for every k below `Count`, without a loop.
template <size_t Count, class Body>
void unrolled(const Body& body) {
  [&]<size_t... k>(std::index_sequence<k...>) { (body(k), ...); }
  (std::make_index_sequence<Count>());
}

inline void transpose(std::array<Genes<2>, 2>& square) {
  const Genes<2>::Vector a = square[0].all(), b = square[1].all();
  square[0].all() = __builtin_shufflevector(a, b, 0, 2);
  square[1].all() = __builtin_shufflevector(a, b, 1, 3);
}

inline void transpose(std::array<Genes<4>, 4>& square) {
  using Vector = Genes<4>::Vector;
  const Vector a = square[0].all(), b = square[1].all(), c = square[2].all(), d = square[3].all();
  const Vector ab_even = __builtin_shufflevector(a, b, 0, 4, 2, 6);
  const Vector ab_odd = __builtin_shufflevector(a, b, 1, 5, 3, 7);
  const Vector cd_even = __builtin_shufflevector(c, d, 0, 4, 2, 6);
  const Vector cd_odd = __builtin_shufflevector(c, d, 1, 5, 3, 7);
  square[0].all() = __builtin_shufflevector(ab_even, cd_even, 0, 1, 4, 5);
  square[1].all() = __builtin_shufflevector(ab_odd, cd_odd, 0, 1, 4, 5);
  square[2].all() = __builtin_shufflevector(ab_even, cd_even, 2, 3, 6, 7);
  square[3].all() = __builtin_shufflevector(ab_odd, cd_odd, 2, 3, 6, 7);
}

/// The genes of `Width` neighbouring variables, with a row for each individual.
template <size_t Width>
class GeneRows {
 public:
  using Columns = std::array<double*, Width>;

  explicit GeneRows(double* first_row) : first_row_(first_row) {}

  Genes<Width> operator[](ptrdiff_t i) const {
    Genes<Width> genes;
    genes.all() = Genes<Width>::at(row(i));
    return genes;
  }
  [[nodiscard]] double* row(ptrdiff_t i) const { return first_row_ + i * ptrdiff_t{Width}; }

  /// Fills the first rows from the columns, on into their padding.
  void read(const Columns& columns, size_t count) const {
    for (size_t i = 0; i < count; i += Width) {
      std::array<Genes<Width>, Width> square;
      unrolled<Width>([&](size_t k) { square[k].all() = Genes<Width>::at(columns[k] + i); });
      transpose(square);
      unrolled<Width>([&](size_t k) { Genes<Width>::at(row(i + k)) = square[k].all(); });
    }
  }

  /// The genes formula(rows, k) of the `Width` individuals from i on, as a piece of each column.
  template <class Formula>
  [[nodiscard]] std::array<Genes<Width>, Width> derive(size_t i, const Formula& formula) const {
    std::array<Genes<Width>, Width> square;
    unrolled<Width>([&](size_t k) { square[k] = formula(*this, i + k); });
    transpose(square);
    return square;
  }

 private:
  double* first_row_;
};

/// Room for the rows of some variables. Row 0 may have others before it.
class GeneTable {
 public:
  static constexpr size_t widest = 4;

  void resize(size_t variables, size_t rows_before, size_t rows) {
    before_ = mingle::padded(rows_before);
    length_ = before_ + mingle::padded(rows);
    lines_.resize((variables + widest - 1) / widest * widest * length_ / MINGLE_LANES);
  }
  /// Of the variables from `first` on, which is a multiple of `Width`.
  template <size_t Width>
  GeneRows<Width> rows(size_t first) {
    return GeneRows<Width>(reinterpret_cast<double*>(lines_.data()) + first * length_ +
                           before_ * Width);
  }

 private:
  std::vector<mingle::CacheLine> lines_;
  size_t before_ = 0, length_ = 0;
};

}  // namespace evolution
