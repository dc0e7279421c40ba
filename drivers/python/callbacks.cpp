// Python's algorithms behind the kernel's plug-in interfaces. eonsim/_plugins.py first wraps each in an object whose
// attribute `main` is the function to call, and whose optional hooks are None if it lacks them.
#include "eonsim/eonsim.h"
#include "eonsim/support/registry.h"
#include "python/call.h"
#include "python/shutdown.h"
#include "python/views.h"

namespace eonsim {
namespace {

// A Python object that any thread may call, copy or drop. A copy is deep, so that each run has its own state.
class Callback {
 public:
  Callback(nb::object object, Context& context) : object_(std::move(object)), context_(context) {}
  Callback(const Callback& other)
      : object_(other.call(
            [](nb::handle object) { return call_python(nb::module_::import_("copy").attr("deepcopy"), object); })),
        context_(other.context_) {}
  Callback& operator=(const Callback&) = delete;
  ~Callback() {
    if (!nb::is_alive()) {
      object_.release();  // the interpreter is gone, so the object is leaked
      return;
    }
    const GilLock gil;
    object_.reset();
  }

  template <class Work>
  std::invoke_result_t<Work, nb::handle> call(const Work& work) const {
    const GilLock gil;
    try {
      return work(object_);
    } catch (const nb::python_error&) {
      context_.keep(std::current_exception());
    }
    fail("a Python callback raised an exception");
  }

 private:
  nb::object object_;
  Context& context_;
};

// Converts a callback's return value, or raises a TypeError that says what was expected.
template <class Value>
Value answer(const nb::object& given, const char* expected) {
  Value value;
  if (nb::try_cast(given, value)) return value;
  PyErr_Format(PyExc_TypeError, "%s, not %R", expected, given.ptr());
  throw nb::python_error();
}

class PythonHeuristic final : public CopyableHeuristic<PythonHeuristic> {
 public:
  PythonHeuristic(const nb::object& object, Context& context)
      : callback_(object, context), listens_(!object.attr("departed").is_none()) {}

  std::optional<Channel> place(const Request& request) override {
    return callback_.call([&](nb::handle object) {
      const LifetimeToken token = token_of_callback();
      return answer<std::optional<Channel>>(call_python(object.attr("main"), RequestView(request, token)),
                                            "a heuristic returns a Channel or None");
    });
  }

  void departed(const Departure& gone) override {
    if (!listens_) return;
    callback_.call([&](nb::handle object) {
      const LifetimeToken token = token_of_callback();
      const nb::object departure = nb::module_::import_("eonsim._values").attr("Departure");
      call_python(object.attr("departed"),
                  call_python(departure, RoutesView(gone.routes, token), gone.channel, gone.number, gone.time));
    });
  }

 private:
  Callback callback_;
  bool listens_;
};

class PythonAllocator final : public CopyableAllocator<PythonAllocator> {
 public:
  PythonAllocator(const nb::object& object, Context& context)
      : callback_(object, context),
        tidies_(!object.attr("tidy").is_none()),
        preempts_(nb::cast<bool>(object.attr("preempts"))),
        concludes_(!object.attr("conclude").is_none()) {}

  void serve(Connection& pair) override {
    callback_.call([&](nb::handle object) {
      const LifetimeToken token = token_of_callback();
      call_python(object.attr("main"), ConnectionView(pair, token));
    });
  }

  void tidy(const Connections& all) override {
    if (tidies_) call_with_all_pairs("tidy", all);
  }
  bool preempts() const override { return preempts_; }
  void conclude(const Connections& all) override {
    if (concludes_) call_with_all_pairs("conclude", all);
  }

 private:
  void call_with_all_pairs(const char* hook, const Connections& all) const {
    callback_.call([&](nb::handle object) {
      TidyState tidying = {.all = all};
      const LifetimeToken token = token_of_callback();
      call_python(object.attr(hook), ConnectionsView(tidying, token));
    });
  }

  Callback callback_;
  bool tidies_;
  bool preempts_;
  bool concludes_;
};

class PythonPolicy final : public Policy {
 public:
  PythonPolicy(const nb::object& object, Context& context) : callback_(object, context) {}

  std::vector<Move> decide(const Situation& now) const override {
    return callback_.call([&](nb::handle object) {
      using Pairs = std::vector<std::pair<int, int>>;
      const LifetimeToken token = token_of_callback();
      const auto pairs = answer<std::optional<Pairs>>(call_python(object.attr("main"), SituationView(now, token)),
                                                      "a policy returns a list of (client, dc), or None");
      std::vector<Move> moves;
      for (const auto& [client, dc] : pairs.value_or(Pairs())) moves.push_back({.client = client, .dc = dc});
      return moves;
    });
  }

 private:
  Callback callback_;
};

class PythonForecaster final : public Forecaster {
 public:
  PythonForecaster(const nb::object& object, Context& context) : callback_(object, context) {}

  bool forecast(std::span<const double> past, std::span<double> future) const override {
    const auto values = callback_.call([&](nb::handle object) {
      return answer<std::vector<double>>(call_python(object.attr("main"), array_of<double>(past), future.size()),
                                         "a forecaster returns a sequence of numbers");
    });
    if (values.size() != future.size())
      refuse_call("illegal forecast: ", values.size(), " values for a horizon of ", future.size());
    std::ranges::copy(values, future.begin());
    return true;
  }

 private:
  Callback callback_;
};

// Calls `work` with the interface of a flag's algorithms, and our class for it.
template <class Work>
auto for_flag(const std::string& flag, const Work& work) {
  if (flag == "heuristic") return work.template operator()<StatefulHeuristic, PythonHeuristic>();
  if (flag == "allocator") return work.template operator()<Allocator, PythonAllocator>();
  if (flag == "policy") return work.template operator()<Policy, PythonPolicy>();
  return work.template operator()<Forecaster, PythonForecaster>();
}

}  // namespace

void bind_callbacks(nb::module_& module) {
  module.def(
      "add_plugin",
      [](Context& context, const std::string& flag, const std::string& name, const nb::object& object) {
        return for_flag(flag, [&]<class Plugin, class Ours>() {
          return add_plugin(name, std::shared_ptr<const Plugin>(std::make_shared<Ours>(object, context))).ok();
        });
      },
      "False if the name is taken. The context must outlive every use.");
  module.def("remove_plugin", [](const std::string& flag, const std::string& name) {
    for_flag(flag, [&]<class Plugin, class Ours>() { Registry<Plugin>::remove(name); });
  });
}

}  // namespace eonsim
