// A run's result, for people and for scripts.
#pragma once

#include "analysis/analysis.hpp"

namespace mingle::cli {

/// The best point or the front, without what it took to find.
std::string best_text(const problems::Declaration& model, const analysis::Answer& result);
std::string answer_text(const problems::Declaration& model, const analysis::Answer& result);
std::string answer_json(const problems::Declaration& model, const std::string& recipe,
                        const analysis::Answer& result);
/// An object with only the fields of the analysis, such as `binding`.
std::string findings_json(const problems::Declaration& model, const analysis::Answer& answer);
/// A row for each variable, which problems::read_start reads back exactly. If the point is not
/// feasible, each row says so.
std::string point_csv(const problems::Declaration& model, const engine::Result& result);
/// The same or, with several objectives, a row for each point of the front.
std::string answer_csv(const problems::Declaration& model, const engine::Result& result);

/// Rounded to some digits, but a whole number is written in full while that is exact.
std::string number_text(double number, int digits);
/// The same, or the name of a choice.
std::string value_text(const problems::Variable& variable, double x, int digits);

/// Cells that a spreadsheet leaves as they are.
std::string csv_heading(const std::string& name);
std::string csv_value(const problems::Variable& variable, double x);
/// With a byte-order mark where Excel would otherwise read the UTF-8 in a legacy code page.
std::string for_spreadsheets(const std::string& text);

/// Why the run stopped, as a clause: "the time limit was reached".
std::string stop_clause(const std::string& stop);

/// Such as "must be at most 5".
std::string requirement(const problems::Row& row);

}  // namespace mingle::cli
