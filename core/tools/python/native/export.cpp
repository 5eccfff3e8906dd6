// mingle.export
#include "export/export.hpp"

#include "bridge.hpp"

namespace mingle::python {
namespace {

void export_to_file(const nb::bytes& model, const nb::bytes& file,
                    const std::vector<std::string>& settings, const std::string& objectives,
                    nb::handle warn) {
  exporting::export_model(
      bytes_of(model), {settings},
      {.warn = [&](const std::string& text) { invoke_python(warn, python_text(text)); },
       .objectives = objectives},
      bytes_of(file));
}

}  // namespace

void bind_export(nb::module_& module) { module.def("export", export_to_file); }

}  // namespace mingle::python
