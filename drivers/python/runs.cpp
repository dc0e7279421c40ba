// Python's runs to step through. The kernel's stepped runs do the work, and this adds what Python needs: releasing the
// GIL, hearing Ctrl-C, and keeping two threads off one run. Python keeps each run's context alive.
#include "eonsim/api/stepped_runs.h"
#include "eonsim/settings/idle.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/request_world.h"
#include "eonsim/study/statistics.h"
#include "python/single.h"
#include "python/views.h"

namespace eonsim {
namespace {

template <class Stepped>
class PythonRun {
 public:
  PythonRun(Context& context, Flags flags) : context_(context), flags_(std::move(flags)) {}
  PythonRun(const PythonRun& other) : context_(other.context_), flags_(other.flags_) {
    other.without_gil([&](const Stepped& stepped, const Poll& /*poll*/) { stepped_.emplace(stepped); });
  }
  PythonRun& operator=(const PythonRun&) = delete;

  const Flags& flags() const { return flags_; }
  const auto& run() const { return stepped().run(); }

 protected:
  const Stepped& stepped() const {
    check_usable();
    return *stepped_;
  }

  // Calls `work` with the run, and with a Poll that hears Ctrl-C.
  template <class Work>
  void without_gil(const Work& work) const {
    check_usable();
    const ExclusiveUse in_use(busy_);
    Call call(context_);
    call.run_here([&] { work(*stepped_, [&] { call.poll(); }); });
  }

  // `prepare` gives the scenario, with its defaults.
  template <class Prepare>
  void start(const Prepare& prepare) {
    const ExclusiveUse in_use(busy_);
    Call(context_).run_here([&] { stepped_.emplace(context_.setup(), prepare(context_.setup())); });
  }

 private:
  void check_usable() const {
    const ExclusiveUse in_use(busy_);
    if (!stepped_ || stepped_->has_failed()) fail("the run has failed, and cannot go on");
  }

  Context& context_;
  Flags flags_;
  mutable std::optional<Stepped> stepped_;
  mutable bool busy_ = false;
};

// The policy of a steered run.
class StayPut final : public Policy {
  std::vector<Move> decide(const Situation& /*now*/) const override { return {}; }
};

class PythonFlowRun : public PythonRun<SteppedFlowRun> {
 public:
  // A `steered` run has its tries as usual, but leaves all moves to the caller.
  PythonFlowRun(Context& context, const Flags& flags, bool steered)
      : PythonRun(context, flags), given_(scenario_from(scenario_settings(), flags)) {
    start([&](const Setup& setup) {
      scenario_ = fit_to_network(setup, with_defaults(given_), flags.contains("dcs"));
      if (steered) {
        constexpr int kAlphaOfAnAgent = 100;
        scenario_.custom_policy = std::make_shared<StayPut>();
        scenario_.alpha = given_.alpha.value_or(scenario_.alpha.value_or(kAlphaOfAnAgent));
      }
      setup.notices()->give_all(idle_notices(flags_that_may_be_idle(flags), std::span<const Scenario>(&scenario_, 1)),
                                NoticeKind::kUnusedSetting);
      return scenario_;
    });
  }
  // Declaring this leaves out the move constructor, which would copy too, and so might throw.
  PythonFlowRun(const PythonFlowRun&) = default;

  void restart(std::uint64_t seed) {
    start([&](const Setup& /*setup*/) {
      scenario_.seed = seed;
      return scenario_;
    });
  }

  void step(int iterations) {
    without_gil([&](SteppedFlowRun& stepped, const Poll& poll) { stepped.step(iterations, poll); });
  }

  void relocate(int client, int dc) {
    without_gil([&](SteppedFlowRun& stepped, const Poll& /*poll*/) { stepped.relocate({.client = client, .dc = dc}); });
  }

  std::vector<std::pair<int, int>> ask(const std::string& policy) const {
    std::vector<std::pair<int, int>> moves;
    without_gil([&](const SteppedFlowRun& stepped, const Poll& /*poll*/) {
      Scenario other = given_;
      other.policy = policy;
      for (const Move move : stepped.ask(relocation_spec_of(with_defaults(other))))
        moves.emplace_back(move.client, move.dc);
    });
    return moves;
  }

  // Each node's service traffic in the latest iteration, or zeros before the first.
  Array<double> service() const {
    const FlowRun& flow_run = run();
    Values latest(flow_run.world().graph->nodes());
    if (const int t = flow_run.iteration(); t > 0)
      std::ranges::transform(node_series(*flow_run.world().traffic, Series::kService, t, t), latest.begin(),
                             [](const Values& series) { return series[0]; });
    return array_of<double>(latest);
  }

  std::map<std::string, double> metrics() const {
    const Metrics all = run().metrics();
    std::map<std::string, double> chosen = named(all, metric_columns(), flags());
    // The flags no longer say what a plug-in does, since its name is given up once the run has started.
    if (run().world().allocator->preempts()) chosen["preemptions"] = all.preemptions;
    return chosen;
  }

  int alpha() const { return scenario_.alpha.value_or(0); }

 private:
  Scenario given_;
  Scenario scenario_;
};

class PythonRequestRun : public PythonRun<SteppedRequestRun> {
 public:
  PythonRequestRun(Context& context, const Flags& flags) : PythonRun(context, flags) {
    start([&](const Setup& setup) {
      PoissonScenario scenario = with_defaults(setup, scenario_from(poisson_settings(), flags));
      setup.notices()->give_all(idle_notices(flags, std::span<const PoissonScenario>(&scenario, 1)),
                                NoticeKind::kUnusedSetting);
      return scenario;
    });
  }
  // A fork does not share the views of the original's request.
  PythonRequestRun(const PythonRequestRun& other) : PythonRun(other) {}
  PythonRequestRun& operator=(const PythonRequestRun&) = delete;

  std::optional<RequestView> next() {
    const std::optional<Request> request = stepped().next();
    if (!request) return std::nullopt;
    if (!token_) token_ = std::make_shared<std::thread::id>();  // for any thread
    return RequestView(*request, token_);
  }

  // An illegal call must leave the request's views valid, so it is found before they expire.
  void decide(const std::optional<Channel>& channel) {
    stepped().check_decision(channel);
    token_.reset();
    without_gil([&](SteppedRequestRun& stepped, const Poll& /*poll*/) { stepped.decide(channel); });
  }

  void step(std::int64_t requests) {
    token_.reset();
    without_gil([&](SteppedRequestRun& stepped, const Poll& poll) { stepped.step(requests, poll); });
  }

 private:
  LifetimeToken token_;
};

// Whether a path leads from the row's node to the column's.
Array<bool> reachability(const Graph& graph) {
  const int nodes = graph.nodes();
  Array<bool> reaches = new_array<bool>(nodes, nodes);
  for (int from = 0; from < nodes; ++from) {
    for (int to = 0; to < nodes; ++to) reaches.data()[from * nodes + to] = graph.reaches(from, to);
  }
  return reaches;
}

}  // namespace

void bind_runs(nb::module_& module) {
  nb::class_<PythonFlowRun>(module, "FlowRun")
      .def(nb::init<Context&, const Flags&, bool>(), nb::keep_alive<1, 2>())
      .def("fork", [](const PythonFlowRun& self) { return new PythonFlowRun(self); })
      .def("restart", &PythonFlowRun::restart)
      .def("step", &PythonFlowRun::step)
      .def("relocate", &PythonFlowRun::relocate)
      .def("ask", &PythonFlowRun::ask)
      .def("service", &PythonFlowRun::service)
      .def("alpha", &PythonFlowRun::alpha)
      .def("iteration", [](const PythonFlowRun& self) { return self.run().iteration(); })
      .def("iterations", [](const PythonFlowRun& self) { return self.run().world().iterations(); })
      .def("next_try", [](const PythonFlowRun& self) { return self.run().next_try(); })
      .def("working_dcs", [](const PythonFlowRun& self) { return self.run().state().working_dcs(self.run().world()); })
      .def("dcs", [](const PythonFlowRun& self) { return self.run().world().roles.dcs; })
      .def("reaches", [](const PythonFlowRun& self) { return reachability(*self.run().world().graph); })
      .def("assignment", [](const PythonFlowRun& self) { return array_of<std::int64_t>(self.run().dc_of()); })
      .def("rejected", [](const PythonFlowRun& self) { return array_of<std::int64_t>(self.run().state().rejected_at); })
      .def("metrics", &PythonFlowRun::metrics)
      .def("layout", [](const PythonFlowRun& self) { return layout_of(self.run().world().graph->network()); })
      .def("spectrum", [](const PythonFlowRun& self) {
        return taken_slices(self.run().state().ledger.spectrum(), /*shared=*/false);
      });

  nb::class_<PythonRequestRun>(module, "RequestsRun")
      .def(nb::init<Context&, const Flags&>(), nb::keep_alive<1, 2>())
      .def("fork", [](const PythonRequestRun& self) { return new PythonRequestRun(self); })
      .def("next", &PythonRequestRun::next)
      .def("decide", &PythonRequestRun::decide, nb::arg("channel").none())
      .def("step", &PythonRequestRun::step)
      .def("finished", [](const PythonRequestRun& self) { return self.run().finished(); })
      .def("metrics",
           [](const PythonRequestRun& self) { return named(self.run().metrics(), poisson_columns(), self.flags()); })
      .def("layout", [](const PythonRequestRun& self) { return layout_of(self.run().world().graph->network()); })
      .def("spectrum", [](const PythonRequestRun& self) {
        return taken_slices(self.run().spectrum(), self.run().world().shared_spectrum);
      });
}

}  // namespace eonsim
