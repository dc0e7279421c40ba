// This decides what kind of input a path is, and which files of a folder are steps, in which order. It reads SNDlib's
// demands itself, and leaves tables to traffic_tables.cpp.
#include "eonsim/formats/tables/recordings.h"

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

#include "eonsim/formats/tables/traffic_tables.h"
#include "eonsim/formats/text/tree.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

namespace fs = std::filesystem;

// Pads each run of digits, so that 2.txt sorts before 10.txt.
std::string natural_key(std::string_view name) {
  constexpr std::size_t kPaddedDigits = 32;
  std::string key;
  while (!name.empty()) {
    const std::size_t digits = std::min(name.find_first_not_of("0123456789"), name.size());
    if (digits > 0) key.append(kPaddedDigits - std::min(digits, kPaddedDigits), '0');
    key += name.substr(0, digits + 1);
    name.remove_prefix(std::min(digits + 1, name.size()));
  }
  return key;
}

// Without .gz and the extension before it.
std::string stem_of(const std::string& name) {
  const fs::path path = name;
  return (path.extension() == ".gz" ? path.stem() : path).stem();
}

// A file's stem without its number or date, and that number or date.
std::pair<std::string, std::string> name_parts(const std::string& name) {
  const std::string stem = stem_of(name);
  const std::size_t first = std::min(stem.find_first_of("0123456789"), stem.size());
  const std::size_t end = std::max(first, stem.find_last_of("0123456789") + 1);
  return {stem.substr(0, first) + stem.substr(end), stem.substr(first, end - first)};
}

bool is_packed(const std::string& name) { return name.ends_with(".gz") || lower(name).ends_with(".xlsx"); }

bool has_table_extension(const std::string& name) {
  const fs::path path = name;
  const fs::path extension = (path.extension() == ".gz" ? path.stem() : path).extension();
  // Excel keeps a lock file such as ~$1.xlsx beside an open workbook.
  return !name.starts_with("~$") && Field{{"csv", "tsv", "txt", "dat", "xlsx"}}.match(extension.string());
}

// The file is opened without a checksum, since one that is then passed over is no input.
bool is_sndlib(const std::string& file) {
  if (lower(file).ends_with(".xlsx")) return false;  // to look would be to read it whole
  constexpr std::int64_t kSampleLines = 100;
  constexpr std::size_t kSampleLineBytes = 200;
  std::string start;
  try {
    Lines lines = Lines::of_file(file, kMaxTrafficBytes);
    for (std::string_view line; lines.number() < kSampleLines && lines.next(line);)
      start.append(line.substr(0, kSampleLineBytes)).push_back('\n');
  } catch (const BadInput&) {
    // A damaged step must be refused when it is read, and not be passed over.
    return file.ends_with(".xml.gz") || file.ends_with(".txt.gz");
  }
  const Syntax syntax = detect_syntax(start);
  return syntax == Syntax::kXml || syntax == Syntax::kSndlibNative;
}

void read_demands(const std::string& file, ReadContext& context, RecordingBuilder& builder, std::int64_t& step) {
  const std::string text = context.open(file).rest();
  const Tree root = detect_syntax(text) == Syntax::kXml ? parse_xml(file, text) : parse_sndlib_native(file, text);
  const Tree meta = root.find("meta") != nullptr ? *root.find("meta") : Tree{};
  const auto scale = meta.get("unit").empty() ? 1e-3 : in_gbps(meta.get("unit"));
  if (!scale) refuse_at(file, meta.find("unit")->line, "unknown unit ", quote(meta.get("unit")));
  if (meta.get("unit").empty()) context.note(NoticeKind::kAssumedUnit, file, "demands without a unit are read as Mb/s");
  const bool timed = TimeParser().parse(meta.get("time")).has_value();
  if (!timed && !meta.get("time").empty() && context.in_folder)
    context.note(file, "its time is no date, so the files go in the order of their names");
  builder.at(timed ? meta.get("time") : std::to_string(step), file, meta.line);
  ++step;
  for (const Tree* demand : child_of(file, root, "demands").all("demand")) {
    const Tree& value = child_of(file, *demand, "demandValue");
    if (number_of(file, value) < 0 || number_of(file, value) > kMostRecordedRate)
      refuse_at(file, value.line, "the demand ", quote(trim(value.text)), " is negative, or too large");
    builder.add(builder.node(demand->get("source"), file, demand->line),
                builder.node(demand->get("target"), file, demand->line), number_of(file, value) * *scale);
  }
}

// Names that differ only in a number or a date give the steps their times, so that a missing file is a gap.
std::vector<std::int64_t> steps_by_name(const std::string& folder, const std::vector<std::string>& names,
                                        ReadContext& context) {
  Timeline timeline;
  TimeParser trial;
  std::vector<std::uint32_t> marks;
  for (const std::string& name : names) {
    if (name_parts(name).first != name_parts(names[0]).first || !trial.parse(name_parts(name).second)) return {};
    marks.push_back(timeline.mark(name_parts(name).second, name, 1));
  }
  const Timeline::Steps steps = timeline.settle(folder, context);
  if (steps.count - steps.missing < names.size())
    refuse(folder, ": two files have the same number; keep one for each step");
  std::vector<std::int64_t> all;
  all.reserve(marks.size());
  for (const std::uint32_t mark : marks) all.push_back(steps.of_mark[mark]);
  return all;
}

// Beside plain files, a packed one is a step only if it is named like them and is no copy of one.
std::set<std::string> without_packed_extras(const std::vector<std::string>& names) {
  std::set<std::string> plain_stems;
  std::set<std::string> plain_patterns;
  for (const std::string& name : names) {
    if (is_packed(name)) continue;
    plain_stems.insert(stem_of(name));
    plain_patterns.insert(name_parts(name).first);
  }
  std::set<std::string> steps;
  for (const std::string& name : names) {
    const bool continues_plain =
        plain_patterns.contains(name_parts(name).first) && !plain_stems.contains(stem_of(name));
    if (!is_packed(name) || plain_stems.empty() || continues_plain) steps.insert(name);
  }
  return steps;
}

// The names of the files that hold traffic, in natural order. If any is in SNDlib's format, tables are passed over.
struct StepFiles {
  std::vector<std::string> names;
  bool are_sndlib;
};

StepFiles find_step_files(const std::string& folder, ReadContext& context) {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (entry.is_regular_file() && !entry.path().filename().string().starts_with('.'))
      names.push_back(entry.path().filename());
  }
  std::ranges::sort(names, {}, [](const std::string& name) { return std::pair(natural_key(name), name); });
  const auto path = [&](const std::string& name) -> std::string { return fs::path(folder) / name; };
  std::vector<std::string> matrices;
  std::vector<std::string> tables;
  for (const std::string& name : names) {
    if (is_sndlib(path(name))) matrices.push_back(name);
    if (has_table_extension(name)) tables.push_back(name);
  }
  const bool sndlib = !matrices.empty();
  const std::set<std::string> steps = without_packed_extras(sndlib ? matrices : tables);
  const auto passed =
      std::ranges::stable_partition(names, [&](const std::string& name) { return steps.contains(name); });
  if (!passed.empty())
    context.count(folder, std::ssize(passed),
                  cat("files that hold no traffic, passed over (the first is ", quote(passed[0]), ')'));
  names.erase(passed.begin(), passed.end());
  return {.names = std::move(names), .are_sndlib = sndlib};
}

Recording read_folder(const std::string& folder, const Network& network, ReadContext& context, std::string_view flag) {
  const auto [names, sndlib] = find_step_files(folder, context);
  const auto path = [&](const std::string& name) -> std::string { return fs::path(folder) / name; };
  context.record_folder(folder, names);

  RecordingBuilder builder(folder, network, context);
  context.in_folder = true;
  // An SNDlib file's own time comes before its name.
  const bool own_times = sndlib && lower(context.open(path(names[0])).rest()).find("time") != std::string::npos;
  const auto named = own_times || names.empty() ? std::vector<std::int64_t>() : steps_by_name(folder, names, context);
  std::int64_t step = 0;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (!named.empty()) step = named[k];
    if (sndlib) {
      read_demands(path(names[k]), context, builder, step);
    } else {
      read_traffic_table(context.open(path(names[k]), kMaxTrafficBytes), context, builder, flag, step);
    }
    if (!named.empty() && step > named[k] + 1)
      refuse(path(names[k]), ": it holds several steps, and a numbered file must hold one");
  }
  if (sndlib) builder.mirror_if_undirected();
  return builder.finish();
}

Recording recording_of(const std::string& name, const TrafficMatrices& matrices, const Network& network,
                       ReadContext& context) {
  const auto nodes = static_cast<int>(network.nodes.size());
  if (matrices.nodes != nodes) refuse(name, ": it has ", matrices.nodes, " nodes, and the network has ", nodes);
  RecordingBuilder builder(name, network, context);
  const std::size_t pairs = network.nodes.size() * network.nodes.size();
  for (std::size_t step = 0; step < matrices.gbps.size() / pairs; ++step) {
    builder.at(std::to_string(step), name, 1);
    for (int pair = 0; pair < nodes * nodes; ++pair) {
      const double gbps = matrices.gbps[step * pairs + pair];
      if (!(gbps >= 0 && gbps <= kMostRecordedRate))
        refuse(name, ": the rate ", gbps, " is not from 0 to ", kMostRecordedRate);
      builder.add(pair / nodes, pair % nodes, gbps);
    }
  }
  return builder.finish();
}

}  // namespace

Recording read_recording_table(Lines lines, const Network& network, ReadContext& context, std::string_view flag) {
  RecordingBuilder builder(lines.name(), network, context);
  std::int64_t step = 0;
  read_traffic_table(std::move(lines), context, builder, flag, step);
  return builder.finish();
}

Recording read_recording(const std::string& path, const Network& network, ReadContext& context, std::string_view flag) {
  if (const auto* matrices = context.in_memory<TrafficMatrices>(path))
    return recording_of(path, *matrices, network, context);
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) return read_folder(path, network, context, flag);
  // A pipe can be read only once, so it is taken to be a table.
  if (!fs::is_regular_file(path, ignored) || !is_sndlib(path))
    return read_recording_table(context.open(path, kMaxTrafficBytes), network, context, flag);
  RecordingBuilder builder(path, network, context);
  std::int64_t step = 0;
  read_demands(path, context, builder, step);
  builder.mirror_if_undirected();
  return builder.finish();
}

}  // namespace eonsim
