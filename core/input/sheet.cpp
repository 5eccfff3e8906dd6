#include "input/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>
#include <set>
#include <unordered_map>
#include <utility>

#include "input/composed.hpp"
#include "input/deadline.hpp"
#include "input/sheet_cell.hpp"
#include "input/sheet_number.hpp"
#include "input/sheet_table.hpp"
#include "input/unicode.hpp"

namespace mingle::input {
namespace {

/// A name whose accents are encoded in two ways keeps the first.
std::vector<std::string> names_in(const SheetTable& table, size_t column) {
  std::vector<std::string> names;
  std::unordered_map<std::string, std::string> spellings;
  for (const CsvRow& row : table.rows) {
    const std::string& name = row.fields[column];
    if (name.empty()) table.fail(row, column, "the cell is empty, and needs a name");
    names.push_back(
        table.options.words ? name : spellings.try_emplace(composed(name), name).first->second);
  }
  return names;
}

/// How a cell that is no number may be right after all.
std::string layout_hint(const SheetTable& table, const CsvRow& row, size_t k) {
  if (&row != table.rows.data()) return "";
  if (!table.header) return "; if this row names the columns, write header = true";
  if (!has_number(row.fields) && is_column_heading(row.fields[k]))
    return "; delete this row if it gives units, or the one above if that is a title";
  if (table.options.column || table.width() == 1) return "";
  return k == 0 ? "; if this column names the rows, write row_names = true"
                : "; to read one column alone, write column = \"NAME\" beside csv";
}

double number_in(const SheetTable& table, const CsvRow& row, size_t k, char decimal) {
  const std::string& cell = row.fields[k];
  if (const std::optional<double> value = parse_sheet_number(cell, decimal)) return *value;
  if (table.options.words) return std::numeric_limits<double>::quiet_NaN();
  if (cell.empty() && table.options.missing) return *table.options.missing;
  if (cell.empty())
    table.fail(row, k, "the cell is empty; give it a number, or write missing = 0 beside csv");
  if (!is_sheet_number(cell))
    table.fail(row, k, in_quotes(cell) + " is not a number" + layout_hint(table, row, k));
  table.fail(row, k,
             fmt::format("{} is not a number in a file whose decimal mark is \"{}\"",
                         in_quotes(cell), decimal));
}

}  // namespace

size_t find_column(const SheetTable& table, const std::string& name,
                   std::string (*key)(const std::string&)) {
  if (!table.header)
    table.fail(table.rows[0], 0, "a column can only be chosen by name under a header");
  const std::vector<std::string>& names = table.header->fields;
  auto found = std::ranges::find(names, name);
  if (found == names.end()) found = std::ranges::find(names, key(name), key);
  if (found == names.end()) {
    throw InputError(table.header->place, fmt::format("the header has no column {}{}",
                                                      in_quotes(name), suggestion(name, names)));
  }
  const auto again = std::find(found + 1, names.end(), *found);
  if (again != names.end()) {
    table.fail(*table.header, again - names.begin(),
               "an earlier column is also named " + in_quotes(name));
  }
  return found - names.begin();
}

std::optional<char> decimal_mark(const SheetTable& table, std::span<const size_t> columns) {
  std::optional<std::pair<const CsvRow*, size_t>> doubtful;
  for (const CsvRow& row : table.rows) {
    for (const size_t k : columns) {
      const std::string& cell = row.fields[k];
      if (cell.find_first_of(".,") == std::string::npos) continue;
      const bool point = parse_sheet_number(cell, '.').has_value();
      if (point != parse_sheet_number(cell, ',').has_value()) return point ? '.' : ',';
      if (point && !doubtful && (table.separator == ';' || cell.find(',') != std::string::npos))
        doubtful = {&row, k};
    }
  }
  if (!doubtful) return std::nullopt;
  const auto [row, k] = *doubtful;
  table.fail(*row, k,
             fmt::format("{} may have decimals or thousands; {}", in_quotes(row->fields[k]),
                         table.options.words ? "add a 0 to decimals, or drop a mark of thousands"
                                             : R"(write decimal = "." or "," beside csv)"));
}

Sheet parse_sheet(const std::string& text, const std::string& file, const SheetOptions& options) {
  const SheetTable table = find_table(text, file, options);
  const size_t after_names = table.named_rows ? 1 : 0;
  const size_t first = options.column ? find_column(table, *options.column) : after_names;
  const size_t end = options.column ? first + 1 : table.width();
  if (first == end) table.fail(table.rows[0], 1, "there are no numbers beside the names");
  std::vector<size_t> columns(end - first);
  std::iota(columns.begin(), columns.end(), first);
  const char decimal =
      options.decimal ? *options.decimal : decimal_mark(table, columns).value_or('.');
  Sheet sheet{table.rows.size(), end - first};
  for (const CsvRow& row : table.rows) {
    check_deadline();
    if (table.named_rows) sheet.row_names.push_back(row.fields[0]);
    for (size_t k = first; k < end; ++k) sheet.numbers.push_back(number_in(table, row, k, decimal));
    if (options.words) sheet.cells.push_back(row.fields[first]);
    sheet.lines.push_back(row.place.line);
  }
  for (const std::string& name : options.by)
    sheet.keys.push_back(names_in(table, find_column(table, name)));
  for (size_t k = first; table.header && k < end; ++k)
    sheet.column_names.push_back(table.header->fields[k]);
  return sheet;
}

std::vector<std::string> parse_sheet_names(const std::string& text, const std::string& file,
                                           const SheetOptions& options, SheetSide side) {
  const SheetTable table = find_table(text, file, options, side);
  std::vector<std::string> names;
  if (side == SheetSide::rows) {
    names = names_in(table, options.column ? find_column(table, *options.column) : 0);
  } else if (table.header) {
    names.assign(table.header->fields.begin() + (table.named_rows ? 1 : 0),
                 table.header->fields.end());
  }
  std::set<std::string> seen;
  std::erase_if(names, [&](const std::string& name) { return !seen.insert(name).second; });
  return names;
}

}  // namespace mingle::input
