#include "study/front_reference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "assembly/interpreter.hpp"
#include "input/sheet_table.hpp"
#include "input/text_file.hpp"
#include "study/fronts.hpp"

namespace mingle::study {
namespace {

std::string objective_names(const std::vector<Objective>& objectives) {
  std::vector<std::string> names;
  std::ranges::transform(objectives, std::back_inserter(names), &Objective::name);
  return fmt::format("{}", fmt::join(names, ", "));
}

/// By name in any case, or else in order if the file has no other columns and names none of them.
std::vector<size_t> objective_columns(const input::Sheet& sheet,
                                      const std::vector<Objective>& objectives,
                                      const std::string& file) {
  const std::vector<std::string>& headings = sheet.column_names;
  std::vector<size_t> named, in_order;
  for (const Objective& objective : objectives) {
    auto found = std::ranges::find(headings, objective.name);
    if (found == headings.end())
      found = std::ranges::find(headings, input::heading_key(objective.name), input::heading_key);
    if (found != headings.end()) named.push_back(found - headings.begin());
    in_order.push_back(in_order.size());
  }
  if (named.size() == objectives.size()) return named;
  if (named.empty() && sheet.columns == objectives.size()) return in_order;
  throw input::InputError(
      {file}, fmt::format("a reference front needs a column for each of the objectives {}, either "
                          "under that name or alone and in that order; this has {} columns, and "
                          "names {} of the objectives",
                          objective_names(objectives), sheet.columns, named.size()));
}

Points read_front(const std::filesystem::path& file, const std::vector<Objective>& objectives) {
  const std::string text = input::read_text(file);
  input::Sheet sheet = input::parse_sheet(text, file, {.words = true});
  // A front has several columns, and those that are published are mostly parted by spaces.
  if (sheet.columns == 1) sheet = input::parse_sheet(text, file, {.separator = ' ', .words = true});
  const std::vector<size_t> columns = objective_columns(sheet, objectives, file);
  Points front(sheet.rows);
  for (size_t row = 0; row < sheet.rows; ++row) {
    for (size_t k = 0; k < columns.size(); ++k) {
      if (std::isfinite(front[row].emplace_back(sheet.numbers[row * sheet.columns + columns[k]])))
        continue;
      throw input::InputError({file}, fmt::format("row {}: the value of {} is not a finite number",
                                                  sheet.lines[row], objectives[k].name));
    }
  }
  return front;
}

void check_reference_point(const FrontReference& reference,
                           const std::vector<Objective>& objectives, const input::Place& place) {
  if (reference.point.size() != objectives.size()) {
    throw input::InputError(place,
                            "\"reference_point\" needs a number for each of the objectives " +
                                objective_names(objectives));
  }
  const auto is_inside = [&](const Point& point) {
    for (size_t k = 0; k < point.size(); ++k) {
      if (sign_of(objectives[k]) * (reference.point[k] - point[k]) <= 0) return false;
    }
    return true;
  };
  if (reference.source.empty() || std::ranges::any_of(reference.front, is_inside)) return;
  throw input::InputError(place,
                          "no point of the reference front is better than \"reference_point\" in "
                          "every objective, so no front has any hypervolume");
}

}  // namespace

FrontReference reference_of(const Cell& cell, const std::vector<Objective>& objectives,
                            const std::filesystem::path& base) {
  const ReferenceRequest& asked = cell.reference;
  if (objectives.empty()) {
    if (asked.file.empty() && !asked.point) return {};
    throw input::InputError(
        asked.place,
        fmt::format("{} has one objective, and so no reference front or point; to take "
                    "all those of a .nl file, add objectives = \"all\"",
                    cell.model.source));
  }
  if (cell.optimum) {
    throw input::InputError(
        cell.model.place,
        fmt::format("{} has several objectives, and so no optimum; give it a reference_front",
                    cell.model.source));
  }
  FrontReference reference;
  if (!asked.file.empty()) {
    reference = {"the file " + asked.file, read_front(base / asked.file, objectives)};
  } else if (cell.member && !cell.member->suite->package.empty()) {
    const assembly::KnownFront known =
        assembly::interpreter->known_front(*cell.member, cell.model.place);
    reference = {known.is_whole ? "the suite" : "", known.points, known.reference_point};
  }
  reference.front = efficient_sample(reference.front, objectives,
                                     asked.file.empty() ? most_reference_points : SIZE_MAX);
  if (!asked.point) return reference;
  reference.point = *asked.point;
  check_reference_point(reference, objectives, asked.place);
  return reference;
}

}  // namespace mingle::study
