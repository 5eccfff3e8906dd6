// The targets that read what studies, reports, papers and other programs give.
#include "citations/works.hpp"
#include "cli/ampl_options.hpp"
#include "input/toml_file.hpp"
#include "problems/blackbox/protocol.hpp"
#include "report/bibliography.hpp"
#include "reproduce/paper.hpp"
#include "scratch.hpp"
#include "study/method.hpp"
#include "study/study_file.hpp"
#include "sweep/parameter.hpp"
#include "targets.hpp"

namespace mingle::fuzz {
namespace {

std::vector<citations::Work> read_written(const std::string& bibtex) {
  try {
    return citations::read(bibtex, "what was written");
  } catch (const input::InputError&) {
    throw std::logic_error("it is not true that the BibTeX that we write can be read");
  }
}

}  // namespace

void use_bibtex(const std::string& bytes) {
  for (const citations::Work& work : citations::read(bytes, "the input")) {
    citations::in_words(work);
    const std::string written = citations::to_bibtex(work);
    require(citations::to_bibtex(read_written(written).at(0)) == written,
            "an entry reads back the same");
  }
  report::Bibliography bibliography;
  bibliography.cite(bytes);
  require(read_written(bibliography.bibtex()).size() == bibliography.works().size(),
          "a report's bibliography has an entry for each work");
}

void use_study(const std::string& bytes) {
  for (const study::Cell& cell : study::read_study(confined_toml(bytes)).study.cells) {
    require(cell.runs > 0, "a cell has runs");
  }
}

void use_method(const std::string& bytes) {
  const std::string written = study::to_json(study::read_method(bytes));
  require(study::to_json(study::read_method(written)) == written, "a method reads back the same");
}

void use_paper(const std::string& bytes) { reproduce::read_papers(confined_toml(bytes)); }

/// It is accepted if it suits a model with one objective, or one with two.
void use_reply(const std::string& bytes) {
  static const problems::Declaration one{.variables = {{"x"}}, .rows = {{"row"}}};
  static const problems::Declaration two{
      .variables = {{"x"}}, .rows = {{"gain"}, {"row"}}, .objectives = {{"cost"}, {"gain", true}}};
  for (const problems::Declaration* model : {&one, &two}) {
    const problems::Reply reply = parse_reply(*model, 1, bytes.substr(0, bytes.find('\n')));
    if (reply.kind == problems::Reply::Kind::nonsense) continue;
    return require(reply.kind == problems::Reply::Kind::remark ||
                       reply.answer.size() == 1 + model->rows.size(),
                   "an answer is whole");
  }
  throw input::InputError("nonsense");
}

void use_sweep(const std::string& bytes) {
  const sweeping::Parameter parameter = sweeping::read_parameter(bytes);
  require(!parameter.values.empty() && parameter.values.size() <= sweeping::most_values,
          "a sweep keeps to its limit");
  for (const double value : {parameter.values.front(), parameter.values.back()}) {
    const std::string setting = parameter.setting(value);
    const toml::table read = input::parse_setting(setting.substr(setting.find('=') + 1), "sweep");
    require(read["value"].is_number() && input::as_real(*read.get("value"), "it") == value,
            "the model gets the value of the sweep");
  }
}

/// The first line is the environment's, and the rest one argument.
void use_ampl_options(const std::string& bytes) {
  const size_t end = std::min(bytes.find('\n'), bytes.size());
  cli::result_codes_of(cli::read_ampl_options(bytes.substr(0, end), {bytes.substr(end)}));
}

}  // namespace mingle::fuzz
