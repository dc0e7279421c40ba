// The problems and their protocol are those of Doherty et al., J. Opt. Commun. Netw. 17(9), 2025.
#include "eonsim/study/benchmark.h"

#include <algorithm>
#include <cmath>

#include "eonsim/settings/registry.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

std::string loads_around(int erlang, bool quick) {
  std::vector<std::string> loads;
  for (const int percent : quick ? std::vector{82, 100, 118} : std::vector{76, 82, 88, 94, 100, 106, 112, 118})
    loads.push_back(std::to_string((erlang * percent + 50) / 100));
  return join(loads, ",");
}

// Where a curve, moved up by so many of its intervals, first passes the target. The cube root of blocking is nearly a
// straight line over the load, and unlike the logarithm it can take a blocking of zero.
double crossing(std::span<const RequestSummary> curve, int intervals) {
  constexpr double kCubeRootOfTarget = 0.1;
  const auto height = [&](const RequestSummary& point) {
    const Estimate blocking = point.estimate(&PoissonMetrics::blocking);
    return std::cbrt(std::max(0.0, blocking.mean + intervals * blocking.ci.value_or(0))) - kCubeRootOfTarget;
  };
  const auto above = std::ranges::find_if(curve, [&](const RequestSummary& point) { return height(point) >= 0; });
  if (above == curve.begin() || above == curve.end()) return NAN;
  const RequestSummary& below = *std::prev(above);
  return std::lerp(below.scenario.erlang, above->scenario.erlang, height(below) / (height(below) - height(*above)));
}

}  // namespace

std::vector<BenchmarkProblem> benchmark_problems(const Flags& flags) {
  std::vector<BenchmarkProblem> problems = {
      {"deeprmsa", "nsfnet", 230},          {"deeprmsa", "cost239", 570},       {"deeprmsa", "usnet", 460},
      {"maskrsa", "nsfnet", 140},           {"maskrsa", "jpn48", 230},          {"ptrnet-40", "nsfnet", 250},
      {"ptrnet-40", "cost239-ptrnet", 500}, {"ptrnet-40", "usnet-ptrnet", 290}, {"ptrnet-80", "nsfnet", 300},
      {"ptrnet-80", "cost239-ptrnet", 600}, {"ptrnet-80", "usnet-ptrnet", 350}};
  if (!flags.contains("problems")) return problems;
  std::vector<std::string> names(problems.size());
  std::ranges::transform(problems, names.begin(), &BenchmarkProblem::name);
  std::vector<std::string> wanted = split(flags.at("problems"), ',');
  for (std::string& name : wanted) name = word_flag("problems", name, names);
  std::erase_if(problems,
                [&](const BenchmarkProblem& problem) { return std::ranges::count(wanted, problem.name()) == 0; });
  return problems;
}

std::string usual_entrants() {
  std::vector<std::string> names = heuristic_names();
  for (const char* left_out : {"best-fit", "last-fit", "random-fit"}) std::erase(names, left_out);
  return join(names, ",");
}

GridSpec benchmark_grid(const BenchmarkProblem& problem, const Flags& flags, bool quick, const Setup& setup) {
  Flags own = {{"preset", problem.preset},
               {"network", problem.network},
               {"paths", "50"},
               {"warm-up", "0"},
               {"requests", "13000"},
               {"heuristic", usual_entrants()},
               {"erlang", loads_around(problem.erlang, quick)}};
  for (const char* name : {"heuristic", "seed"}) {
    if (flags.contains(name)) own[name] = flags.at(name);
  }
  if (flags.contains("candidates")) {
    const std::string family = problem.preset.substr(0, problem.preset.find('-'));
    own["routes"] = quoted_item(cat(flags.at("candidates"), '/', family, '-', problem.network, ".csv"));
  } else {
    own["order"] = "cost";
  }
  int replications = quick ? 2 : 12;
  if (flags.contains("replications"))
    replications = number_flag("replications", flags.at("replications"), 1, static_cast<int>(kMaxRuns));
  return {.flags = own, .replications = replications, .setup = &setup};
}

Estimate load_at_target(std::span<const RequestSummary> curve) {
  const double half_width = (crossing(curve, -1) - crossing(curve, +1)) / 2;
  const bool has_interval = curve[0].runs() > 1 && !std::isnan(half_width);
  return {.mean = crossing(curve, 0), .ci = has_interval ? std::optional(half_width) : std::nullopt};
}

}  // namespace eonsim
