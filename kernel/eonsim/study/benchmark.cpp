// The problems and their protocol are those of Doherty et al., J. Opt. Commun. Netw. 17(9), 2025.
#include "eonsim/study/benchmark.h"

#include <algorithm>
#include <cmath>

#include "eonsim/settings/registry.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

constexpr int kBenchmarkReplications = 12;
constexpr int kQuickReplications = 2;

std::string loads_around(int erlang, bool quick) {
  std::vector<std::string> loads;
  for (const int percent : quick ? std::vector{82, 100, 118} : std::vector{76, 82, 88, 94, 100, 106, 112, 118})
    loads.push_back(std::to_string((erlang * percent + 50) / 100));
  return join(loads, ",");
}

// The load at which a curve first passes the target, once each point is raised by `intervals` times its half-width. The
// cube root of blocking is nearly a straight line over the load, and unlike the logarithm it can take a blocking of
// zero.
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
  std::vector<BenchmarkProblem> problems = {{.preset = "deeprmsa", .network = "nsfnet", .erlang = 230},
                                            {.preset = "deeprmsa", .network = "cost239", .erlang = 570},
                                            {.preset = "deeprmsa", .network = "usnet", .erlang = 460},
                                            {.preset = "maskrsa", .network = "nsfnet", .erlang = 140},
                                            {.preset = "maskrsa", .network = "jpn48", .erlang = 230},
                                            {.preset = "ptrnet-40", .network = "nsfnet", .erlang = 250},
                                            {.preset = "ptrnet-40", .network = "cost239-ptrnet", .erlang = 500},
                                            {.preset = "ptrnet-40", .network = "usnet-ptrnet", .erlang = 290},
                                            {.preset = "ptrnet-80", .network = "nsfnet", .erlang = 300},
                                            {.preset = "ptrnet-80", .network = "cost239-ptrnet", .erlang = 600},
                                            {.preset = "ptrnet-80", .network = "usnet-ptrnet", .erlang = 350}};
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
  int replications = quick ? kQuickReplications : kBenchmarkReplications;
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
