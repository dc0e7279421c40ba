// Runs of both models to step through. Python keeps each one's context alive.
#include "eonsim/flows/relocation/catalogue.h"
#include "eonsim/requests/request_run.h"
#include "eonsim/settings/idle.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/request_world.h"
#include "eonsim/study/statistics.h"
#include "python/single.h"
#include "python/views.h"

namespace eonsim {
namespace {

template <class Kernel>
class Stepped {
 public:
  Stepped(Context& context, Flags flags) : context_(context), flags_(std::move(flags)) {}
  Stepped(const Stepped& other) : context_(other.context_), flags_(other.flags_) {
    other.change([&](Kernel& run) { run_.emplace(run); });
  }
  Stepped& operator=(const Stepped&) = delete;

  const Flags& flags() const { return flags_; }
  const Kernel& run() const {
    const Busy idle(busy_);
    if (!run_) fail("the run has failed, and cannot go on");
    return *run_;
  }

  // Without the GIL. A failure in `work` leaves the run as it is.
  template <class Work>
  void change(const Work& work) const {
    run();
    const Busy busy(busy_);
    Call(context_).here([&] { work(*run_); });
  }

  // Calls `stretch` until it returns false. Ctrl-C leaves the run whole, and any failure ends it.
  template <class Stretch>
  void go_on(const Stretch& stretch) {
    run();
    const Busy busy(busy_);
    Call call(context_);
    call.here([&] {
      for (;; call.poll()) {
        try {
          if (!stretch(*run_)) return;
        } catch (...) {
          run_.reset();
          throw;
        }
      }
    });
  }

 protected:
  template <class Make>
  void start(const Make& make) {
    const Busy busy(busy_);
    Call(context_).here([&] { run_.emplace(make(context_.setup())); });
  }

  Context& context_;
  Flags flags_;
  mutable std::optional<Kernel> run_;
  mutable bool busy_ = false;
};

class StayPut final : public Policy {
  std::vector<Move> decide(const Situation& /*now*/) const override { return {}; }
};

class PythonFlowRun : public Stepped<FlowRun> {
 public:
  // If it is `steered`, its tries come and go, but the policy makes no move.
  PythonFlowRun(Context& context, const Flags& flags, bool steered)
      : Stepped(context, flags), given_(scenario_from(scenario_settings(), flags)) {
    start([&](const Setup& setup) {
      scenario_ = fit_to_network(setup, with_defaults(given_), flags.contains("dcs"));
      if (steered) {
        scenario_.custom_policy = std::make_shared<StayPut>();
        scenario_.alpha = given_.alpha.value_or(scenario_.alpha.value_or(100));
      }
      setup.notices()->give_all(idle_notices(flags_that_may_be_idle(flags), std::span<const Scenario>(&scenario_, 1)),
                                NoticeKind::kUnusedSetting);
      return make_run(setup, scenario_);
    });
  }
  PythonFlowRun(const PythonFlowRun&) = default;  // and no move, which would copy too, and so might throw

  void restart(std::uint64_t seed) {
    start([&](const Setup& setup) { return scenario_.seed = seed, make_run(setup, scenario_); });
  }

  void step(int iterations) {
    const std::int64_t last = std::int64_t{run().state().t} + iterations;
    go_on([&](FlowRun& run) {
      run.advance(static_cast<int>(std::min<std::int64_t>(last, run.state().t + 100)));
      return !run.finished() && run.state().t < last;
    });
  }

  void relocate(int client, int dc) {
    change([&](FlowRun& run) {
      if (run.finished()) refuse_call("illegal move: the run has ended");
      run.relocate(std::array{Move{client, dc}});
    });
  }

  std::vector<std::pair<int, int>> ask(const std::string& policy) const {
    std::vector<std::pair<int, int>> pairs;
    change([&](const FlowRun& run) {
      if (run.finished()) refuse_call("illegal call: the run has ended");
      Scenario other = given_;
      other.policy = policy;
      for (const Move move : run.relocator().ask(relocation_spec_of(with_defaults(other)), run.world(), run.state()))
        pairs.emplace_back(move.client, move.dc);
    });
    return pairs;
  }

  Array<double> service() const {
    const FlowRun& own = run();
    Values latest(own.world().graph->nodes());
    if (const int t = own.state().t; t > 0)
      std::ranges::transform(node_series(*own.world().traffic, Series::kService, t, t), latest.begin(),
                             [](const Values& series) { return series[0]; });
    return array_of<double>(latest);
  }

  int alpha() const { return scenario_.alpha.value_or(0); }

 private:
  Scenario given_;
  Scenario scenario_;
};

class PythonRequestRun : public Stepped<RequestRun> {
 public:
  PythonRequestRun(Context& context, const Flags& flags) : Stepped(context, flags) {
    start([&](const Setup& setup) {
      const PoissonScenario scenario = with_defaults(setup, scenario_from(poisson_settings(), flags));
      setup.notices()->give_all(idle_notices(flags, std::span(&scenario, 1)), NoticeKind::kUnusedSetting);
      return RequestRun(make_world(setup, scenario));
    });
  }
  PythonRequestRun(const PythonRequestRun& other) : Stepped(other) {}
  PythonRequestRun& operator=(const PythonRequestRun&) = delete;

  std::optional<RequestView> next() {
    if (run().finished()) return std::nullopt;
    if (!token_) token_ = std::make_shared<std::thread::id>();
    return RequestView(run().next(), token_);
  }

  void decide(const std::optional<Channel>& channel) {
    if (run().finished()) refuse_call("illegal call: the run has ended");
    if (channel) run().check_placement(*channel);
    token_.reset();
    go_on([&](RequestRun& run) { return run.decide(channel), false; });
  }

  void step(std::int64_t requests) {
    token_.reset();
    go_on([&](RequestRun& run) {
      const std::int64_t stretch = std::min<std::int64_t>(requests, 50'000);
      run.advance(stretch);
      return (requests -= stretch) > 0 && !run.finished();
    });
  }

 private:
  LifetimeToken token_;
};

}  // namespace

void bind_runs(nb::module_& module) {
  nb::class_<PythonFlowRun>(module, "FlowRun")
      .def(nb::init<Context&, const Flags&, bool>(), nb::keep_alive<1, 2>())
      .def("fork", [](const PythonFlowRun& own) { return new PythonFlowRun(own); })
      .def("restart", &PythonFlowRun::restart)
      .def("step", &PythonFlowRun::step)
      .def("relocate", &PythonFlowRun::relocate)
      .def("ask", &PythonFlowRun::ask)
      .def("service", &PythonFlowRun::service)
      .def("alpha", &PythonFlowRun::alpha)
      .def("iteration", [](const PythonFlowRun& own) { return own.run().state().t; })
      .def("iterations", [](const PythonFlowRun& own) { return own.run().world().iterations(); })
      .def("next_try", [](const PythonFlowRun& own) { return own.run().next_try(); })
      .def("working_dcs", [](const PythonFlowRun& own) { return own.run().state().working_dcs(own.run().world()); })
      .def("dcs", [](const PythonFlowRun& own) { return own.run().world().roles.dcs; })
      .def("reaches",
           [](const PythonFlowRun& own) {
             const Graph& graph = *own.run().world().graph;
             Array<bool> all = new_array<bool>(graph.nodes(), graph.nodes());
             for (int pair = 0; pair < graph.nodes() * graph.nodes(); ++pair)
               all.data()[pair] = graph.reaches(pair / graph.nodes(), pair % graph.nodes());
             return all;
           })
      .def("assignment", [](const PythonFlowRun& own) { return array_of<std::int64_t>(own.run().state().dc_of); })
      .def("rejected", [](const PythonFlowRun& own) { return array_of<std::int64_t>(own.run().state().rejected_at); })
      .def("metrics",
           [](const PythonFlowRun& own) { return named(own.run().metrics(), metric_columns(), own.flags()); })
      .def("layout", [](const PythonFlowRun& own) { return layout_of(own.run().world().graph->network()); })
      .def("spectrum",
           [](const PythonFlowRun& own) { return taken_slices(own.run().state().ledger.spectrum(), false); });

  nb::class_<PythonRequestRun>(module, "RequestsRun")
      .def(nb::init<Context&, const Flags&>(), nb::keep_alive<1, 2>())
      .def("fork", [](const PythonRequestRun& own) { return new PythonRequestRun(own); })
      .def("next", &PythonRequestRun::next)
      .def("decide", &PythonRequestRun::decide, nb::arg("channel").none())
      .def("step", &PythonRequestRun::step)
      .def("finished", [](const PythonRequestRun& own) { return own.run().finished(); })
      .def("metrics",
           [](const PythonRequestRun& own) { return named(own.run().metrics(), poisson_columns(), own.flags()); })
      .def("layout", [](const PythonRequestRun& own) { return layout_of(own.run().world().graph->network()); })
      .def("spectrum", [](const PythonRequestRun& own) {
        return taken_slices(own.run().spectrum(), own.run().world().shared_spectrum);
      });
}

}  // namespace eonsim
