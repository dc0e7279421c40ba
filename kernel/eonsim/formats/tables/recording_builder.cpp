// Flows are appended as they come. At the end a counting sort orders them by step, and the flows of one step and pair
// are added up in place.
#include "eonsim/formats/tables/recording_builder.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "eonsim/support/text.h"

namespace eonsim {
namespace {

void check_flow_count(const std::string& name, std::size_t count) {
  constexpr std::size_t kMaxFlows = 100'000'000;
  if (count > kMaxFlows) refuse(name, ": more flows than the limit of ", kMaxFlows, "; reduce the recording");
}

}  // namespace

void check_cloud_is_free(const Network& network) {
  for (const Node& node : network.nodes) {
    if (lower(node.name) == "cloud")
      refuse_flag("network", "the node ", quote(node.name),
                  " has the name that recorded traffic uses for a client's DC; rename it");
  }
}

RecordingBuilder::RecordingBuilder(std::string name, const Network& network, ReadContext& context)
    : name_(std::move(name)), context_(context), nodes_(network.nodes.size()), names_(network), positions_(network) {
  check_cloud_is_free(network);
}

int RecordingBuilder::find(std::string_view name) const {
  // This runs for every row, so cheap tests come first. OR with a space makes a letter lower case: 'C' gives 'c'.
  const bool is_cloud = name.size() == 5 && (name[0] | ' ') == 'c' && lower(name) == "cloud";
  return is_cloud ? Recording::kCloud : names_.find(name);
}

void RecordingBuilder::add(int from, int to, double gbps) {
  check_flow_count(name_, result_.flows.size() + 1);
  if (from != to) {
    result_.flows.push_back({.mbps = gbps * 1000,
                             .step = time_,
                             .from = static_cast<std::uint16_t>(from),
                             .to = static_cast<std::uint16_t>(to)});
  } else if (gbps > 0) {
    ++loops_;
  }
}

void RecordingBuilder::mirror_if_undirected() {
  std::set<std::pair<int, int>> listed;
  for (const Recording::Flow& flow : result_.flows) {
    if (listed.contains({flow.to, flow.from})) return;
    listed.emplace(flow.from, flow.to);
  }
  const std::size_t count = result_.flows.size();
  check_flow_count(name_, 2 * count);
  for (std::size_t k = 0; k < count; ++k) {
    Recording::Flow back = result_.flows[k];
    std::swap(back.from, back.to);
    result_.flows.push_back(back);
  }
  context_.note(name_, "no pair is listed in both directions, so each demand runs both ways");
}

Recording RecordingBuilder::finish() {
  if (result_.flows.empty()) refuse_at(name_, 1, "the recording has no flows");
  const Timeline::Steps steps = timeline_.settle(name_, context_);
  context_.count(name_, loops_, "flows from a node to itself, left out");
  sort_by_step(steps);
  merge_duplicates();
  result_.step_of_iteration.resize(steps.count);
  for (const std::uint32_t step : steps.of_mark) result_.step_of_iteration[step] = step;
  // A running maximum fills each gap with the step before it: 0 1 0 0 4 becomes 0 1 1 1 4.
  auto& shown = result_.step_of_iteration;
  std::partial_sum(shown.begin(), shown.end(), shown.begin(), std::ranges::max);
  context_.count(name_, steps.missing, "missing steps, which repeat the step before them");
  return std::move(result_);
}

void RecordingBuilder::sort_by_step(const Timeline::Steps& steps) {
  auto& first = result_.first_flow_of_step;
  first.assign(steps.count + 1, 0);
  for (Recording::Flow& flow : result_.flows) {
    flow.step = steps.of_mark[flow.step];
    ++first[flow.step + 1];
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  if (std::ranges::is_sorted(result_.flows, {}, &Recording::Flow::step)) return;
  std::vector<Recording::Flow> sorted(result_.flows.size());
  std::vector<std::uint32_t> next = first;
  for (const Recording::Flow& flow : result_.flows) sorted[next[flow.step]++] = flow;
  result_.flows = std::move(sorted);
}

void RecordingBuilder::merge_duplicates() {
  auto& flows = result_.flows;
  auto& first = result_.first_flow_of_step;
  // The cloud counts as the node after the last.
  const auto end = [&](std::uint16_t node) { return std::min<std::size_t>(node, nodes_); };
  std::vector<std::uint32_t> past_latest((nodes_ + 1) * (nodes_ + 1));  // each pair's last flow kept, plus one
  std::uint32_t kept = 0;
  for (std::size_t step = 0; step + 1 < first.size(); ++step) {
    const std::uint32_t begin = first[step];
    first[step] = kept;
    for (std::uint32_t k = begin; k < first[step + 1]; ++k) {
      std::uint32_t& past = past_latest[end(flows[k].from) * (nodes_ + 1) + end(flows[k].to)];
      if (past > first[step]) {
        flows[past - 1].mbps += flows[k].mbps;
      } else {
        flows[kept] = flows[k];
        ++kept;
        past = kept;
      }
    }
  }
  context_.count(name_, std::ssize(flows) - kept, "rows that repeat a time and pair, added up");
  first.back() = kept;
  flows.resize(kept);
}

}  // namespace eonsim
