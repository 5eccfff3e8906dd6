// A component's model as a .nl file, for a solver that reads formulas.
#include <mingle/feasibility.hpp>

#include "engine/search/state.hpp"
#include "host.hpp"
#include "problems/nl/writer/writer.hpp"

namespace mingle::python {
namespace {

/// It minimises, and each side of a row is moved out by as much as `slack` lets a point pass it.
class NlFile {
 public:
  NlFile(const Host& host, double slack) {
    const mingle_host* abi = host.abi();
    const auto& state = *static_cast<const engine::State*>(abi->extension(abi, engine::state_id));
    if (state.structure == nullptr)
      throw std::invalid_argument("a black box has no formulas to write as a .nl file");
    problem_ = *state.context.shown;
    problem_.flags &= ~MINGLE_PROBLEM_MAXIMISES;
    problem_.start = nullptr;
    for (size_t r = 0; r < problem_.row_count; ++r) {
      const double lower = problem_.row_lower[r], upper = problem_.row_upper[r];
      row_lower_.push_back(lower - slack / violation_weight(lower, lower == upper));
      row_upper_.push_back(upper + slack / violation_weight(upper, lower == upper));
    }
    problem_.row_lower = row_lower_.data();
    problem_.row_upper = row_upper_.data();
    files = problems::write_nl(problem_);
  }
  NlFile(const NlFile&) = delete;
  NlFile& operator=(const NlFile&) = delete;

  [[nodiscard]] nb::object point_at(const Vector& columns) const {
    if (columns.size() != files.column_count)
      throw std::invalid_argument("expected one number for each column of the .nl file");
    const std::vector<double> point =
        problems::point_at(files, problem_, {columns.data(), columns.size()});
    return array_of(point.data(), point.size());
  }

  [[nodiscard]] nb::object hazard() const {
    return python_text(files.rare_operator.empty()
                           ? files.hazard
                           : "the model has an operator that it cannot take: " +
                                 files.rare_operator);
  }

  problems::NlFiles files;

 private:
  mingle_problem problem_{};
  std::vector<double> row_lower_, row_upper_;
};

}  // namespace

void bind_nl_file(nb::module_& module) {
  using Self = const NlFile&;
  nb::class_<NlFile>(module, "NlFile")
      .def(nb::init<const Host&, double>())
      .def("text", [](Self self) { return python_text(self.files.nl); })
      .def("column_count", [](Self self) { return self.files.column_count; })
      .def("hazard", &NlFile::hazard)
      .def("is_defined_everywhere", [](Self self) { return self.files.is_defined_everywhere; })
      .def("point_at", &NlFile::point_at);
}

}  // namespace mingle::python
