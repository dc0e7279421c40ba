// An index into a product is a mixed-radix number, with one digit for each dimension. The template is instantiated here
// for both models, so that its users need not compile it.
#include "eonsim/study/grid.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "eonsim/formats/networks/networks.h"
#include "eonsim/settings/idle.h"
#include "eonsim/study/corrections.h"
#include "eonsim/support/limits.h"

namespace eonsim {

template <class Settings, class Result>
GridOf<Settings, Result>::GridOf(GridSpec spec, Flags flags, Table table, std::span<const Column<Result>> columns)
    : spec_(std::move(spec)), table_(table), columns_(columns_for(columns, flags)) {
  flags.emplace("seed", "1");
  dimensions_.reserve(flags.size());
  for (const auto& setting : table) {
    if (!flags.contains(setting.name)) continue;
    const auto normalise = [&](std::string_view text) {
      Settings scenario;
      setting.set(scenario, text);
      return setting.get(scenario);
    };
    dimensions_.push_back({.setting = &setting, .axis = Axis(setting, flags[setting.name], normalise)});
  }
  count_seeds();
}

// Each value of --seed starts a series of replications, and no two series may overlap.
template <class Settings, class Result>
void GridOf<Settings, Result>::count_seeds() {
  constexpr std::uint64_t kMostSeriesChecked = 100'000;
  const Axis& seeds = find("seed")->axis;
  seeds_ = times(seeds.size(), spec_.replications);
  const std::uint64_t replications = spec_.replications;
  for (const std::string& first : seeds.extremes())
    highest_seed_ = std::max<std::uint64_t>(highest_seed_, std::stoull(first) + replications - 1);
  if (replications <= 1) return;

  std::set<std::uint64_t> firsts;
  for (std::uint64_t k = 0; k < std::min(seeds.size(), kMostSeriesChecked); ++k) firsts.insert(std::stoull(seeds[k]));
  const auto overlap = [&](std::uint64_t first, std::uint64_t next) { return next - first < replications; };
  if (std::ranges::adjacent_find(firsts, overlap) != firsts.end())
    refuse_flag("replications", replications, " from each value of --seed would run some seeds twice");
}

template <class Settings, class Result>
auto GridOf<Settings, Result>::find(std::string_view name) const -> const Dimension* {
  const auto found =
      std::ranges::find_if(dimensions_, [&](const Dimension& known) { return known.setting->name == name; });
  return found != dimensions_.end() ? &*found : nullptr;
}

template <class Settings, class Result>
std::uint64_t GridOf<Settings, Result>::times(std::uint64_t a, std::uint64_t b) const {
  if (b == 0 || a <= kMaxRuns / b) return a * b;
  const Dimension& longest =
      *std::ranges::max_element(dimensions_, {}, [](const Dimension& known) { return known.axis.size(); });
  const bool by_seeds = static_cast<std::uint64_t>(spec_.replications) > longest.axis.size();
  refuse_flag(by_seeds ? "replications" : longest.setting->name, "the grid has more runs than the limit of ", kMaxRuns,
              ", and this flag adds the most to it");
}

template <class Settings, class Result>
std::uint64_t GridOf<Settings, Result>::size_of(const Product& product) const {
  std::uint64_t size = 1;
  for (const Dimension* dimension : product) size = times(size, dimension->axis.size());
  return size;
}

template <class Settings, class Result>
void GridOf<Settings, Result>::apply(const Product& product, std::uint64_t index, Settings& scenario) {
  for (auto dimension = product.rbegin(); dimension != product.rend(); ++dimension) {
    const auto& [setting, axis] = **dimension;
    setting->set(scenario, axis[index % axis.size()]);
    index /= axis.size();
  }
}

template <class Settings, class Result>
std::uint64_t GridOf<Settings, Result>::seed(std::uint64_t number) const {
  if (number >= seeds_) return highest_seed_ + 1 + (number - seeds_);
  return std::stoull(find("seed")->axis[number / spec_.replications]) + number % spec_.replications;
}

template <class Settings, class Result>
auto GridOf<Settings, Result>::probes(const Product& product) const -> std::vector<std::uint64_t> {
  constexpr std::uint64_t kMostProbedInFull = 200;
  const std::uint64_t size = size_of(product);
  if (size <= kMostProbedInFull) {
    std::vector<std::uint64_t> all(size);
    std::iota(all.begin(), all.end(), 0);
    return all;
  }
  std::vector<std::uint64_t> indices = {0, size - 1};
  std::uint64_t stride = size;
  for (const Dimension* dimension : product) {
    stride /= dimension->axis.size();
    for (const std::uint64_t index : dimension->axis.indices_of_extremes()) indices.push_back(index * stride);
  }
  return indices;
}

template <class Settings, class Result>
Flags GridOf<Settings, Result>::describe(const Settings& first) const {
  Flags description = {{"replications", std::to_string(spec_.replications)}};
  for (const auto& setting : table_) {
    const Dimension* dimension = find(setting.name);
    const std::string text = dimension != nullptr ? dimension->axis.text() : setting.get(first);
    if (!setting.is_after_1_0 || text != setting.get({})) description[setting.name] = text;
  }
  return description;
}

template <class Settings, class Result>
Flags GridOf<Settings, Result>::varied(const Settings& scenario) const {
  Flags flags;
  for (const auto& [setting, axis] : dimensions_) {
    if (axis.size() > 1 && setting->stage != Stage::kSeed) flags[setting->name] = setting->get(scenario);
  }
  return flags;
}

// Whether a flag is used hangs on one other flag at a time, so it is enough to vary each of them alone.
template <class Settings, class Result>
std::vector<std::string> GridOf<Settings, Result>::notices_of_idle(const Flags& given) const {
  Settings first;
  for (const auto& [setting, axis] : dimensions_) setting->set(first, axis[0]);
  std::vector<Settings> samples;
  for (const auto& [setting, axis] : dimensions_) {
    const std::vector<std::string> values = setting->kind == FlagKind::kNumber ? std::vector{axis[0]} : axis.extremes();
    for (const std::string& value : values) {
      samples.push_back(first);
      setting->set(samples.back(), value);
    }
  }
  std::vector<std::string> notices = idle_notices(given, samples);
  if (given.contains("dcs") && given.contains("dc-nodes")) notices.emplace_back("--dcs is not used with --dc-nodes");
  return notices;
}

template <class Settings, class Result>
std::vector<std::string> GridOf<Settings, Result>::input_files() const {
  std::vector<std::string> files;
  for (const auto& [setting, axis] : dimensions_) {
    if (setting->kind != FlagKind::kFile) continue;
    for (const std::string& name : axis.extremes()) {
      if (!name.empty() && (setting->name != "network" || !is_built_in(name))) files.push_back(name);
    }
  }
  return files;
}

template <class Settings, class Result>
std::vector<std::string> GridOf<Settings, Result>::texts_of(const Settings& scenario) const {
  std::vector<std::string> all(table_.size());
  std::ranges::transform(table_, all.begin(), [&](const auto& setting) { return setting.get(scenario); });
  return all;
}

template <class Settings, class Result>
std::vector<std::string> GridOf<Settings, Result>::result_names() const {
  std::vector<std::string> names(columns_.size());
  std::ranges::transform(columns_, names.begin(), &Column<Result>::name);
  return names;
}

template <class Settings, class Result>
bool GridOf<Settings, Result>::is_redefined(const Setup& setup, const Task& task) const {
  return eonsim::is_redefined(setup, scenario_of(task));
}

template class GridOf<Scenario, Metrics>;
template class GridOf<PoissonScenario, PoissonMetrics>;

}  // namespace eonsim
