#include "problems/toml/data_file.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "input/checksum.hpp"
#include "input/limits.hpp"
#include "input/sheet.hpp"
#include "input/text_file.hpp"
#include "input/unicode.hpp"

namespace mingle::problems {
namespace {

/// Beside the file that names it. A setting has no file, so it means one beside the model, or else
/// in the working folder.
std::filesystem::path find_data_file(const ModelFile& model, const toml::node& name) {
  const input::Place place = input::place_of(name);
  std::filesystem::path given = input::as_string(name, "\"csv\"");
  const bool is_setting = place.line == 0;
  std::filesystem::path file =
      (is_setting ? model.path : std::filesystem::path(place.file)).parent_path() / given;
  std::error_code error;
  if (is_regular_file(file, error)) return file;
  if (is_setting && is_regular_file(given, error)) return given;
  throw input::InputError(place, fmt::format("there is no file \"{}\"", file.string()));
}

input::SheetOptions sheet_options(const toml::table& table) {
  input::check_keys(table,
                    {"csv", "column", "by", "set", "missing", "header", "row_names", "decimal",
                     "separator", "comments", "totals"},
                    "a data file");
  input::SheetOptions options;
  if (const toml::node* node = table.get("column"))
    options.column = input::as_string(*node, "\"column\"");
  const auto truth = [&](const char* key) -> std::optional<bool> {
    const toml::node* node = table.get(key);
    if (node == nullptr) return std::nullopt;
    return input::as_boolean(*node, input::in_quotes(key));
  };
  options.header = truth("header");
  options.row_names = truth("row_names");
  options.comments = truth("comments");
  options.totals = truth("totals");
  if (const toml::node* node = table.get("separator")) {
    const std::string text = input::as_string(*node, "\"separator\"");
    if (text.size() != 1 || text.find_first_of(",;|\t ") != 0) {
      throw input::InputError(input::place_of(*node),
                              R"("separator" is one of ",", ";", "|", "\t" and " ")");
    }
    options.separator = text[0];
  }
  if (const toml::node* node = table.get("decimal"))
    options.decimal = input::as_choice(*node, {".", ","}, "\"decimal\"") == 0 ? '.' : ',';
  if (const toml::node* node = table.get("missing"))
    options.missing = input::as_real(*node, "\"missing\"");
  if (const toml::node* node = table.get("by")) {
    options.by = input::as_strings(*node, "\"by\"");
    if (!options.column || table.contains("set") || options.by.empty() ||
        options.by.size() > input::limits::dimensions) {
      throw input::InputError(
          input::place_of(*node),
          fmt::format(R"("by" lists 1 to {} columns of names, beside a "column" of numbers)",
                      input::limits::dimensions));
    }
  }
  return options;
}

Array array_of_block(const input::Sheet& sheet) {
  Array matrix{.rank = 2,
               .shape = {static_cast<int64_t>(sheet.rows), static_cast<int64_t>(sheet.columns)},
               .labels = {Labels(sheet.row_names), Labels(sheet.column_names)}};
  matrix.elements.reserve(sheet.numbers.size());
  for (const double number : sheet.numbers) matrix.elements.push_back({number});
  if (sheet.rows > 1 && sheet.columns > 1) return matrix;
  const size_t along = sheet.columns > 1 ? 1 : 0;
  Array list{.elements = matrix.elements,
             .rank = 1,
             .shape = {matrix.shape[along]},
             .labels = {matrix.labels[along]}};
  if (matrix.is_labelled(0) && matrix.is_labelled(1)) {
    list.as_matrix = std::make_shared<const Array>(std::move(matrix));
  }
  return list;
}

/// Where rows may be missing, a slip in a name would otherwise pass for a missing row.
void refuse_lookalikes(const Array& array, const input::Sheet& sheet, const std::string& file) {
  for (size_t k = 0; k < array.rank; ++k) {
    for (const std::string& name : array.labels[k].names()) {
      const std::string* other = array.labels[k].lookalike(name);
      if (other == nullptr) continue;
      const auto row = std::ranges::find(sheet.keys[k], name) - sheet.keys[k].begin();
      throw input::InputError({file, sheet.lines[row]},
                              fmt::format("{} is spelled {} further up; write it one way",
                                          input::in_quotes(name), input::in_quotes(*other)));
    }
  }
}

/// Each row gives one element, under the names in its key columns.
Array array_of_records(const input::Sheet& sheet, std::optional<double> missing,
                       const std::string& file) {
  Array array{.rank = sheet.keys.size()};
  double size = 1;
  for (std::vector<std::string> names : sheet.keys) {
    std::set<std::string> seen;
    std::erase_if(names, [&](const std::string& name) { return !seen.insert(name).second; });
    array.shape.push_back(std::ssize(names));
    size *= static_cast<double>(names.size());
    array.labels.emplace_back(std::move(names));
  }
  if (size > static_cast<double>(input::limits::elements)) {
    throw input::InputError({file}, fmt::format("its names combine past the limit of {} elements",
                                                input::limits::elements));
  }
  array.elements.resize(static_cast<size_t>(size), {missing.value_or(0)});
  std::vector<size_t> lines(array.elements.size());
  Subscripts index(array.rank);
  for (size_t row = 0; row < sheet.rows; ++row) {
    for (size_t k = 0; k < array.rank; ++k)
      index[k] = array.labels[k].indices().at(sheet.keys[k][row]);
    const size_t at = array.find(index) - array.elements.data();
    if (const size_t line = std::exchange(lines[at], sheet.lines[row]); line > 0) {
      throw input::InputError({file, sheet.lines[row]},
                              fmt::format("{} is already given on line {}",
                                          element_name("", index, array.labels), line));
    }
    array.elements[at].number = sheet.numbers[row];
  }
  std::ranges::fill(index, 1);
  for (size_t at = 0; !missing && at < lines.size(); ++at, advance_index(index, array.shape)) {
    if (lines[at] > 0) continue;
    refuse_lookalikes(array, sheet, file);
    throw input::InputError({file}, fmt::format("no row gives {}; add one, or write missing = 0 "
                                                "beside csv",
                                                element_name("", index, array.labels)));
  }
  return array;
}

}  // namespace

bool names_data_file(const toml::node& node) {
  return node.is_table() && (*node.as_table())["csv"].is_string();
}

bool is_data_file_name(const toml::node& node) {
  return node.is_string() && input::lower_case(node.as_string()->get()).ends_with(".csv");
}

void refuse_workbook_name(const toml::node& node) {
  if (!node.is_string()) return;
  const std::string& name = node.as_string()->get();
  const bool ends_in_range = name.rfind("..") == name.rfind('.') - 1;  // "i for i in 1..numbers"
  if (!input::names_workbook(name) || ends_in_range) return;
  throw input::InputError(
      input::place_of(node),
      input::in_quotes(name) + " is a workbook; open the sheet and save it as CSV");
}

Array read_data_file(const ModelFile& model, const toml::node& node,
                     std::function<void(const std::string&)> warn) {
  const toml::table* table = node.as_table();
  input::SheetOptions options = table != nullptr ? sheet_options(*table) : input::SheetOptions();
  options.warn = std::move(warn);
  const std::string file =
      find_data_file(model, table != nullptr ? *table->get("csv") : node).string();
  const std::string text = input::read_text(file);
  if (model.on_data_file) model.on_data_file(file);
  if (const toml::node* set = table != nullptr ? table->get("set") : nullptr) {
    const auto side =
        static_cast<input::SheetSide>(input::as_choice(*set, {"rows", "columns"}, "\"set\""));
    return set_of(input::parse_sheet_names(text, file, options, side));
  }
  const input::Sheet sheet = input::parse_sheet(text, file, options);
  if (options.by.empty()) return array_of_block(sheet);
  Array array = array_of_records(sheet, options.missing, file);
  if (!options.missing) return array;
  refuse_lookalikes(array, sheet, file);
  array.missing = Quantity{*options.missing};
  return array;
}

std::string data_checksum(const ModelFile& model, const toml::node& node) {
  const Array read = read_data_file(model, node);
  const Array& array = read.with_rank(2);
  std::string text = fmt::format("{} {}\n", fmt::join(array.shape, " "), array.is_set);
  if (array.missing) text += fmt::format("missing {}\n", array.missing->number);
  for (const Quantity& element : array.elements) text += fmt::format("{} ", element.number);
  for (const Labels& labels : array.labels)
    text += fmt::format("\n{:?}", fmt::join(labels.names(), ""));
  return input::checksum(text);
}

}  // namespace mingle::problems
