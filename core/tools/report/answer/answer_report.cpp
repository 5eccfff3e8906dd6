#include "answer_report/answer_report.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "answer_report/answer_tables.hpp"
#include "answer_report/sweep_tables.hpp"
#include "input/unicode.hpp"
#include "output/file.hpp"
#include "report/drawing.hpp"
#include "report/page.hpp"

namespace mingle::report {
namespace {

namespace fs = std::filesystem;

/// A longer table is folded away, and one past the second limit is cut, so that the page opens.
constexpr size_t most_rows_unfolded = 60, most_rows = 20'000;
constexpr size_t most_rows_with_zeros = 15, most_values_detailed = 200;

/// Figures in a folder that is removed with them.
class TemporaryFigures {
 public:
  TemporaryFigures() : folder_(new_folder()) {}
  TemporaryFigures(const TemporaryFigures&) = delete;
  TemporaryFigures& operator=(const TemporaryFigures&) = delete;
  ~TemporaryFigures() {
    std::error_code ignored;
    remove_all(root(), ignored);
  }

  [[nodiscard]] const fs::path& root() const { return folder_.root(); }
  std::string add(const Figure& figure) { return list_.add(figure, figure.name); }
  std::string draw(const std::string& format) { return list_.draw({format}); }

 private:
  static fs::path new_folder() {
    std::string name = fs::temp_directory_path() / "mingle-XXXXXX";
    if (mkdtemp(name.data()) != nullptr) return name;
    throw std::system_error(errno, std::generic_category(), "cannot create " + name);
  }

  Folder folder_;
  FigureList list_{folder_};
};

class AnswerPage {
 public:
  AnswerPage(const problems::Declaration& model, const std::string& recipe, uint64_t seed)
      : page(model.name, fmt::format("{}{}Solved by mingle {} with the recipe {} and seed {}.",
                                     model.description, model.description.empty() ? "" : " · ",
                                     MINGLE_VERSION, recipe, seed)) {}

  Page page;

  void show(const std::vector<Figure>& figures) {
    std::vector<Page::Picture> row;
    for (const Figure& figure : figures)
      row.push_back({figure.caption, {figures_.add(figure) + ".svg"}});
    if (!row.empty()) page.figures(row);
  }

  void show(Table table) {
    if (table.rows.size() > most_rows_unfolded) return show_folded("The table", std::move(table));
    if (!table.rows.empty()) page.table(table);
  }

  void show_folded(const std::string& title, Table table) {
    const size_t size = table.rows.size();
    if (size == 0) return;
    if (size > most_rows) {
      table.rows.resize(most_rows);
      table.notes.push_back(fmt::format("These are the first {} rows.", most_rows));
    }
    page.begin_fold(title, fmt::format("{} row{}", size, size == 1 ? "" : "s"), false);
    page.table(table);
    page.end_fold();
  }

  void show_summary(const problems::Declaration& model, const analysis::Answer& answer) {
    page.cards(summary_cards(model, answer));
    // A table of the violated constraints says more than the message about them.
    if (!answer.message.empty() && answer.violated.empty()) page.paragraph(answer.message);
  }

  /// All that is told of the best point. `is_main` if that is the page's subject.
  void show_point(const problems::Declaration& model, const analysis::Answer& answer,
                  bool is_main) {
    const auto begin = [&](const char* title) {
      is_main ? page.section(title) : page.heading(title);
    };
    const auto part = [&](const char* title, Table table) {
      if (!table.rows.empty()) begin(title);
      show(std::move(table));
    };
    part("Conflict", conflict_table(model, answer));
    part("Violated constraints", violated_table(model, answer));
    if (answer.x.empty()) return;
    begin(!answer.feasible       ? "The least violating point"
          : answer.front.empty() ? "Variables"
                                 : "The best point in the first objective");
    show_without_zeros(variables_table(model, answer), 1, "Variables that are 0");
    part("Definitions", definitions_table(answer));
    if (!answer.binding.empty()) begin("Binding constraints");
    show_without_zeros(binding_table(model, answer), 2, "Constraints whose price is 0");
    part("Alternatives", alternatives_table(model, answer));
  }

  void write(const fs::path& file, const AnswerFiles::Warn& warn) {
    const std::string advice = figures_.draw("svg");
    if (!advice.empty()) page.warning(advice);
    output::write_file(file, page.html(figures_.root()));
    if (!advice.empty()) warn(advice);
  }

 private:
  /// The rows of a long table that have 0 in the column are folded away below it.
  void show_without_zeros(Table table, size_t column, const char* title_of_zeros) {
    const auto is_zero = [column](const std::vector<Value>& row) {
      return row[column].number == 0.0;
    };
    Table zeros{.columns = table.columns};
    if (table.rows.size() > most_rows_with_zeros && !std::ranges::all_of(table.rows, is_zero)) {
      std::ranges::copy_if(table.rows, std::back_inserter(zeros.rows), is_zero);
      std::erase_if(table.rows, is_zero);
    }
    show(std::move(table));
    show_folded(title_of_zeros, std::move(zeros));
  }

  TemporaryFigures figures_;
};

std::string format_of(const fs::path& file) {
  const std::string extension = input::lower_case(file.extension().string());
  return extension.substr(extension.empty() ? 0 : 1);
}

void check_file(const fs::path& file, std::initializer_list<std::string_view> formats,
                const char* rule) try {
  if (std::ranges::count(formats, format_of(file)) == 0 || is_directory(file))
    throw input::InputError({file.empty() ? "\"\"" : file.string()}, rule);
  const output::File trial(file);
} catch (const std::system_error& error) {
  throw input::InputError(error.what());
}

void write_sweep_page(const fs::path& file, const std::string& recipe, const sweeping::Sweep& sweep,
                      const AnswerFiles::Warn& warn) {
  AnswerPage report(sweep.first_solved().model, recipe, sweep.first_solved().answer.seed);
  if (!sweep.is_complete()) report.page.warning("The sweep was cut short.");
  report.page.section("What if " + sweep.parameter + " changes");
  report.show(std::vector{sweep_figure(sweep)});
  report.page.table(sweep_table(sweep));
  report.page.section("The answer at each value");
  if (sweep.rows.size() > most_values_detailed)
    report.page.note(fmt::format("These are the first {} values.", most_values_detailed));
  for (const sweeping::Row& row :
       std::span(sweep.rows).first(std::min(sweep.rows.size(), most_values_detailed))) {
    report.page.begin_fold(
        fmt::format("{} = {}", sweep.parameter, row.value),
        row.answer.feasible ? number(row.answer.objective, 9).text : row.status(), false);
    if (row.is_refused()) {
      report.page.paragraph(row.answer.message);
    } else {
      report.show_summary(row.model, row.answer);
      report.show_point(row.model, row.answer, false);
    }
    report.page.end_fold();
  }
  report.write(file, warn);
}

void write_sweep_plot(const fs::path& file, const sweeping::Sweep& sweep,
                      const AnswerFiles::Warn& warn) {
  TemporaryFigures figures;
  const std::string stem = figures.add(sweep_figure(sweep));
  const std::string advice = figures.draw(format_of(file));
  const std::ifstream drawn(figures.root() / (stem + '.' + format_of(file)), std::ios::binary);
  if (!drawn) throw std::runtime_error(advice);
  std::ostringstream bytes;
  bytes << drawn.rdbuf();
  output::write_file(file, bytes.str());
  if (!advice.empty())
    warn("The plot's font lacks a character of some name, which shows as a box.");
}

}  // namespace

AnswerFiles::AnswerFiles(File page, File plot, Warn warn)
    : page_(std::move(page)), plot_(std::move(plot)), warn_(std::move(warn)) {
  if (page_)
    check_file(*page_, {"html", "htm"}, "a report is one file, whose name must end in .html");
  if (plot_)
    check_file(*plot_, {"svg", "pdf", "png"}, "a plot's name must end in .svg, .pdf or .png");
}

void AnswerFiles::follow(engine::Options& options) {
  if (page_) course_.follow(options);
}

void AnswerFiles::write(const problems::Declaration& model, const std::string& recipe,
                        const analysis::Answer& answer) const {
  if (!page_) return;
  AnswerPage report(model, recipe, answer.seed);
  report.show_summary(model, answer);
  if (!answer.front.empty()) {
    report.page.section("Front");
    report.show(std::vector{figure_of_front(model, answer)});
    report.show(front_table(model, answer));
  }
  report.show_point(model, answer, true);
  report.page.section("The course of the search");
  report.show(course_.figures(answer, objective_title(model)));
  report.show_folded("Who found each improvement", finders_table(answer));
  report.show_folded("What each member spent", members_table(answer));
  report.write(*page_, warn_);
}

void AnswerFiles::finish(const std::string& recipe, const sweeping::Sweep& sweep) const {
  if (page_) write_sweep_page(*page_, recipe, sweep, warn_);
  if (plot_) write_sweep_plot(*plot_, sweep, warn_);
  if (sweep.failure) std::rethrow_exception(sweep.failure);
}

}  // namespace mingle::report
