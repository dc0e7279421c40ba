// Reads and rewrites a folder's runs.csv, for both a Store and the merging of shards. It goes row by row, so a file
// need not fit in memory.
#pragma once

#include <cstdint>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/study/manifest.h"
#include "eonsim/study/store.h"

namespace eonsim {

inline std::string runs_file(const std::string& folder) { return folder + "/runs.csv"; }
// The file's first line, with its line break.
std::string header_of(const Manifest& manifest);

// Reads up to a torn last line. A kill cannot cause damage anywhere else, so such damage is refused.
class RowReader {
 public:
  // The manifest must outlive the reader.
  RowReader(const std::string& folder, const Manifest& manifest);

  // Returns false when no whole row is left.
  bool next(StoredRow& row);
  // All cells of the row that was read last. They are valid until the next is read.
  const std::vector<std::string_view>& cells() const { return cells_; }
  // The length of the header and the rows that have been read.
  std::uint64_t intact_bytes() const { return intact_bytes_; }

 private:
  bool read_whole_line(std::string& line);
  bool parse(StoredRow& row);

  std::string path_;
  std::ifstream file_;
  const Manifest* manifest_;
  std::int64_t line_number_ = 0;
  std::uint64_t intact_bytes_ = 0;
  std::string record_;
  std::vector<std::string_view> cells_;
};

// Writes the rows of all source folders in order of runs, and only then replaces `folder`'s file with them. `present`
// says which runs the sources have.
void write_in_order(const std::vector<std::string>& sources, const std::vector<bool>& present,
                    const std::string& folder, const Manifest& manifest);

}  // namespace eonsim
