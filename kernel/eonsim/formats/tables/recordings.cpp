#include "eonsim/formats/tables/recordings.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <filesystem>
#include <numeric>
#include <set>
#include <utility>

#include "eonsim/formats/networks/networks.h"
#include "eonsim/formats/text/csv.h"
#include "eonsim/formats/text/times.h"
#include "eonsim/support/limits.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMaxFlows = 100'000'000;
constexpr std::int64_t kMaxSteps = 20'000'000;

// Collects flows in any order, and applies the rules on order, gaps and duplicates.
class RecordingBuilder {
 public:
  RecordingBuilder(std::string name, const Network& network) : name_(std::move(name)), nodes_(network.nodes.size()) {
    check_cloud_is_free(network);
    for (std::size_t node = 0; node < nodes_; ++node) number_of_name_[network.nodes[node].name] = node;
  }

  // The flows that follow belong to this time.
  void at(std::string_view time, const std::string& file, std::int64_t line) {
    if (!times_.empty() && time == time_text_) return;
    time_text_ = time;
    // Rows that are sorted by pair repeat their dates, which are slow to parse.
    const auto known = recent_times_.find(time_text_);
    if (known != recent_times_.end()) {
      time_ = known->second;
      return;
    }
    const auto parsed = column_.parse(time);
    if (!parsed)
      refuse_at(file, line, "time ", quote(time),
                " is no step number or date like those before it; write dates as 2024-01-31 18:00");
    time_ = times_.size();
    times_.push_back(*parsed);
    if (recent_times_.size() < 200'000) recent_times_[time_text_] = time_;
  }

  void add(std::string_view from, std::string_view to, double gbps, const std::string& file, std::int64_t line) {
    const Recording::Flow flow = {gbps * 1000, time_, node(from, file, line), node(to, file, line)};
    if (result_.flows.size() == kMaxFlows)
      refuse_at(file, line, "more rows than the limit of ", kMaxFlows, "; reduce the recording");
    if (flow.from != flow.to) {
      result_.flows.push_back(flow);
    } else if (gbps > 0) {
      ++loops_;
    }
  }

  void note(std::int64_t count, std::string_view what) {
    if (count > 0) result_.notices.push_back(cat(name_, ": ", what, ": ", count));
  }

  Recording finish() {
    if (result_.flows.empty()) refuse_at(name_, 1, "the recording has no flows");
    if (!column_.settle(times_)) {
      refuse(name_, ": dates like ", quote(time_text_),
             " are ambiguous, as either the day or the month may come first; write them as 2024-01-31");
    }
    note(loops_, "flows from a node to itself, left out");
    sort_by_time();
    merge_duplicates();
    fill_gaps();
    return std::move(result_);
  }

 private:
  std::uint16_t node(std::string_view name, const std::string& file, std::int64_t line) const {
    const auto found = number_of_name_.find(absl::string_view(name.data(), name.size()));
    if (found != number_of_name_.end()) return found->second;
    if (lower(name) != "cloud")
      refuse_at(file, line, "unknown node ", quote(name), "; 'eonsim network' lists the nodes");
    return Recording::kCloud;
  }

  void sort_by_time() {
    if (std::ranges::adjacent_find(times_, std::greater_equal<>()) != times_.end()) {
      std::vector<std::int64_t> distinct = times_;
      std::ranges::sort(distinct);
      distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
      for (std::int64_t& time : times_) time = std::ranges::lower_bound(distinct, time) - distinct.begin();
      for (Recording::Flow& flow : result_.flows) flow.step = times_[flow.step];
      times_ = std::move(distinct);
    }
    auto& first = result_.first_flow_of_step;
    first.assign(times_.size() + 1, 0);
    for (const Recording::Flow& flow : result_.flows) ++first[flow.step + 1];
    std::partial_sum(first.begin(), first.end(), first.begin());
    if (std::ranges::is_sorted(result_.flows, {}, &Recording::Flow::step)) return;
    std::vector<Recording::Flow> sorted(result_.flows.size());
    std::vector<std::uint32_t> next = first;
    for (const Recording::Flow& flow : result_.flows) sorted[next[flow.step]++] = flow;
    result_.flows = std::move(sorted);
  }

  void merge_duplicates() {
    auto& flows = result_.flows;
    auto& first = result_.first_flow_of_step;
    const auto end = [&](std::uint16_t node) { return std::min<std::size_t>(node, nodes_); };
    std::vector<std::uint32_t> past_latest((nodes_ + 1) * (nodes_ + 1));  // each pair's last flow kept, plus one
    std::uint32_t kept = 0;
    for (std::size_t step = 0; step < times_.size(); ++step) {
      for (std::uint32_t k = std::exchange(first[step], kept); k < first[step + 1]; ++k) {
        std::uint32_t& past = past_latest[end(flows[k].from) * (nodes_ + 1) + end(flows[k].to)];
        if (past > first[step]) {
          flows[past - 1].mbps += flows[k].mbps;
        } else {
          flows[kept] = flows[k];
          past = ++kept;
        }
      }
    }
    note(std::ssize(flows) - kept, "rows that repeat a time and pair, added up");
    flows.resize(first.back() = kept);
  }

  void fill_gaps() {
    std::int64_t period = INT64_MAX;
    for (std::size_t k = 1; k < times_.size(); ++k) period = std::min(period, times_[k] - times_[k - 1]);
    const bool regular =
        std::ranges::all_of(times_, [&](std::int64_t time) { return (time - times_[0]) % period == 0; });
    if (regular && (times_.back() - times_[0]) / period >= kMaxSteps) {
      refuse(name_, ": with its gaps the recording is longer than the limit of ", kMaxSteps, " steps; reduce the gaps");
    }
    for (std::size_t step = 0; step < times_.size(); ++step) {
      const std::int64_t repeats = regular && step + 1 < times_.size() ? (times_[step + 1] - times_[step]) / period : 1;
      result_.step_of_iteration.insert(result_.step_of_iteration.end(), repeats, step);
    }
    note(result_.iterations() - std::ssize(times_), "missing steps, which repeat the step before them");
    if (!regular) note(std::ssize(times_), "unevenly spaced times, taken as one iteration each");
  }

  std::string name_;
  std::size_t nodes_;
  absl::flat_hash_map<std::string, std::uint16_t> number_of_name_;
  TimeColumn column_;
  std::vector<std::int64_t> times_;  // until they are sorted, a flow's step is a position in this
  absl::flat_hash_map<std::string, std::uint32_t> recent_times_;
  std::string time_text_;
  std::uint32_t time_ = 0;
  std::int64_t loops_ = 0;
  Recording result_;
};

Recording read_matrices(const std::string& name, const std::set<fs::path>& files, const Network& network) {
  RecordingBuilder builder(name, network);
  int without_unit = 0;
  int position = 0;
  for (const std::string file : files) {
    const std::string text = read_text(file);
    const Syntax syntax = detect_syntax(text);
    if (syntax != Syntax::kXml && syntax != Syntax::kSndlibNative) {
      builder.note(1, cat("files that are not SNDlib's, passed over (", fs::path(file).filename().string(), ')'));
      continue;
    }
    const Tree root = syntax == Syntax::kXml ? parse_xml(file, text) : parse_sndlib_native(file, text);
    const Tree meta = root.find("meta") != nullptr ? *root.find("meta") : Tree{};
    const auto scale = meta.get("unit").empty() ? 1e-3 : gbps_field().unit(meta.get("unit"));
    if (!scale) refuse_at(file, meta.find("unit")->line, "unknown unit ", quote(meta.get("unit")));
    without_unit += meta.get("unit").empty() ? 1 : 0;
    ++position;
    builder.at(TimeColumn().parse(meta.get("time")) ? meta.get("time") : std::to_string(position), file, meta.line);
    for (const Tree* demand : child_of(file, root, "demands").all("demand")) {
      const Tree& value = child_of(file, *demand, "demandValue");
      if (number_of(file, value) < 0)
        refuse_at(file, value.line, "the demand ", quote(trim(value.text)), " is negative");
      builder.add(demand->get("source"), demand->get("target"), number_of(file, value) * *scale, file, demand->line);
    }
  }
  builder.note(without_unit, "matrices without a unit, read as Mb/s");
  return builder.finish();
}

}  // namespace

void check_cloud_is_free(const Network& network) {
  for (const Node& node : network.nodes) {
    if (lower(node.name) == "cloud")
      refuse("--network: the node ", quote(node.name),
             " has the name that recorded traffic uses for a client's DC; rename it");
  }
}

Recording read_recording_csv(Lines lines, const Network& network) {
  enum : std::uint8_t { kTime, kFrom, kTo, kGbps };
  CsvReader csv(std::move(lines), {time_field(), from_field(), to_field(), gbps_field()});
  RecordingBuilder builder(csv.file(), network);
  while (csv.next()) {
    builder.at(csv.text(kTime), csv.file(), csv.line());
    builder.add(csv.text(kFrom), csv.text(kTo), csv.number(kGbps, 0, 1e15), csv.file(), csv.line());
  }
  return builder.finish();
}

Recording read_recording(const std::string& path, const Network& network) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) {
    std::set<fs::path> files;
    for (const fs::directory_entry& entry : fs::directory_iterator(path)) {
      if (entry.is_regular_file() && !entry.path().filename().string().starts_with('.')) files.insert(entry.path());
    }
    return read_matrices(path, files, network);
  }
  // A pipe can be read only once, so it is taken to be CSV.
  if (fs::is_regular_file(path, ignored)) {
    Lines start = Lines::of_file(path, kMaxTrafficBytes);
    std::string_view line;
    const Syntax syntax = start.next(line) ? detect_syntax(line) : Syntax::kCsv;
    if (syntax == Syntax::kXml || syntax == Syntax::kSndlibNative) return read_matrices(path, {path}, network);
  }
  return read_recording_csv(Lines::of_file(path, kMaxTrafficBytes), network);
}

}  // namespace eonsim
