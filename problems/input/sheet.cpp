#include "input/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <set>
#include <span>
#include <utility>

#include "input/composed.hpp"
#include "input/csv.hpp"
#include "input/deadline.hpp"
#include "input/limits.hpp"
#include "input/sheet_number.hpp"
#include "input/unicode.hpp"

namespace mingle::input {
namespace {

/// Headings match whatever their case, and however their accents are encoded.
std::string heading_key(const std::string& heading) { return lower_case(composed(heading)); }

/// How many lines have the letter outside quotes.
size_t lines_with(std::string_view text, char wanted) {
  size_t lines = 0;
  bool quoted = false, found = false;
  for (const char letter : text) {
    quoted = quoted != (letter == '"');
    if (letter == wanted && !quoted && !std::exchange(found, true)) ++lines;
    found = found && letter != '\n';
  }
  return lines;
}

/// Commas come last, because they may be decimal marks.
char sheet_separator(std::string_view text, const SheetOptions& options) {
  if (text.starts_with("sep=") && text.size() > 4) return text[4];
  const size_t commas = options.decimal == ',' ? 0 : lines_with(text, ',');
  const size_t tabs = lines_with(text, '\t'), semicolons = lines_with(text, ';');
  if (2 * std::max(tabs, semicolons) > commas) return tabs > semicolons ? '\t' : ';';
  return options.decimal == ',' ? ';' : ',';
}

/// Not a number, and not a slip in typing one.
bool is_heading(const std::string& cell) {
  const bool has_word = cell.find_first_not_of("0123456789.,+- ") != std::string::npos;
  const bool starts_as_number = is_digit(cell[0]) || cell[0] == '-' || cell[0] == '#';
  return has_word && !starts_as_number && !is_sheet_number(cell);
}

bool counts_up(std::span<const std::string> cells) {
  const std::optional<double> first = parse_sheet_number(cells[0], '.');
  for (size_t k = 1; first && k < cells.size(); ++k) {
    if (parse_sheet_number(cells[k], '.') != *first + static_cast<double>(k)) return false;
  }
  return first && cells.size() > 1;
}

class SheetReader {
 public:
  SheetReader(const std::string& text, const std::string& file, const SheetOptions& options,
              std::optional<SheetSide> names = {})
      : options_(options), names_(names), separator_(sheet_separator(text, options)) {
    if (static_cast<size_t>(std::ranges::count(text, separator_) + std::ranges::count(text, '\n')) >
        2 * limits::elements) {
      throw InputError({file}, fmt::format("it passes the limit of {} numbers", limits::elements));
    }
    rows_ = split_csv(text, separator_, file);
    drop_margins();
    if (!rows_.empty() && (options.header ? *options.header : has_header())) take_header();
    if (rows_.empty() && !(header_ && names == SheetSide::columns)) {
      throw InputError({file}, names ? "the file has no names" : "the file has no numbers");
    }
    check_widths();
  }

  Sheet read() {
    Sheet sheet;
    const size_t chosen = options_.column ? find_column(*options_.column) : 0;
    const bool named = options_.row_names.value_or(has_row_names());
    first_ = options_.column ? chosen : (named ? 1 : 0);
    end_ = options_.column ? chosen + 1 : width();
    if (first_ == end_) fail(rows_[0], 1, "there are no numbers beside the names");
    const char decimal = options_.decimal ? *options_.decimal : decimal_mark();
    for (const CsvRow& row : rows_) {
      check_deadline();
      if (named) sheet.row_names.push_back(row.fields[0]);
      for (size_t k = first_; k < end_; ++k) sheet.numbers.push_back(number(row, k, decimal));
      if (options_.words) sheet.cells.push_back(row.fields[first_]);
      sheet.lines.push_back(row.place.line);
    }
    for (const std::string& name : options_.by) sheet.keys.push_back(names_in(find_column(name)));
    for (size_t k = first_; header_ && k < end_; ++k)
      sheet.column_names.push_back(header_->fields[k]);
    sheet.rows = rows_.size();
    sheet.columns = end_ - first_;
    return sheet;
  }

  [[nodiscard]] std::vector<std::string> read_names() const {
    std::vector<std::string> names;
    if (names_ == SheetSide::rows) {
      names = names_in(options_.column ? find_column(*options_.column) : 0);
    } else if (header_) {
      const bool corner = options_.row_names.value_or(has_row_names());
      names.assign(header_->fields.begin() + (corner ? 1 : 0), header_->fields.end());
    }
    std::set<std::string> seen;
    std::erase_if(names, [&](const std::string& name) { return !seen.insert(name).second; });
    return names;
  }

 private:
  [[nodiscard]] std::vector<std::string> names_in(size_t column) const {
    std::vector<std::string> names;
    for (const CsvRow& row : rows_) {
      if (row.fields[column].empty()) fail(row, column, "the cell is empty, and needs a name");
      names.push_back(row.fields[column]);
    }
    return names;
  }

  [[nodiscard]] size_t width() const { return (header_ ? *header_ : rows_[0]).fields.size(); }

  [[noreturn]] void fail(const CsvRow& row, size_t column, const std::string& cause) const {
    throw InputError({row.place.file}, fmt::format("row {}, column {}: {}", row.place.line,
                                                   margin_ + column + 1, cause));
  }

  /// Comments, empty columns at both sides, and titles above.
  void drop_margins() {
    std::erase_if(rows_, [](const CsvRow& row) {
      const std::string& first = row.fields[0];
      return first.starts_with("# ") || (first.starts_with('#') && row.fields.size() == 1 &&
                                         first.find_first_of("!?/") == std::string::npos);
    });
    margin_ = SIZE_MAX;
    for (CsvRow& row : rows_) {
      while (row.fields.back().empty()) row.fields.pop_back();
      const auto first = std::ranges::find_if_not(row.fields, &std::string::empty);
      margin_ = std::min<size_t>(margin_, first - row.fields.begin());
    }
    for (CsvRow& row : rows_)
      row.fields.erase(row.fields.begin(), row.fields.begin() + static_cast<ptrdiff_t>(margin_));
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<ptrdiff_t>(count_titles()));
  }

  [[nodiscard]] bool is_list_of_names() const {
    return names_ &&
           std::ranges::all_of(rows_, [](const CsvRow& row) { return row.fields.size() == 1; });
  }

  [[nodiscard]] size_t count_titles() const {
    if (is_list_of_names()) {  // where only the heading that is asked for can be told from a name
      const auto heading = std::ranges::find_if(rows_, [&](const CsvRow& row) {
        return options_.column && heading_key(row.fields[0]) == heading_key(*options_.column);
      });
      return heading != rows_.end() ? heading - rows_.begin() : 0;
    }
    size_t titles = 0;
    while (titles + 1 < rows_.size() && is_title(rows_[titles], rows_[titles + 1])) ++titles;
    return titles;
  }

  static bool is_title(const CsvRow& row, const CsvRow& next) {
    return row.fields.size() == 1 && is_heading(row.fields[0]) &&
           (next.fields.size() > 1 || is_heading(next.fields[0]));
  }

  [[nodiscard]] bool has_header() const {
    const std::vector<std::string>& top = rows_[0].fields;
    const auto rest = std::span(top).subspan(1);
    if (options_.column || names_ == SheetSide::columns) return true;
    if (is_list_of_names()) {
      fail(rows_[0], 0, "this may be a heading or a name; write header = true or false beside csv");
    }
    if (top[0].empty()) {
      const bool names = rest.size() == 1 || !std::ranges::all_of(rest, is_sheet_number);
      if (names || counts_up(rest) || repeats_first_column(rest, 1)) return true;
      fail(rows_[0], 0, "the cell is empty; if this row names the columns, write header = true");
    }
    if (rest.empty()) return is_heading(top[0]);
    if (!is_sheet_number(top[0]) && std::ranges::none_of(rest, is_sheet_number)) return true;
    if (rows_.size() == 1) return false;
    if (is_heading(top[0]) && repeats_first_column(rest, 1)) return true;
    const bool unsure = is_heading(top[0])
                            ? counts_up(rest)
                            : top.size() > 2 && rows_.size() == top.size() + 1 && counts_up(top);
    if (!unsure) return false;
    fail(rows_[0], 0,
         "this row may number the columns or hold data; write header = true or false beside csv");
  }

  [[nodiscard]] bool repeats_first_column(std::span<const std::string> cells, size_t from) const {
    return std::ranges::equal(cells, std::span(rows_).subspan(from), {}, {},
                              [](const CsvRow& row) { return row.fields[0]; });
  }

  void take_header() {
    header_ = std::move(rows_[0]);
    rows_.erase(rows_.begin());
    // R leaves out the corner above the names of the rows.
    if (!rows_.empty() && rows_[0].fields.size() == width() + 1 && is_heading(rows_[0].fields[0]))
      header_->fields.emplace(header_->fields.begin());
  }

  [[nodiscard]] bool has_row_names() const {
    if (width() == 1) return false;
    if (header_) {
      const auto rest = std::span(header_->fields).subspan(1);
      if (header_->fields[0].empty() || repeats_first_column(rest, 0)) return true;
      if (is_heading(header_->fields[0]) && counts_up(rest)) return true;
    }
    const auto named = [](const CsvRow& row) { return is_heading(row.fields[0]); };
    return 2 * static_cast<size_t>(std::ranges::count_if(rows_, named)) > rows_.size();
  }

  void check_widths() {
    const size_t wanted = width();
    if (rows_.size() * wanted > 2 * limits::elements) {
      fail(rows_[0], wanted - 1,
           fmt::format("it passes the limit of {} numbers", limits::elements));
    }
    for (CsvRow& row : rows_) {
      if (row.fields.size() > wanted) {
        fail(
            row, wanted,
            fmt::format(
                "this row has {} cells, and the first has {}{}", row.fields.size(), wanted,
                separator_ == ',' ? "; for decimal commas, write decimal = \",\" beside csv" : ""));
      }
      row.fields.resize(wanted);
    }
  }

  [[nodiscard]] size_t find_column(const std::string& name) const {
    if (!header_) fail(rows_[0], 0, "a column can only be chosen by name under a header");
    const std::vector<std::string>& names = header_->fields;
    auto found = std::ranges::find(names, name);
    if (found == names.end()) found = std::ranges::find(names, heading_key(name), heading_key);
    if (found == names.end()) {
      throw InputError(header_->place, fmt::format("the header has no column {}{}", in_quotes(name),
                                                   suggestion(name, names)));
    }
    const auto again = std::find(found + 1, names.end(), *found);
    if (again != names.end())
      fail(*header_, again - names.begin(), "an earlier column is also named " + in_quotes(name));
    return found - names.begin();
  }

  /// The first number that can be read in only one way decides for the file.
  [[nodiscard]] char decimal_mark() const {
    std::optional<std::pair<const CsvRow*, size_t>> doubtful;
    for (const CsvRow& row : rows_) {
      for (size_t k = first_; k < end_; ++k) {
        const std::string& cell = row.fields[k];
        if (cell.find_first_of(".,") == std::string::npos) continue;
        const bool point = parse_sheet_number(cell, '.').has_value();
        if (point != parse_sheet_number(cell, ',').has_value()) return point ? '.' : ',';
        if (point && !doubtful && (separator_ == ';' || cell.find(',') != std::string::npos))
          doubtful = {&row, k};
      }
    }
    if (!doubtful) return '.';
    const auto [row, k] = *doubtful;
    fail(*row, k,
         fmt::format("{} may have decimals or thousands; write decimal = \".\" or \",\" beside csv",
                     in_quotes(row->fields[k])));
  }

  [[nodiscard]] double number(const CsvRow& row, size_t k, char decimal) const {
    const std::string& cell = row.fields[k];
    if (const std::optional<double> value = parse_sheet_number(cell, decimal)) return *value;
    if (options_.words) return std::numeric_limits<double>::quiet_NaN();
    if (cell.empty() && options_.missing) return *options_.missing;
    if (cell.empty()) {
      fail(row, k, "the cell is empty; give it a number, or write missing = 0 beside csv");
    }
    if (!is_sheet_number(cell)) fail(row, k, in_quotes(cell) + " is not a number");
    fail(row, k,
         fmt::format("{} is not a number in a file whose decimal mark is \"{}\"", in_quotes(cell),
                     decimal));
  }

  const SheetOptions& options_;
  std::optional<SheetSide> names_;  ///< if only names are wanted
  char separator_;
  std::vector<CsvRow> rows_;
  std::optional<CsvRow> header_;
  size_t margin_ = 0;           ///< the empty columns at the left
  size_t first_ = 0, end_ = 0;  ///< the columns that are read
};

}  // namespace

Sheet parse_sheet(const std::string& text, const std::string& file, const SheetOptions& options) {
  return SheetReader(text, file, options).read();
}

std::vector<std::string> parse_sheet_names(const std::string& text, const std::string& file,
                                           const SheetOptions& options, SheetSide side) {
  return SheetReader(text, file, options, side).read_names();
}

}  // namespace mingle::input
