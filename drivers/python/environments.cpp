// Any number of reinforcement-learning environments of the request model. One call steps them all and writes straight
// into NumPy's arrays, so that they share the cost of a call from Python.
#include "eonsim/requests/heuristics/catalogue.h"
#include "eonsim/requests/learning/environment.h"
#include "eonsim/settings/idle.h"
#include "eonsim/setup/conflicts.h"
#include "eonsim/setup/request_world.h"
#include "eonsim/support/parallel.h"
#include "python/single.h"

namespace eonsim {
namespace {

template <class Value, int kDimensions = 1>
using ArrayArgument = nb::ndarray<Value, nb::ndim<kDimensions>, nb::c_contig, nb::device::cpu>;

std::shared_ptr<const RequestWorld> world_of(Context& context, const Flags& flags) {
  std::shared_ptr<const RequestWorld> world;
  Call(context).run_here([&] {
    const PoissonScenario scenario =
        with_defaults(context.setup(), scenario_from(poisson_settings(), flags), WarmUpRule::kFilled);
    refuse_bound_of_stepped_run(scenario.bound);
    context.setup().notices()->give_all(idle_notices(flags, std::span(&scenario, 1)), NoticeKind::kUnusedSetting);
    world = make_world(context.setup(), scenario);
  });
  if (world->stateful && world->heuristic_kind == HeuristicKind::kPlugIn)
    refuse_flag("heuristic", "an environment's warm-up takes a built-in one; play your own as the agent");
  return world;
}

class Environments {
 public:
  Environments(Context& context, const Flags& flags, int count, int window, bool shows_spectrum, bool shows_holding)
      : context_(context),
        flags_(flags),
        spec_(*world_of(context, flags), window, shows_spectrum, shows_holding),
        environments_(count),
        allowed_(new_array<bool>(count, spec_.actions())),
        thread_pool_(context.threads()) {}

  const Flags& flags() const { return flags_; }
  const EnvironmentSpec& spec() const { return spec_; }
  Array<bool> allowed() const { return allowed_; }

  // Starts an episode in each chosen environment. One with a seed starts afresh, and any other keeps its network.
  void reset(const std::vector<bool>& chosen, const std::vector<std::optional<std::uint64_t>>& seeds,
             const ArrayArgument<float, 2>& values) {
    check_size(chosen.size(), 1);
    check_size(seeds.size(), 1);
    check_size(values.size(), spec_.values());
    const ExclusiveUse in_use(busy_);
    for (std::size_t k = 0; k < environments_.size(); ++k) {
      if (!chosen[k] || !seeds[k]) check_started(k);
    }
    Call call(context_);
    call.run_here([&] {
      parallel_for(static_cast<int>(environments_.size()), [&](int k) {
        call.poll();
        guarded(k, [&] {
          if (chosen[k] && seeds[k]) environments_[k].emplace(spec_, *seeds[k]);
          if (chosen[k]) start_episode(k);
          observe(k, values.data());
        });
      });
    });
  }

  // For a lone environment, which is not reset by itself. Returns whether it carried, and whether the episode is over.
  std::pair<bool, bool> step_one(std::int64_t action, const ArrayArgument<float>& values) {
    check_size(values.size(), spec_.values());
    const ExclusiveUse in_use(busy_);
    check_action(action);
    if (at(0).episode_is_over()) fail("the episode is over; call reset()");
    bool carried = false;
    guarded(0, [&] {
      carried = environments_[0]->step(static_cast<int>(action));
      observe(0, values.data());
    });
    if (spec_.world->is_replayed()) context_.pass_on_notices();
    return {carried, environments_[0]->episode_is_over()};
  }

  // Steps all environments. One whose episode is over starts the next instead. Returns whether any episode has ended.
  bool step(const ArrayArgument<const std::int64_t>& given, const ArrayArgument<float, 2>& values,
            const ArrayArgument<double>& rewards, const ArrayArgument<bool>& over) {
    check_size(given.size(), 1);
    check_size(values.size(), spec_.values());
    check_size(rewards.size(), 1);
    check_size(over.size(), 1);
    const ExclusiveUse in_use(busy_);
    actions_.assign(given.data(), given.data() + given.size());  // another thread could change the array
    for (const std::int64_t action : actions_) check_action(action);
    if (!all_started_) {
      for (std::size_t k = 0; k < environments_.size(); ++k) check_started(k);
    }
    all_started_ = true;
    {
      const nb::gil_scoped_release released;
      thread_pool_.share(static_cast<int>(environments_.size()), [&](int begin, int end) {
        for (int k = begin; k < end; ++k) {
          // Each of the next few environments is one stage further in fetching its data, so it is in the cache in time.
          for (int stage = 0; stage < RequestRun::kPrefetchStages; ++stage) {
            if (const int ahead = k + RequestRun::kPrefetchStages - stage; ahead < end)
              environments_[ahead]->prefetch(stage);
          }
          guarded(k, [&] {
            if (environments_[k]->episode_is_over()) {
              start_episode(k);
              rewards.data()[k] = 0;
            } else {
              const bool carried = environments_[k]->step(static_cast<int>(actions_[k]));
              rewards.data()[k] = carried ? 1 : -1;
            }
            over.data()[k] = environments_[k]->episode_is_over();
            observe(k, values.data());
          });
        }
      });
    }
    if (spec_.world->is_replayed()) context_.pass_on_notices();
    return std::find(over.data(), over.data() + over.size(), true) != over.data() + over.size();
  }

  // The action that the heuristic would take in each environment, and whether all those actions place the very channels
  // that it chose.
  std::pair<Array<std::int64_t>, bool> suggest(const std::string& name) {
    std::vector<std::string> names;
    for (const NamedHeuristic& named : built_in_heuristics()) names.push_back(named.name);
    const NamedHeuristic& chosen = *built_in_heuristic(word_flag("heuristic", name, names));
    if (chosen.kind == HeuristicKind::kRepack)
      refuse_flag("heuristic", "repack moves light-paths, which no action can");
    const ExclusiveUse in_use(busy_);
    auto& prototype = prototypes_[chosen.name];
    if (chosen.make != nullptr && !prototype) prototype = chosen.make(*spec_.world);
    Array<std::int64_t> actions = new_array<std::int64_t>(environments_.size());
    bool all_exact = true;
    for (std::size_t k = 0; k < environments_.size(); ++k) {
      Environment& environment = at(k);
      std::optional<Channel> channel;
      if (!environment.run().finished())
        channel = prototype ? environment.ask(*prototype) : environment.ask(*chosen.heuristic);
      const auto action = environment.action_of(channel);
      actions.data()[k] = action;
      if (!channel) continue;
      const std::optional<Channel> placed = environment.channel_of(action);
      if (!placed || placed->first != channel->first) all_exact = false;
    }
    return {actions, all_exact};
  }

  const RequestRun& run(std::size_t k) {
    const ExclusiveUse in_use(busy_);
    return at(k).run();
  }

 private:
  void check_started(std::size_t k) const {
    if (!environments_.at(k)) fail("call reset() first");
  }
  Environment& at(std::size_t k) {
    check_started(k);
    return *environments_[k];
  }
  void check_size(std::size_t size, std::size_t each) const {
    if (size != environments_.size() * each)
      refuse("an array has ", size, " values, and needs ", environments_.size() * each);
  }
  void check_action(std::int64_t action) const {
    if (action < 0 || action >= spec_.actions()) refuse("action ", action, " is not from 0 to ", spec_.actions() - 1);
  }

  // A replayed file starts over.
  void start_episode(int k) {
    if (spec_.world->is_replayed() && environments_[k]->run().metrics().requests > 0)
      environments_[k].emplace(spec_, spec_.world->seed);
    environments_[k]->start_episode();
  }
  void observe(std::size_t k, float* values) {
    environments_[k]->observe(values + k * spec_.values(), allowed_.data() + k * spec_.actions());
  }

  // An error, such as a bad line of a replayed file, leaves an environment between two requests. It is then dropped,
  // and needs a reset.
  template <class Work>
  void guarded(int k, const Work& work) {
    try {
      work();
    } catch (...) {
      environments_[k].reset();
      all_started_ = false;
      throw;
    }
  }

  Context& context_;
  Flags flags_;
  EnvironmentSpec spec_;
  std::vector<std::optional<Environment>> environments_;
  std::atomic<bool> all_started_ = false;  // saves checking each environment at each step
  std::map<std::string, std::unique_ptr<StatefulHeuristic>> prototypes_;
  Array<bool> allowed_;
  std::vector<std::int64_t> actions_;
  ThreadPool thread_pool_;
  bool busy_ = false;
};

}  // namespace

void bind_environments(nb::module_& module) {
  const auto exact = [](const char* name) { return nb::arg(name).noconvert(); };
  nb::class_<Environments>(module, "Environments")
      .def(nb::init<Context&, const Flags&, int, int, bool, bool>(), nb::keep_alive<1, 2>())
      .def("actions", [](const Environments& self) { return self.spec().actions(); })
      .def("values", [](const Environments& self) { return self.spec().values(); })
      .def("slices", [](const Environments& self) { return self.spec().world->spectrum_plan->slices; })
      .def("allowed", &Environments::allowed, nb::rv_policy::reference, "The masks. Each step writes into this array.")
      .def("reset", &Environments::reset, nb::arg("chosen"), nb::arg("seeds"), exact("values"))
      .def("step_one", &Environments::step_one, nb::arg("action"), exact("values"))
      .def("step", &Environments::step, exact("actions"), exact("values"), exact("rewards"), exact("over"))
      .def("suggest", &Environments::suggest)
      .def("metrics", [](Environments& self,
                         std::size_t k) { return named(self.run(k).final_metrics(), poisson_columns(), self.flags()); })
      .def("spectrum", [](Environments& self, std::size_t k) {
        return taken_slices(self.run(k).spectrum(), self.spec().world->shared_spectrum);
      });
}

}  // namespace eonsim
