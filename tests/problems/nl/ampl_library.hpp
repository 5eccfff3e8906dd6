// A .nl file as the AMPL solver library reads it.
#pragma once

#include <cstddef>
#include <string>
#include <utility>

struct ASL;

namespace mingle::tests {

/// Functions are numbered as in structure.h, but the objective keeps the file's own sense.
class AmplModel {
 public:
  explicit AmplModel(const std::string& file);
  AmplModel(const AmplModel&) = delete;
  AmplModel& operator=(const AmplModel&) = delete;
  ~AmplModel();

  [[nodiscard]] size_t variable_count() const;
  [[nodiscard]] size_t row_count() const;
  [[nodiscard]] size_t integer_count() const;
  [[nodiscard]] bool maximises() const;
  [[nodiscard]] std::pair<double, double> variable_bounds(size_t variable) const;
  [[nodiscard]] std::pair<double, double> row_bounds(size_t row) const;

  /// NaN where the library reports an error.
  double value(size_t function, double* point);
  /// Dense. False where the library reports an error.
  bool gradient(size_t function, double* point, double* dense);
  /// All the functions, in the library's quickest way. False if it reports an error.
  bool evaluate(double* point, double* values);

 private:
  ASL* library_;
};

}  // namespace mingle::tests
