// Tells a sheet's titles, its header and the names of its rows from its data.
#include <algorithm>

#include "input/sheet_cell.hpp"
#include "input/sheet_number.hpp"
#include "input/sheet_table.hpp"
#include "input/unicode.hpp"

namespace mingle::input {
namespace {

using CsvRows = std::span<const CsvRow>;

constexpr const char* header_advice = "write header = true or false beside csv";

Cells after_first(const CsvRow& row) { return Cells(row.fields).subspan(1); }

bool repeats_first_column(Cells cells, CsvRows rows) {
  return std::ranges::equal(cells, rows, {}, {}, [](const CsvRow& row) { return row.fields[0]; });
}

/// How many years the row has, if it has no other numbers, and no years stand under them.
size_t years_above_data(const CsvRow& row, const CsvRow& next) {
  size_t years = 0, years_under = 0;
  for (size_t k = 0; k < row.fields.size(); ++k) {
    if (!is_sheet_number(row.fields[k])) continue;
    if (!is_year(row.fields[k])) return 0;
    ++years;
    if (k < next.fields.size() && is_year(next.fields[k])) ++years_under;
  }
  return years_under < years ? years : 0;
}

// ---- Titles

bool is_title_of_one_cell(const CsvRow& row, const CsvRow& next) {
  return row.fields.size() == 1 && is_heading(row.fields[0]) &&
         (next.fields.size() > 1 ||
          (is_column_heading(row.fields[0]) && is_column_heading(next.fields[0])));
}

/// Whether a row that is wider than all above it starts the table. It does not if those are a
/// header that lacks its corner, as R's does.
bool starts_table(const CsvRow& above, const CsvRow& row, const CsvRow& next) {
  if (!has_number(next.fields)) return false;
  if (row.blanks_above > 0 && above.written >= row.written) return true;
  return has_number(row.fields) ? years_above_data(row, next) > 1
                                : std::ranges::any_of(after_first(row), is_column_heading);
}

size_t count_titles_of_several_cells(CsvRows rows) {
  constexpr size_t most_titles = 20;
  size_t widest = 0;
  for (size_t k = 1; k + 1 < rows.size() && k <= most_titles; ++k) {
    if (is_sheet_number(rows[k - 1].fields[0])) break;
    widest = std::max(widest, rows[k - 1].fields.size());
    if (rows[k].fields.size() > widest && starts_table(rows[k - 1], rows[k], rows[k + 1])) return k;
  }
  return 0;
}

size_t count_rows_above_heading(CsvRows rows, const std::string& heading) {
  const std::string key = heading_key(heading);
  const auto is_amount = [](const std::string& cell) {
    return is_sheet_number(cell) && !is_year(cell);
  };
  const auto found = std::ranges::find_if(rows, [&](const CsvRow& row) {
    return std::ranges::find(row.fields, key, heading_key) != row.fields.end();
  });
  if (found != rows.end() && found->fields.size() > 1 &&
      std::ranges::any_of(found->fields, is_amount))
    return 0;  // it is a row of data, which has that name
  return found != rows.end() ? found - rows.begin() : 0;
}

// ---- The header

bool is_header_beside_empty_corner(const SheetTable& table) {
  const CsvRow& top = table.rows[0];
  const Cells rest = after_first(top);
  if (!std::ranges::all_of(rest, is_sheet_number) || counts_up(rest) ||
      std::ranges::all_of(rest, is_year) ||
      repeats_first_column(rest, CsvRows(table.rows).subspan(1))) {
    return true;
  }
  if (rest.size() > 1)
    table.fail(top, 0, "the cell is empty; if this row names the columns, write header = true");
  if (table.options.missing)
    table.warn(top, std::string("it was taken as a header; ") + header_advice);
  return true;
}

void warn_of_heading(const SheetTable& table, const std::string& cell) {
  table.warn(table.rows[0], in_quotes(cell) + " was taken as a heading; " + header_advice);
}

/// "about 5" may be the list's first value, and so may any word under another.
bool is_header_of_list(const SheetTable& table, size_t titles) {
  const std::string& cell = table.rows[0].fields[0];
  if (!is_column_heading(cell)) return false;
  const std::string last_word = cell.substr(cell.rfind(' ') + 1);
  if (titles > 0 || (is_sheet_number(last_word) && !is_year(last_word)))
    warn_of_heading(table, cell);
  return true;
}

/// Of a first row without a number. "Bolt,$5" is data, whose fault is then named.
bool is_header_of_words(const SheetTable& table) {
  const CsvRow& top = table.rows[0];
  const Cells rest = after_first(top);
  if (std::ranges::any_of(rest, is_column_heading)) return true;
  if (std::ranges::any_of(rest, is_in_place_of_number)) return false;
  if (rest.size() == 1) warn_of_heading(table, rest[0]);
  return true;
}

/// Numbers that are as likely to name the columns as to be data.
bool is_undecided(CsvRows rows) {
  const CsvRow &top = rows[0], &next = rows[1];
  const size_t width = top.fields.size();
  const bool counts = is_heading(top.fields[0])
                          ? counts_up(after_first(top))
                          : width > 2 && rows.size() == width + 1 && counts_up(top.fields);
  if (counts) return true;
  // 2000 is more often an amount, and so is a lone 1975 above other large numbers.
  const auto is_unround_year = [](const std::string& cell) {
    return is_year(cell) && !cell.ends_with("00") && !cell.ends_with("50");
  };
  const size_t years = years_above_data(top, next);
  if (years == 0 || std::ranges::none_of(top.fields, is_unround_year)) return false;
  constexpr double small = 200;
  return years > 1 || (width == 2 && is_year(top.fields[1]) &&
                       parse_sheet_number(next.fields.back(), '.') < small);
}

/// Numbers that are more likely data, but may name the columns, as pandas' 0,1,2 does.
bool may_name_columns(CsvRows rows) {
  const CsvRow &top = rows[0], &next = rows[1];
  if (years_above_data(top, next) > 0) return true;
  if (top.fields.size() == 1 && top.fields[0] == "0") {  // pandas would write a value as 0.0
    return std::ranges::all_of(rows.subspan(1), [](const CsvRow& row) {
      return row.fields[0].find('.') != std::string::npos;
    });
  }
  if (is_heading(top.fields[0])) return rises(after_first(top));
  if (!counts_up(top.fields) || repeats_first_column(top.fields, rows)) return false;
  return top.fields[0] == "0" || (top.fields.size() > 2 && !counts_up(next.fields));
}

/// Years, or a count under a heading such as "id".
bool may_name_rows(const SheetTable& table) {
  std::vector<std::string> side;
  side.reserve(table.rows.size());
  for (const CsvRow& row : table.rows) side.push_back(row.fields[0]);
  if (side.size() > 1 && std::ranges::all_of(side, is_year)) return true;
  const std::vector<std::string> counters{"id", "index", "no", "no.", "nr", "#", "unnamed: 0"};
  return std::ranges::count(counters, lower_case(table.header->fields[0])) > 0 && rises(side);
}

}  // namespace

size_t count_titles(const SheetTable& table) {
  const CsvRows rows = table.rows;
  const std::optional<std::string>& column = table.options.column;
  // In a list of names, only the heading that is asked for can be told from a name.
  if (table.is_list_of_names()) return column ? count_rows_above_heading(rows, *column) : 0;
  size_t titles = 0;
  while (titles + 1 < rows.size() && is_title_of_one_cell(rows[titles], rows[titles + 1])) ++titles;
  if (column && titles + 1 == rows.size()) titles = 0;  // so that the missing column is named
  return titles + (column ? count_rows_above_heading(rows.subspan(titles), *column)
                          : count_titles_of_several_cells(rows.subspan(titles)));
}

bool has_header(const SheetTable& table, size_t titles) {
  const CsvRows rows = table.rows;
  const CsvRow& top = rows[0];
  if (table.options.column || table.names == SheetSide::columns) return true;
  if (table.is_list_of_names())
    table.fail(top, 0, std::string("this may be a heading or a name; ") + header_advice);
  if (top.fields[0].empty()) return is_header_beside_empty_corner(table);
  if (!has_number(top.fields))
    return top.fields.size() == 1 ? is_header_of_list(table, titles) : is_header_of_words(table);
  if (rows.size() == 1) return false;
  if (is_heading(top.fields[0]) && repeats_first_column(after_first(top), rows.subspan(1)))
    return true;
  if (is_undecided(rows))
    table.fail(top, 0, std::string("this row may name the columns or hold data; ") + header_advice);
  if (may_name_columns(rows))
    table.warn(top, std::string("it was read as data, but may name the columns; ") + header_advice);
  return false;
}

bool has_row_names(const SheetTable& table) {
  if (table.width() == 1) return false;
  if (table.header) {
    const std::string& corner = table.header->fields[0];
    const Cells rest = after_first(*table.header);
    if (corner.empty() || repeats_first_column(rest, table.rows)) return true;
    if (is_heading(corner) && counts_up(rest)) return true;
  }
  const auto named = [&](const CsvRow& row) {
    const std::string& cell = row.fields[0];
    if (cell[0] == '#') return is_digit(cell[1]) || cell[1] == ' ';  // but not "#REF!"
    return is_heading(cell) && (table.header || !is_money(cell));
  };
  const bool is_read = !table.options.column && table.names != SheetSide::rows;
  if (2 * static_cast<size_t>(std::ranges::count_if(table.rows, named)) > table.rows.size()) {
    if (const CsvRow& top = table.rows[0]; is_read && is_money(top.fields[0])) {
      table.warn(top, in_quotes(top.fields[0]) +
                          " was taken as the row's name; write row_names = true beside csv, or "
                          "give the number alone");
    }
    return true;
  }
  if (table.header && is_read && may_name_rows(table)) {
    table.warn(*table.header, "the column " + in_quotes(table.header->fields[0]) +
                                  " was read as data, but may name the rows; write row_names = "
                                  "true or false beside csv");
  }
  return false;
}

}  // namespace mingle::input
