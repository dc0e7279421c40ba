#include "eonsim/study/grid.h"

#include <algorithm>
#include <set>

#include "eonsim/formats/networks/networks.h"
#include "eonsim/settings/settings.h"
#include "eonsim/support/limits.h"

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

}  // namespace

Grid::Grid(GridSpec spec) : spec_(std::move(spec)) {
  Flags flags = spec_.flags;
  flags.emplace("policy", "none");
  flags.emplace("allocator", "tdrsa");
  flags.emplace("seed", "1");
  flags["policy"] = spell_out_all(flags["policy"]);
  if (flags.contains("dc-nodes")) flags.erase("dcs");
  dimensions_.reserve(flags.size());
  for (const auto& setting : scenario_settings()) {
    if (!flags.contains(setting.name)) continue;
    const auto normalise = [&](std::string_view text) {
      Scenario scenario;
      setting.set(scenario, text);
      return setting.get(scenario);
    };
    dimensions_.push_back({&setting, Axis(setting, flags[setting.name], normalise)});
  }
  plan_worlds();
  plan_variants();
  plan_seeds();
  times(times(worlds_, variants_), seeds_);
}

const Grid::Dimension* Grid::find(std::string_view name) const {
  const auto found =
      std::ranges::find_if(dimensions_, [&](const Dimension& known) { return known.setting->name == name; });
  return found != dimensions_.end() ? &*found : nullptr;
}

Grid::Product Grid::product(std::initializer_list<std::string_view> names) const {
  Product found;
  for (const std::string_view name : names) {
    if (const Dimension* dimension = find(name)) found.push_back(dimension);
  }
  return found;
}

std::uint64_t Grid::times(std::uint64_t a, std::uint64_t b) const {
  if (b == 0 || a <= kMaxRuns / b) return a * b;
  const Dimension& longest =
      *std::ranges::max_element(dimensions_, {}, [](const Dimension& known) { return known.axis.size(); });
  const bool by_seeds = static_cast<std::uint64_t>(spec_.replications) > longest.axis.size();
  refuse("--", by_seeds ? "replications" : longest.setting->name, ": the grid has more runs than the limit of ",
         kMaxRuns, ", and this flag adds the most to it");
}

std::uint64_t Grid::size_of(const Product& product) const {
  std::uint64_t size = 1;
  for (const Dimension* dimension : product) size = times(size, dimension->axis.size());
  return size;
}

void Grid::plan_worlds() {
  for (const Dimension& dimension : dimensions_) {
    const Setting<Scenario>& setting = *dimension.setting;
    const bool apart = setting.stage == Stage::kSeed || setting.stage == Stage::kRelocation ||
                       setting.name == "allocator" || setting.name == "max-moves";
    if (!apart) world_product_.push_back(&dimension);
  }
  for (const std::string& name : find("allocator")->axis.extremes()) {
    const Product own = product({name == "adaptive" ? "max-moves" : ""});
    per_allocator_ += allocators_.emplace_back(Branch{name, own, size_of(own)}).size;
  }
  worlds_ = times(times(size_of(world_product_), per_allocator_), std::max<std::size_t>(1, spec_.variations.size()));
}

void Grid::plan_variants() {
  for (const std::string& name : find("policy")->axis.extremes()) {
    const NamedPolicy& policy = find_policy(name);
    if (!policy.policy) {
      with_none_ = 1;
      continue;
    }
    const Product own =
        product({"t-start", policy.uses_forecast ? "forecast" : "", policy.uses_dc_load ? "dc-load" : "",
                 policy.tuning.beta_r ? "beta-r" : "", policy.tuning.beta_t ? "beta-t" : ""});
    per_alpha_ += policies_.emplace_back(Branch{name, own, size_of(own)}).size;
  }
  const std::uint64_t relocating = times(per_alpha_, size_of(product({"alpha"})));
  variants_ = with_none_ + relocating;
  if (relocating == 0) return;
  chunk_size_ = per_alpha_ > kUsualChunk ? std::min(per_alpha_, kLargestChunk) : kUsualChunk / per_alpha_ * per_alpha_;
  chunks_ = (relocating + chunk_size_ - 1) / chunk_size_;
}

void Grid::plan_seeds() {
  const Axis& seeds = find("seed")->axis;
  seeds_ = times(seeds.size(), spec_.replications);
  if (spec_.replications == 1) return;
  std::set<std::uint64_t> firsts;
  for (std::uint64_t k = 0; k < std::min<std::uint64_t>(seeds.size(), 100'000); ++k)
    firsts.insert(std::stoull(seeds[k]));
  const auto overlap = [&](std::uint64_t a, std::uint64_t b) {
    return b - a < static_cast<std::uint64_t>(spec_.replications);
  };
  if (std::ranges::adjacent_find(firsts, overlap) != firsts.end()) {
    refuse("--replications: ", spec_.replications, " from each value of --seed would run some seeds twice");
  }
}

// "none" rides along with the first chunk.
Grid::Range Grid::chunk(std::uint64_t number) const {
  const std::uint64_t first = number == 0 ? 0 : with_none_ + number * chunk_size_;
  return {first, std::min(variants_, with_none_ + (number + 1) * chunk_size_) - first};
}

Grid::Range Grid::group(std::uint64_t number) const {
  const Range variants = chunk(number / seeds_ % chunks_);
  const std::uint64_t world = number / seeds_ / chunks_;
  return {(world * variants_ + variants.first) * seeds_ + number % seeds_ * variants.count, variants.count};
}

Grid::Place Grid::place(std::uint64_t run) const {
  const std::uint64_t world = run / seeds_ / variants_;
  const std::uint64_t within = run - world * variants_ * seeds_;
  const std::uint64_t number = (std::max(within / seeds_, with_none_) - with_none_) / chunk_size_;
  const Range variants = chunk(number);
  const std::uint64_t offset = within - variants.first * seeds_;
  const std::uint64_t seed = offset / variants.count;
  return {world * variants_ + variants.first + offset % variants.count, seed,
          (world * chunks_ + number) * seeds_ + seed};
}

// The last dimension runs fastest.
void Grid::apply(const Product& product, std::uint64_t index, Scenario& scenario) {
  for (auto dimension = product.rbegin(); dimension != product.rend(); ++dimension) {
    const auto& [setting, axis] = **dimension;
    setting->set(scenario, axis[index % axis.size()]);
    index /= axis.size();
  }
}

const Grid::Branch& Grid::apply(const std::vector<Branch>& branches, std::uint64_t index, Scenario& scenario) {
  auto branch = branches.begin();
  for (; index >= branch->size; ++branch) index -= branch->size;
  apply(branch->product, index, scenario);
  return *branch;
}

Scenario Grid::scenario(Place place) const {
  Scenario scenario;
  scenario.seed = std::stoull(find("seed")->axis[place.seed / spec_.replications]) + place.seed % spec_.replications;
  const std::uint64_t world = place.setting / variants_;
  scenario.allocator = apply(allocators_, world % per_allocator_, scenario).name;
  apply(world_product_, world / per_allocator_, scenario);

  // What a policy ignores is shown as the first value given.
  apply(product({"t-start", "forecast", "dc-load"}), 0, scenario);
  if (const std::uint64_t variant = place.setting % variants_; variant >= with_none_) {
    apply(product({"alpha"}), (variant - with_none_) / per_alpha_, scenario);
    scenario.policy = apply(policies_, (variant - with_none_) % per_alpha_, scenario).name;
  }
  if (const auto tuned = spec_.tuned.find(scenario.policy); tuned != spec_.tuned.end()) {
    if (!scenario.alpha) scenario.alpha = tuned->second.alpha;
    if (!scenario.beta_r) scenario.beta_r = tuned->second.beta_r;
    if (!scenario.beta_t) scenario.beta_t = tuned->second.beta_t;
  }
  if (!spec_.variations.empty()) {
    for (const auto& [name, text] : spec_.variations[world / (worlds_ / spec_.variations.size())])
      scenario_setting(name).set(scenario, text);
  }
  return completed(std::move(scenario));
}

Scenario Grid::completed(Scenario scenario) const {
  scenario = with_defaults(std::move(scenario));
  return spec_.inputs != nullptr ? spec_.inputs->fitted(std::move(scenario), find("dcs") != nullptr) : scenario;
}

Flags Grid::description() const {
  Scenario first = scenario({0, 0});
  first.alpha.reset();
  first.beta_r = first.beta_t = std::nullopt;
  Flags description = {{"replications", std::to_string(spec_.replications)}};
  for (const auto& setting : scenario_settings()) {
    const Dimension* dimension = find(setting.name);
    if (dimension == nullptr && setting.later) continue;
    description[setting.name] = dimension != nullptr ? dimension->axis.text() : setting.get(first);
  }
  const auto text = [](const auto& value) { return value ? exact(*value) : "-"; };
  for (const auto& [name, tuning] : spec_.tuned) {
    description["tuned"] += cat(name, ' ', text(tuning.alpha), ' ', text(tuning.beta_r), ' ', text(tuning.beta_t), ';');
  }
  for (const Flags& variation : spec_.variations) {
    for (const auto& [name, value] : variation) description["variations"] += cat(name, '=', value, ' ');
    description["variations"] += ';';
  }
  return description;
}

std::vector<std::string> Grid::input_files() const {
  std::vector<std::string> files;
  for (const auto& [setting, axis] : dimensions_) {
    for (const std::string& name : setting->kind == Kind::kFile ? axis.extremes() : std::vector<std::string>()) {
      if (setting->name != "network" || !is_built_in(name)) files.push_back(name);
    }
  }
  return files;
}

std::vector<Scenario> Grid::probes() const {
  std::vector<Scenario> probes;
  const std::uint64_t stride = worlds_ <= 200 ? 1 : worlds_ - 1;
  for (std::uint64_t world = 0; world < worlds_; world += stride) probes.push_back(scenario({world * variants_, 0}));
  if (stride == 1) return probes;
  for (const Dimension* dimension : world_product_) {
    for (const std::string& value : dimension->axis.extremes()) {
      Scenario probe = probes[0];
      if (find("dcs") == nullptr) probe.dcs = Scenario().dcs;
      dimension->setting->set(probe, value);
      probes.push_back(completed(std::move(probe)));
    }
  }
  return probes;
}

}  // namespace eonsim
