#include "host.hpp"

#include <fmt/format.h>
#include <mingle/bound.h>
#include <mingle/population.h>
#include <mingle/schedule.h>
#include <mingle/structure.h>

#include <mingle/dominance.hpp>

#include "engine/search/state.hpp"
#include "views.hpp"

namespace mingle::python {
namespace {

using Indices = std::vector<size_t>;

struct HostFailure : std::runtime_error {
  HostFailure() : std::runtime_error("the run has failed") {}
};
PyObject* host_failure_type = nullptr;

void unwind_on(mingle_status status) {
  if (status != MINGLE_OK) throw HostFailure();
}

void require_below(size_t index, size_t count, const char* what) {
  if (index < count) return;
  throw std::out_of_range(fmt::format("there is no {} {} among {}", what, index, count));
}

struct BatchHandle {
  nb::object owner;  ///< the host, as Python knows it
  Host* host;
  mingle_batch* batch;
  size_t lent_for;  ///< a call's number; 0 if the batch is the component's own
  size_t capacity;  ///< of its own

  [[nodiscard]] mingle_batch* get() const {
    const size_t call = host->current_call();
    if (call != 0 && (lent_for == 0 || lent_for == call)) return batch;
    throw std::runtime_error("this batch was kept past its call; copy the arrays that you need");
  }
  /// How many variables and rows a candidate has.
  [[nodiscard]] std::pair<size_t, size_t> shape() const {
    const mingle_space& space = *host->abi()->space;
    return {space.variable_count, space.row_count};
  }
};

const mingle_population_services& services(const Host& host) {
  return *static_cast<const mingle_population_services*>(
      host.abi()->extension(host.abi(), MINGLE_POPULATION_ID));
}

const mingle_structure* structure(const Host& host) {
  return static_cast<const mingle_structure*>(
      host.abi()->extension(host.abi(), MINGLE_STRUCTURE_ID));
}

const engine::State& engine_state(const Host& host) {
  return *static_cast<const engine::State*>(host.abi()->extension(host.abi(), engine::state_id));
}

const detail::ColumnStorage* storage_of_table(const BatchHandle& handle, const double* first) {
  const auto& set_aside = engine_state(*handle.host).last_points;
  return set_aside && first == (*set_aside)[0] ? &*set_aside : detail::storage_of(*handle.batch);
}

void require_setup(const Host& host, const char* what) {
  if (!host.in_setup()) throw std::runtime_error(fmt::format("{} belongs in setup", what));
}

nb::list names(const char* const* texts, size_t count) {
  nb::list list;
  for (size_t k = 0; k < count; ++k) list.append(python_text(texts[k]));
  return list;
}

nb::dict describe_space(const Host& host) {
  const mingle_space& space = *host.abi()->space;
  const size_t variables = space.variable_count, rows = space.row_count;
  nb::dict fields;
  fields["names"] = names(space.variable_names, variables);
  fields["is_integer"] = array_of<bool>(space.types, variables);
  const uint8_t* declared = space.declared_types != nullptr ? space.declared_types : space.types;
  fields["types"] = array_of<int64_t>(declared, variables);
  fields["lower"] = array_of(space.lower, variables);
  fields["upper"] = array_of(space.upper, variables);
  fields["start_lower"] = array_of(space.start_lower, variables);
  fields["start_upper"] = array_of(space.start_upper, variables);
  fields["row_names"] = names(space.row_names, rows);
  fields["row_lower"] = array_of(space.row_lower, rows);
  fields["row_upper"] = array_of(space.row_upper, rows);
  fields["tolerance"] = space.tolerance;
  return fields;
}

nb::object describe_structure(const Host& host) {
  const mingle_structure* model = structure(host);
  if (model == nullptr) return nb::none();
  const size_t functions = host.abi()->space->row_count + 1, entries = model->starts[functions];
  return nb::make_tuple(
      array_of<int64_t>(model->starts, functions + 1), array_of<int64_t>(model->variables, entries),
      array_of<int64_t>(model->dependence, entries), array_of(model->coefficients, entries));
}

nb::object differentiate(const Host& host, const Vector& point) {
  const mingle_space& space = *host.abi()->space;
  const mingle_structure* model = structure(host);
  if (model == nullptr || point.size() != space.variable_count) {
    throw std::invalid_argument(
        fmt::format("expected a point of {} numbers", space.variable_count));
  }
  if (host.abi()->spend(host.abi(), 1) == 0) return nb::none();
  const auto values = new_array<double>({space.row_count + 1});
  const auto gradients = new_array<double>({model->starts[space.row_count + 1]});
  model->evaluate(model->self, point.data(), nullptr, 0, values.second, gradients.second);
  return nb::make_tuple(values.first, gradients.first);
}

/// Has the host work on a batch, which may take long, or call other Python components.
void serve(const Host& host, mingle_status (*service)(const mingle_host*, mingle_batch*),
           const BatchHandle& handle) {
  const mingle_host* abi = host.abi();
  mingle_batch* batch = handle.get();
  const ReleaseLock unlocked;
  unwind_on(service(abi, batch));
}

bool report_bound(const Host& host, double bound) {
  const mingle_host* abi = host.abi();
  if (host.in_setup()) throw std::runtime_error("report_bound belongs in start or later");
  const auto* bounds = static_cast<const mingle_bound*>(abi->extension(abi, MINGLE_BOUND_ID));
  if (bounds == nullptr) return false;
  const ReleaseLock unlocked;  // the answer may be finished now
  unwind_on(bounds->report(abi, bound));
  return true;
}

void bind_batch(nb::module_& module) {
  using Self = const BatchHandle&;
  nb::class_<BatchHandle>(module, "Batch")
      .def("count", [](Self self) { return self.get()->count; })
      .def("objective_count", [](Self self) { return Objectives(*self.host->abi()).size(); })
      .def("resize",
           [](Self self, size_t count) {
             if (self.lent_for != 0) throw std::invalid_argument("only a scratch batch is resized");
             if (count > self.capacity) {
               throw std::invalid_argument(
                   fmt::format("the batch has room for {}, not {}", self.capacity, count));
             }
             self.get()->count = count;
           })
      .def("table",
           [](Self self, size_t which) {
             const mingle_batch& batch = *self.get();
             const std::array starts{batch.genes, batch.point, batch.rows};
             const auto [variables, rows] = self.shape();
             return view_table(storage_of_table(self, starts.at(which)), starts.at(which),
                               batch.count, which == 2 ? rows : variables, batch.stride);
           })
      .def("scores", [](Self self, size_t which) {
        const mingle_batch& batch = *self.get();
        const std::array starts{batch.objective,     batch.violation, batch.fitness,
                                batch.infeasibility, batch.level,     batch.merit};
        return view_column(detail::storage_of(batch), starts.at(which), batch.count);
      });
}

void bind_call(nb::class_<Host>& host) {
  const auto flags = [](Host& self, const double* column) {
    return array_of<bool>(column, self.call().position->count);
  };
  host.def("number", [](Host& self, size_t k) { return self.value(k).number; })
      .def("text", [](Host& self, size_t k) { return python_text(self.value(k).text); })
      .def("variables",
           [](Host& self, size_t k) {
             return array_of<int64_t>(self.value(k).variables, self.value(k).variable_count);
           })
      .def("position", [](Host& self) { return lend(self, self.call().position); })
      .def("memory", [](Host& self) { return lend(self, self.call().memory); })
      .def("scope",
           [](Host& self) { return array_of<int64_t>(self.call().scope, self.call().scope_count); })
      .def("moment",
           [](Host& self) {
             const mingle_call& call = self.call();
             return nb::make_tuple(call.leader, call.iteration, call.progress);
           })
      .def("contest", [](Host& self) { return std::pair(self.call().parents, self.call().places); })
      .def("improved", [flags](Host& self) { return flags(self, self.call().improved); })
      .def("active", [flags](Host& self) { return flags(self, self.call().active); })
      .def("leave_alone", [](Host& self, const Indices& who) {
        for (const size_t i : who) {
          require_below(i, self.call().position->count, "individual");
          self.call().active[i] = 0;
        }
      });
}

void bind_shared_state(nb::class_<Host>& host) {
  host.def("space", describe_space)
      .def("population", [](Host& self) { return self.abi()->population; })
      .def("uniform",
           [](Host& self) {
             double number = 0;
             self.abi()->uniform(self.abi(), &number, 1);
             return number;
           })
      .def("column",
           [](Host& self, const char* name, size_t depth, bool create) {
             const mingle_host* abi = self.abi();
             double* first =
                 (create && self.in_setup() ? abi->column : abi->find_column)(abi, name, depth);
             if (first == nullptr) return nb::object(nb::none());
             return view_table(&engine_state(self).individuals->columns.at(name), first,
                               abi->population, depth, self.column_stride());
           })
      .def("scalar", [](Host& self, const char* id) { return *self.abi()->scalar(self.abi(), id); })
      .def("set_scalar", [](Host& self, const char* id,
                            double value) { *self.abi()->scalar(self.abi(), id) = value; })
      .def("structure", describe_structure)
      .def("differentiate", differentiate)
      .def("is_searched",
           [](Host& self, size_t j) {
             require_below(j, self.abi()->space->variable_count, "variable");
             return self.abi()->space->roles[j] == MINGLE_SEARCHED;
           })
      .def("claim",
           [](Host& self, size_t j, bool decide) {
             require_setup(self, decide ? "decide" : "depend_on");
             require_below(j, self.abi()->space->variable_count, "variable");
             const uint8_t role = decide ? MINGLE_DECIDED : MINGLE_READ;
             return self.abi()->claim(self.abi(), j, role) == MINGLE_OK;
           })
      .def("report_bound", report_bound)
      .def("cancelled", [](Host& self) { return self.abi()->cancelled(self.abi()) != 0; })
      .def("log", [](Host& self, bool warning, const char* text) {
        self.abi()->log(self.abi(), warning ? MINGLE_LOG_WARNING : MINGLE_LOG_DETAIL, text);
      });
}

void bind_candidates(nb::class_<Host>& host) {
  using Given = const BatchHandle&;
  host.def("scratch",
           [](Host& self, size_t count, bool archive) {
             if (archive) require_setup(self, "make_archive");
             mingle_batch* batch =
                 (archive ? services(self).archive : self.abi()->scratch)(self.abi(), count);
             if (batch == nullptr) return nb::object(nb::none());
             return nb::cast(BatchHandle{nb::find(self), &self, batch, 0, count});
           })
      .def("evaluate", [](Host& self, Given batch) { serve(self, self.abi()->evaluate, batch); })
      .def("next", [](Host& self, Given batch) { serve(self, self.abi()->next, batch); })
      .def("regrade", [](Host& self, Given batch) { serve(self, services(self).regrade, batch); })
      .def("copy", [](Host& self, Given to, size_t i, Given from, size_t k) {
        require_below(i, to.get()->count, "candidate");
        require_below(k, from.get()->count, "candidate");
        if (to.shape() != from.shape()) {
          throw std::invalid_argument("the batches belong to different models");
        }
        self.abi()->copy(self.abi(), to.get(), i, from.get(), k);
      });
}

void bind_population(nb::class_<Host>& host) {
  using Services = mingle_population_services;
  for (const auto& [name, way] : {std::pair("rearrange", &Services::rearrange),
                                  {"breed", &Services::breed},
                                  {"keep", &Services::keep}}) {
    host.def(name, [choose = way](Host& self, const Indices& who) {
      unwind_on((services(self).*choose)(self.abi(), who.data(), who.size()));
    });
  }
  for (const auto& [name, fact] : {std::pair("least_size", &Services::least_size),
                                   {"evaluations_left", &Services::evaluations_left},
                                   {"island", &Services::island},
                                   {"island_count", &Services::island_count},
                                   {"meetings", &Services::meetings}}) {
    host.def(name, [ask = fact](Host& self) { return (services(self).*ask)(self.abi()); });
  }
  host.def("will_resize",
           [](Host& self) {
             require_setup(self, "will_resize_population");
             services(self).will_resize(self.abi());
           })
      .def("copy_columns",
           [](Host& self, size_t to, size_t from) {
             require_below(std::max(to, from), self.call().position->count, "individual");
             services(self).copy_columns(self.abi(), to, from);
           })
      .def("visit", [](Host& self, size_t island) {
        const mingle_batch* memories = services(self).visit(self.abi(), island);
        if (memories == nullptr) throw std::runtime_error("visited an island that it has not met");
        return lend(self, memories);
      });
}

const mingle_schedule& schedule(const Host& host) {
  const void* offered = host.abi()->extension(host.abi(), MINGLE_SCHEDULE_ID);
  if (offered == nullptr) throw std::runtime_error("only a scheduler has members");
  return *static_cast<const mingle_schedule*>(offered);
}

nb::list describe_members(const Host& host) {
  nb::list members;
  for (size_t k = 0; k < schedule(host).member_count(host.abi()); ++k) {
    const mingle_member& member = *schedule(host).member(host.abi(), k);
    nb::dict fields;
    fields["index"] = k;
    fields["id"] = python_text(member.id);
    fields["ready"] = member.ready != 0;
    fields["share"] = member.share;
    fields["epoch"] = member.epoch;
    fields["turns"] = member.turns;
    fields["iterations"] = member.iterations;
    fields["evaluations"] = member.evaluations;
    fields["restarts"] = member.restarts;
    fields["progress"] = member.progress;
    fields["violation"] = member.violation;
    fields["objective"] = member.objective;
    members.append(fields);
  }
  return members;
}

void give_turn(const Host& host, size_t member, double share, double until, size_t iterations,
               size_t episodes) {
  const mingle_turn turn{sizeof turn, member, share, until, iterations, episodes};
  unwind_on(schedule(host).give_turn(host.abi(), &turn));
}

nb::tuple copy_front(const Host& host) {
  const Front front(*host.abi());
  auto [objectives, next_objective] =
      new_array<double>({front.size(), Objectives(*host.abi()).size()});
  auto [points, next_variable] =
      new_array<double>({front.size(), host.abi()->space->variable_count});
  for (size_t i = 0; i < front.size(); ++i) {
    next_objective = std::ranges::copy(front.objectives(i), next_objective).out;
    next_variable = std::ranges::copy(front.point(i), next_variable).out;
  }
  return nb::make_tuple(objectives, points);
}

nb::object sort_into_fronts(const nb::ndarray<const double, nb::ndim<2>, nb::device::cpu>& rows) {
  ObjectiveColumns points(rows.shape(0), rows.shape(1));
  for (size_t k = 0; k < points.objectives(); ++k) {
    for (size_t i = 0; i < points.size(); ++i) points[k][i] = rows(i, k);
  }
  FrontSorter sorter;
  return array_of<int64_t>(sorter.sort(points).data(), points.size());
}

void bind_objectives(nb::class_<Host>& host) {
  using Numbers = std::vector<double>;
  host.def("objective_count", [](Host& self) { return Objectives(*self.abi()).size(); })
      .def("front", copy_front)
      .def("pose", [](Host& self, size_t member, const Numbers& weights, const Numbers& caps) {
        Front(*self.abi()).pose(member, {weights, caps});
      });
}

}  // namespace

Host::Host(const mingle_host* host, const mingle_value* values)
    : host_(host),
      values_(values),
      column_stride_(host != nullptr ? padded(host->population) : 0) {}

void Host::require_open() const {
  if (!open_) throw std::runtime_error("a component can use its run only while the run calls it");
}

const mingle_host* Host::abi() const {
  require_open();
  if (host_ == nullptr) throw std::runtime_error("a problem takes no part in a run");
  return host_;
}

const mingle_call& Host::call() const {
  require_open();
  if (call_ == nullptr) throw std::runtime_error("there is no population yet");
  return *call_;
}

const mingle_value& Host::value(size_t index) const {
  require_open();
  return values_[index];
}

nb::object lend(Host& host, const mingle_batch* batch) {
  return nb::cast(
      BatchHandle{nb::find(host), &host, const_cast<mingle_batch*>(batch), host.current_call(), 0});
}

bool is_host_failure(const nb::python_error& error) { return error.matches(host_failure_type); }

void bind_host(nb::module_& module) {
  host_failure_type = nb::exception<HostFailure>(module, "HostFailure", PyExc_BaseException).ptr();
  bind_batch(module);
  nb::class_<Host> host(module, "Host");
  bind_call(host);
  bind_shared_state(host);
  bind_candidates(host);
  bind_population(host);
  bind_objectives(host);
  bind_nl_file(module);
  module.def("sort_into_fronts", sort_into_fronts);
  host.def("members", describe_members).def("give_turn", give_turn);
}

}  // namespace mingle::python
