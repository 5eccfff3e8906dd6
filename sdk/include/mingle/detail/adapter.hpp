// Presents a C++ component through the C interface. Not for direct use.
#pragma once

#include <concepts>
#include <memory>
#include <mingle/detail/prototype.hpp>
#include <mingle/kinds.hpp>
#include <mingle/problem.hpp>
#include <type_traits>

namespace mingle::detail {

template <class T>
class Adapter {
  static_assert(std::is_base_of_v<Parameters, T>,
                "a component derives from mingle::Movement or another kind");
  static_assert(
      requires { Info{T::info}; },
      "a component needs: static constexpr mingle::Info info{.name = ..., .summary = ...}");

 public:
  [[gnu::cold]] static const mingle_component& describe() {
    static const mingle_component component = describe(prototype().declared);
    return component;
  }

 private:
  // Calls below name T, which skips the virtual call and lets `vectorised` inline the body.
  T component_;
  std::string explanation_;
  std::vector<size_t> copied_reals_ = prototype().copied_reals;

  static constexpr bool is(int32_t kind) { return T::kind == kind; }
  static constexpr bool grades_together = T::info.grades_together || requires {
    requires T::grades_together;
  };
  /// Whether its `observe` is the empty one that it inherits, which the host need not call.
  static constexpr bool is_blind = requires {
    { &T::observe } -> std::same_as<void (Operator::*)(Population&)>;
  };

  [[gnu::cold, gnu::noinline]] static const Prototype& prototype() {
    static T component;
    static const Prototype described(component, std::addressof(component), sizeof component);
    return described;
  }

  static mingle_component describe(const std::vector<const mingle_parameter*>& parameters) {
    mingle_component result{};
    result.size = sizeof result;
    result.name = T::info.name;
    result.summary = T::info.summary;
    result.references = T::info.references;
    result.kind = T::kind;
    result.least_population = T::info.least_population;
    result.needs_extension = T::info.needs_structure ? MINGLE_STRUCTURE_ID : nullptr;
    result.needs_column = T::info.needs_column;
    result.flags = (T::info.flexible ? uint32_t{MINGLE_FLEXIBLE} : 0) |
                   (grades_together ? uint32_t{MINGLE_GRADES_TOGETHER} : 0) |
                   (T::info.knows_categories ? uint32_t{MINGLE_KNOWS_CATEGORIES} : 0) |
                   (T::info.genes_only ? uint32_t{MINGLE_GENES_ONLY} : 0) |
                   (T::info.rounds_genes ? uint32_t{MINGLE_ROUNDS_GENES} : 0);
    result.parameter_count = parameters.size();
    result.parameters = parameters.data();
    result.create = create;
    result.extension = [](const char* id) -> const void* {
      return std::string_view(id) == MINGLE_PROTOTYPE_ID ? &prototype().view : nullptr;
    };
    result.destroy = [](void* self) { delete static_cast<Adapter*>(self); };
    if constexpr (is(MINGLE_KIND_PROBLEM)) {
      result.problem = [](void* self) { return &of(self).abi(T::info.name); };
    } else {
      result.start = start;
      result.explain = explain;
      if constexpr (!is(MINGLE_KIND_INNER_SOLVER) && !is(MINGLE_KIND_SURVIVAL))
        result.apply = apply;
      if constexpr (std::is_base_of_v<Operator, T> && !is_blind) result.observe = observe;
      if constexpr (is(MINGLE_KIND_ENCODING) || is(MINGLE_KIND_CONSTRAINT_HANDLER) ||
                    is(MINGLE_KIND_INNER_SOLVER) || is(MINGLE_KIND_SURVIVAL)) {
        result.process = process;
      }
    }
    return result;
  }

  static T& of(void* self) { return static_cast<Adapter*>(self)->component_; }

  static const mingle_host* host_of(void* self) { return static_cast<Component&>(of(self)).host_; }

  [[gnu::cold]] static mingle_status create(const mingle_host* host, const mingle_value* values,
                                            void** self, mingle_error* error) {
    return guarded(error, [&] {
      const std::vector<const mingle_value*> early = prototype().early_values(values);
      next_early_values = early;
      auto adapter = std::make_unique<Adapter>();
      static_cast<Parameters&>(adapter->component_).bind(values);
      if constexpr (!is(MINGLE_KIND_PROBLEM)) {
        static_cast<Component&>(adapter->component_).attach(host);
      }
      adapter->component_.setup();
      *self = adapter.release();
      return MINGLE_OK;
    });
  }

  /// Takes the formulas' current values.
  [[gnu::noinline]] static void refresh(void* self) {
    Parameters& parameters = of(self);
    std::vector<size_t>& copied = static_cast<Adapter*>(self)->copied_reals_;
    if (!copied.empty()) parameters.warn_of_changes(copied, *host_of(self));
    parameters.refresh();
  }

  template <class Body>
  static mingle_status run(void* self, mingle_error* error, const Body& body) {
    return guarded(error, [&]() -> mingle_status {
      T& component = of(self);
      refresh(self);
      if constexpr (T::info.vectorise) {
        const int32_t set = static_cast<Component&>(component).host_->instruction_set;
        return vectorised(set, [&] { return body(component); });
      } else {
        return body(component);
      }
    });
  }

  static mingle_status start(void* self, const mingle_call* call, mingle_error* error) {
    return guarded(error, [&] {
      Population population(*call, host_of(self));
      refresh(self);
      of(self).T::start(population);
      return MINGLE_OK;
    });
  }

  static mingle_status apply(void* self, const mingle_call* call, mingle_error* error) {
    return run(self, error, [&](T& component) -> mingle_status {
      Population population(*call, host_of(self));
      if constexpr (is(MINGLE_KIND_ENCODING)) component.T::repair(population);
      if constexpr (is(MINGLE_KIND_MOVEMENT)) component.T::move(population);
      if constexpr (is(MINGLE_KIND_MUTATION)) component.T::mutate(population);
      if constexpr (is(MINGLE_KIND_CONSTRAINT_HANDLER)) component.T::update(population);
      if constexpr (is(MINGLE_KIND_INITIALISER)) component.T::initialise(population);
      if constexpr (is(MINGLE_KIND_SELECTION)) component.T::select(population);
      if constexpr (is(MINGLE_KIND_SCHEDULER)) {
        Members members(host_of(self));
        component.T::schedule(members);
      }
      if constexpr (is(MINGLE_KIND_STOP_RULE)) {
        if (component.T::should_stop(population)) return MINGLE_STOP;
      }
      if (population.unchanged()) return MINGLE_UNCHANGED;
      return population.partly_moved() ? MINGLE_PARTLY : MINGLE_OK;
    });
  }

  static mingle_status process(void* self, const mingle_call* call, mingle_batch* raw,
                               mingle_error* error) {
    return run(self, error, [&](T& component) -> mingle_status {
      const Batch batch(raw);
      if constexpr (is(MINGLE_KIND_ENCODING)) component.T::decode(batch);
      if constexpr (is(MINGLE_KIND_CONSTRAINT_HANDLER)) component.T::grade(batch);
      if constexpr (is(MINGLE_KIND_INNER_SOLVER)) {
        static_cast<InnerSolver&>(component).current_scope_ = {call->scope, call->scope_count};
        component.T::complete(batch);
      }
      if constexpr (is(MINGLE_KIND_SURVIVAL)) component.T::survive({raw, *call, host_of(self)});
      return MINGLE_OK;
    });
  }

  static mingle_status observe(void* self, const mingle_call* call, mingle_error* error) {
    return run(self, error, [&](T& component) -> mingle_status {
      Population population(*call, host_of(self));
      component.T::observe(population);
      return MINGLE_OK;
    });
  }

  [[gnu::cold]] static const char* explain(void* self) {
    std::string& text = static_cast<Adapter*>(self)->explanation_;
    mingle_error error;
    const mingle_status status = guarded(&error, [&] {
      text = of(self).explain();
      return MINGLE_OK;
    });
    return status == MINGLE_OK ? text.c_str() : "";
  }
};

}  // namespace mingle::detail
