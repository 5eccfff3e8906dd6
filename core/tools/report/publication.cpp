#include "report/publication.hpp"

#include <fmt/format.h>

namespace mingle::report {

void Publication::section(const std::string& title) {
  page.section(title);
  article.section(title);
}

std::vector<std::string> Publication::save(const Table& table) {
  const std::string stem = table_stems_.next(table.name.empty() ? table.title : table.name);
  const std::string path = "tables/" + stem;
  folder.write(path + ".csv", to_csv(table));
  folder.write(path + ".tex", to_latex(table, stem));
  return {path + ".csv", path + ".tex"};
}

void Publication::show(const Table& table) {
  if (table.rows.empty()) return;
  const std::vector<std::string> files = save(table);
  page.table(table);
  page.files(files);
  article.input(std::filesystem::path(files[1]).replace_extension());
}

void Publication::show(const std::vector<Figure>& figures, size_t in_article) {
  std::vector<Page::Picture> row;
  for (const Figure& figure : figures) {
    const std::string path = figures_.add(figure, figure_stems_.next(figure.name));
    // An earlier report's figure must not pass for this one, if this one is not drawn.
    for (const char* extension : {".svg", ".pdf"}) remove(folder.add(path + extension));
    if (row.size() < in_article) article.figure(path, figure.caption);
    row.push_back({figure.caption, {path + ".svg", path + ".pdf", "tables/" + path + ".csv"}});
  }
  if (!row.empty()) page.figures(row);
}

void Publication::show(const Prose& paragraph, const Bibliography& bibliography) {
  const std::vector<std::string> files{"method/method.tex", "method/references.bib"};
  folder.write(files[0], paragraph.latex(bibliography));
  folder.write(files[1], bibliography.bibtex());
  if (!bibliography.works().empty()) article.bibliography("method/references");
  page.paragraph(paragraph.plain());
  for (size_t k = 0; const citations::Work& work : bibliography.works())
    page.note(fmt::format("[{}] {}", ++k, citations::in_words(work)));
  page.files({files[0], files[1], "report.tex"});
}

std::string Publication::finish(const std::vector<std::string>& formats) {
  write_figure_script(folder.root());
  std::string advice = figures_.draw(formats);
  if (!advice.empty()) page.warning(advice);
  folder.write("report.tex", article.latex());
  folder.write("report.html", page.html(folder.root()));
  folder.finish();
  return advice;
}

}  // namespace mingle::report
