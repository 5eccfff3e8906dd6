// The parameter of a sweep, and its values.
#pragma once

#include <string>
#include <vector>

namespace mingle::sweeping {

inline constexpr size_t most_values = 10'000;

struct Parameter {
  std::string name;  ///< without "model."
  std::vector<double> values;
  std::string source;  ///< how the user gave it, for messages

  /// As for --set.
  [[nodiscard]] std::string setting(double value) const;
};

/// Of "model.steam=400:900:50" or "model.steam=400,450,700". Throws input::InputError.
Parameter read_parameter(const std::string& text);

/// The key may leave out "model.". Throws input::InputError.
Parameter parameter_of(const std::string& key, std::vector<double> values);

}  // namespace mingle::sweeping
