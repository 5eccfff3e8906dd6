// Puts each table and figure in its files, on the page and in the article.
#pragma once

#include "report/article.hpp"
#include "report/drawing.hpp"
#include "report/method_text.hpp"
#include "report/page.hpp"

namespace mingle::report {

class Publication {
 public:
  Publication(const std::filesystem::path& root, const std::string& title,
              const std::string& subtitle)
      : folder(root), page(title, subtitle), article(title) {}

  void section(const std::string& title);

  /// As CSV and LaTeX. Returns the two files.
  std::vector<std::string> save(const Table& table);
  /// Saves it, and puts it on the page and in the article, unless it has no rows.
  void show(const Table& table);
  /// Saves their tables, and puts them side by side on the page. The first `in_article` go
  /// in the article too.
  void show(const std::vector<Figure>& figures, size_t in_article = SIZE_MAX);
  /// Puts it on the page with its references, and saves it as method/method.tex.
  void show(const Prose& paragraph, const Bibliography& bibliography);

  /// Draws the figures in these formats, and writes the page and the article. Returns what the user
  /// must be told about the figures, if anything.
  std::string finish(const std::vector<std::string>& formats);

  Folder folder;
  Page page;
  Article article;

 private:
  Stems table_stems_{120}, figure_stems_{120};
  FigureList figures_{folder};
};

}  // namespace mingle::report
