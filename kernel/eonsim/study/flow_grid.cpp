// A flag multiplies only the policies or allocators that use it. So the grid is a sum of branches, each a product of
// its own flags, and an index is decoded by finding its branch first.
#include "eonsim/study/flow_grid.h"

#include <algorithm>

#include "eonsim/settings/settings.h"
#include "eonsim/setup/bounds.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/study/histories.h"
#include "eonsim/study/profiles.h"

namespace eonsim {
namespace {

// Runs of one α share the most, so chunks are cut between values of α wherever these sizes allow.
constexpr std::uint64_t kUsualChunk = 1024;
constexpr std::uint64_t kLargestChunk = 8192;

std::string spell_out_all(const std::string& policies) {
  std::vector<std::string> names;
  for (const std::string& name : split(policies, ',')) {
    if (lower(name) != "all") {
      names.push_back(name);
      continue;
    }
    for (const NamedPolicy& policy : paper_policies()) names.push_back(policy.name);
  }
  return join(names, ",");
}

Flags flow_flags(Flags flags) {
  flags.emplace("policy", "none");
  flags.emplace("allocator", "tdrsa");
  flags["policy"] = spell_out_all(flags["policy"]);
  if (flags.contains("dc-nodes")) flags.erase("dcs");
  return flags;
}

}  // namespace

FlowGrid::FlowGrid(const GridSpec& spec) : GridOf(spec, flow_flags(spec.flags), scenario_settings(), metric_columns()) {
  plan_worlds();
  plan_variants();
  times(times(worlds_, variants_), seeds());  // refuses a grid with too many runs
}

FlowGrid::Product FlowGrid::product(std::initializer_list<std::string_view> names) const {
  Product found;
  for (const std::string_view name : names) {
    if (const Dimension* dimension = find(name)) found.push_back(dimension);
  }
  return found;
}

void FlowGrid::plan_worlds() {
  for (const Dimension& dimension : dimensions_) {
    const Setting<Scenario>& setting = *dimension.setting;
    const bool apart = setting.stage == Stage::kSeed || setting.stage == Stage::kRelocation ||
                       setting.name == "allocator" || setting.name == "max-moves";
    if (!apart) world_product_.push_back(&dimension);
  }
  for (const std::string& name : find("allocator")->axis.extremes()) {
    const Product own = allocator_kind_of(name) == AllocatorKind::kAdaptive ? product({"max-moves"}) : Product();
    allocators_.push_back({.name = name, .product = own, .size = size_of(own)});
    per_allocator_ += allocators_.back().size;
  }
  worlds_ = times(times(size_of(world_product_), per_allocator_), std::max<std::size_t>(1, spec().variations.size()));
}

void FlowGrid::plan_variants() {
  for (const std::string& name : find("policy")->axis.extremes()) {
    const NamedPolicy policy = find_policy(name);
    if (!policy.policy) {
      with_none_ = 1;
      continue;
    }
    // An empty name is that of no dimension, and so is left out.
    const Product own =
        product({"t-start", policy.uses_forecast ? "forecast" : "", policy.uses_dc_load ? "dc-load" : "",
                 policy.tuning.beta_r ? "beta-r" : "", policy.tuning.beta_t ? "beta-t" : ""});
    policies_.push_back({.name = name, .product = own, .size = size_of(own)});
    per_alpha_ += policies_.back().size;
  }
  const std::uint64_t relocating = times(per_alpha_, size_of(product({"alpha"})));
  variants_ = with_none_ + relocating;
  if (relocating == 0) return;
  chunk_size_ = per_alpha_ > kUsualChunk ? std::min(per_alpha_, kLargestChunk) : kUsualChunk / per_alpha_ * per_alpha_;
  chunks_ = (relocating + chunk_size_ - 1) / chunk_size_;
}

// The variants of a chunk. The first chunk also has the policy "none", if the grid does.
FlowGrid::Range FlowGrid::chunk(std::uint64_t number) const {
  const std::uint64_t first = number == 0 ? 0 : with_none_ + number * chunk_size_;
  return {.first = first, .count = std::min(variants_, with_none_ + (number + 1) * chunk_size_) - first};
}

FlowGrid::Range FlowGrid::group(std::uint64_t number) const {
  const Range variants = chunk(number / seeds() % chunks_);
  const std::uint64_t world = number / seeds() / chunks_;
  const std::uint64_t first_run_of_chunk = (world * variants_ + variants.first) * seeds();
  return {.first = first_run_of_chunk + number % seeds() * variants.count, .count = variants.count};
}

FlowGrid::RunIndex FlowGrid::place(std::uint64_t run) const {
  const std::uint64_t world = run / seeds() / variants_;
  const std::uint64_t within = run - world * variants_ * seeds();
  const std::uint64_t number = (std::max(within / seeds(), with_none_) - with_none_) / chunk_size_;
  const Range variants = chunk(number);
  const std::uint64_t offset = within - variants.first * seeds();
  const std::uint64_t seed = offset / variants.count;
  return {.setting = world * variants_ + variants.first + offset % variants.count,
          .seed = seed,
          .group = (world * chunks_ + number) * seeds() + seed};
}

const FlowGrid::Branch& FlowGrid::apply_branch(const std::vector<Branch>& branches, std::uint64_t index,
                                               Scenario& scenario) {
  auto branch = branches.begin();
  while (index >= branch->size) {
    index -= branch->size;
    ++branch;
  }
  apply(branch->product, index, scenario);
  return *branch;
}

Scenario FlowGrid::scenario(RunIndex place) const {
  Scenario scenario;
  scenario.seed = seed(place.seed);
  const std::uint64_t world = place.setting / variants_;
  scenario.allocator = apply_branch(allocators_, world % per_allocator_, scenario).name;
  apply(world_product_, world / per_allocator_, scenario);

  // What a policy ignores is shown as the first value given.
  apply(product({"t-start", "forecast", "dc-load"}), 0, scenario);
  if (const std::uint64_t variant = place.setting % variants_; variant >= with_none_) {
    apply(product({"alpha"}), (variant - with_none_) / per_alpha_, scenario);
    scenario.policy = apply_branch(policies_, (variant - with_none_) % per_alpha_, scenario).name;
  }
  if (const auto tuned = spec().tuned.find(scenario.policy); tuned != spec().tuned.end()) {
    if (!scenario.alpha) scenario.alpha = tuned->second.alpha;
    if (!scenario.beta_r) scenario.beta_r = tuned->second.beta_r;
    if (!scenario.beta_t) scenario.beta_t = tuned->second.beta_t;
  }
  if (!spec().variations.empty()) {
    for (const auto& [name, text] : spec().variations[world / (worlds_ / spec().variations.size())])
      scenario_setting(name).set(scenario, text);
  }
  scenario = with_defaults(std::move(scenario));
  if (spec().setup == nullptr) return scenario;
  const bool dcs_are_given = find("dcs") != nullptr;
  return fit_to_network(*spec().setup, std::move(scenario), dcs_are_given);
}

Flags FlowGrid::description() const {
  Scenario first = scenario({.setting = 0, .seed = 0});
  first.alpha.reset();
  first.beta_r.reset();
  first.beta_t.reset();
  Flags description = describe(first);
  const auto text = [](const auto& value) { return value ? exact(*value) : "-"; };
  for (const auto& [name, tuning] : spec().tuned) {
    description["tuned"] += cat(name, ' ', text(tuning.alpha), ' ', text(tuning.beta_r), ' ', text(tuning.beta_t), ';');
  }
  for (const Flags& variation : spec().variations) {
    for (const auto& [name, value] : variation) description["variations"] += cat(name, '=', value, ' ');
    description["variations"] += ';';
  }
  return description;
}

void FlowGrid::check(const Setup& setup) const {
  const std::uint64_t per_variation = size_of(world_product_) * per_allocator_;
  for (std::uint64_t first = 0; first < worlds_; first += per_variation) {
    for (const std::uint64_t index : probes(world_product_))
      check_scenario(setup, scenario({.setting = (first + index * per_allocator_) * variants_, .seed = 0}));
  }
}

void FlowGrid::compute(const Setup& setup, std::span<const Task> tasks, const Reporter& report) const {
  std::vector<Scenario> scenarios(tasks.size());
  std::ranges::transform(tasks, scenarios.begin(), [&](const Task& task) { return scenario_of(task); });
  const auto pass_on = [&](const FinishedScenarios& finished) {
    std::vector<FinishedRun> all;
    for (auto [position, metrics] : finished) {
      const Scenario& scenario = scenarios[position];
      if (scenario.bound) metrics.unserved_bound = get_bound(setup, scenario, report.worked);
      all.push_back({.task = tasks[position], .results = results_of(for_table(metrics, scenario))});
    }
    report.done(all);
  };
  if (!spec().play_each && !is_profiled()) {
    run_together(setup, scenarios, pass_on, report.worked);
    return;
  }
  for (std::size_t k = 0; k < tasks.size(); ++k)
    pass_on({{k, with_run_context(k, [&] { return run_alone(setup, scenarios[k], report); })}});
}

Metrics FlowGrid::run_alone(const Setup& setup, const Scenario& scenario, const Reporter& report) const {
  constexpr int kIterationsBetweenReports = 3000;
  Profile* profile = nullptr;
  if (is_profiled()) {
    SettingProfile& own = spec().profiles->of_setting(varied(scenario));
    own.has_steps = allocator_kind_of(scenario) == AllocatorKind::kTdrsa;
    profile = &own.of_flows;
  }
  FlowRun run = make_run(setup, scenario, profile);
  if (spec().play_each) spec().play_each(run);
  while (!run.finished()) {
    const int before = run.iteration();
    run.advance(before + kIterationsBetweenReports);
    if (report.worked) report.worked(static_cast<double>(run.iteration() - before) / run.world().iterations());
  }
  return run.metrics();
}

}  // namespace eonsim
