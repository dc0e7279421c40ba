// Only a row's number and results are parsed. Its line is kept as it is, so sorting and merging change no byte of it.
#include "eonsim/study/runs_file.h"

#include <cmath>
#include <map>
#include <optional>
#include <span>
#include <utility>

#include "eonsim/formats/text/files.h"
#include "eonsim/formats/text/records.h"
#include "eonsim/study/in_order.h"
#include "eonsim/support/error.h"
#include "eonsim/support/text.h"

namespace eonsim {

std::string header_of(const Manifest& manifest) { return join(manifest.columns, ",") + '\n'; }

RowReader::RowReader(const std::string& folder, const Manifest& manifest)
    : path_(runs_file(folder)), file_(path_, std::ios::binary), manifest_(&manifest) {
  std::string line;
  if (!read_whole_line(line)) return;
  if (trim(line) != trim(header_of(manifest))) refuse_at(path_, 1, "the header is not the one that the manifest lists");
  intact_bytes_ = line.size();
}

bool RowReader::next(StoredRow& row) {
  if (!read_whole_line(row.line)) return false;
  if (!parse(row)) {
    if (file_.peek() == EOF) return false;
    refuse_at(path_, line_number_, "the row is damaged; delete that line, and its run will be made again");
  }
  intact_bytes_ += row.line.size();
  return true;
}

bool RowReader::read_whole_line(std::string& line) {
  ++line_number_;
  if (std::getline(file_, line).bad()) fail("cannot read ", path_);
  line += '\n';
  return file_.good();
}

bool RowReader::parse(StoredRow& row) {
  record_ = row.line;
  if (!split_record(record_, ',', cells_) || cells_.size() != manifest_->columns.size()) return false;
  row.run = to_number<std::uint64_t>(cells_[0]).value_or(UINT64_MAX);
  row.results.clear();
  for (const std::string_view cell : std::span(cells_).last(manifest_->results)) {
    const auto value = cell.empty() ? std::optional<double>(NAN) : to_number<double>(cell);
    if (!value) return false;
    row.results.push_back(*value);
  }
  return row.run < manifest_->runs;
}

void write_in_order(const std::vector<std::string>& sources, const std::vector<bool>& present,
                    const std::string& folder, const Manifest& manifest) {
  constexpr std::size_t kBytesPerWrite = 1 << 16;
  NewFile file(runs_file(folder));
  std::string lines = header_of(manifest);
  InOrder<std::string> order(
      present.size(), [&](std::uint64_t run) { return present[run]; },
      [&](const std::string& line) {
        lines += line;
        if (lines.size() > kBytesPerWrite) file.write(std::exchange(lines, {}));
      });
  // Each reader is keyed by the run that it read last. Always advancing the lowest one keeps few rows waiting.
  std::multimap<std::uint64_t, RowReader> readers;
  for (const std::string& source : sources) readers.emplace(0, RowReader(source, manifest));
  StoredRow row;
  while (!readers.empty()) {
    auto reader = readers.extract(readers.begin());
    if (!reader.mapped().next(row)) continue;
    order.push(row.run, row.line);
    reader.key() = row.run;
    readers.insert(std::move(reader));
  }
  file.write(lines);
  file.commit();
}

}  // namespace eonsim
