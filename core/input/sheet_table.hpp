// Finds the table in a sheet, among its titles, comments, empty rows and totals.
//
// Where a file can be read in two ways, the likelier is taken, with a warning that names the key
// which settles it. Where neither is likelier, the file is refused.
#pragma once

#include <span>

#include "input/csv.hpp"
#include "input/sheet.hpp"

namespace mingle::input {

struct SheetTable {
  const SheetOptions& options;
  std::optional<SheetSide> names;  ///< if only names are wanted
  char separator;
  std::optional<CsvRow> header{};
  std::vector<CsvRow> rows{};  ///< all as wide as the table, once it is found
  bool named_rows = false;     ///< the first column holds names
  size_t margin = 0;           ///< the empty columns at the left

  [[nodiscard]] size_t width() const { return (header ? *header : rows[0]).fields.size(); }
  [[nodiscard]] bool is_list_of_names() const;
  [[noreturn]] void fail(const CsvRow& row, size_t column, const std::string& cause) const;
  void warn(const CsvRow& row, const std::string& guess) const;
};

SheetTable find_table(const std::string& text, const std::string& file, const SheetOptions& options,
                      std::optional<SheetSide> names = {});

/// Headings match whatever their case, and however their accents are encoded.
std::string heading_key(const std::string& heading);

// ---- In sheet.cpp

/// An exact heading comes before one that only has the same key.
size_t find_column(const SheetTable& table, const std::string& name,
                   std::string (*key)(const std::string&) = heading_key);
/// The first number in these columns that can be read in only one way decides for the file.
std::optional<char> decimal_mark(const SheetTable& table, std::span<const size_t> columns);

// ---- In sheet_header.cpp

/// Of the first rows, those that stand above the table.
size_t count_titles(const SheetTable& table);
/// Whether the first row is one, once that many titles have been taken from above it.
bool has_header(const SheetTable& table, size_t titles);
bool has_row_names(const SheetTable& table);

// ---- In sheet_totals.cpp

/// Leaves them out, or warns of them, as the key `totals` says.
void settle_totals(SheetTable& table);

}  // namespace mingle::input
