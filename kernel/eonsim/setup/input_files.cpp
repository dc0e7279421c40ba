// Opens files to replay, and reports what each input held when it was read.
#include "eonsim/setup/input_files.h"

#include <filesystem>
#include <string_view>

#include "eonsim/formats/tables/replay.h"

namespace eonsim {

void InputFiles::give_notices(const ReadContext& reading) const {
  for (const Notice& notice : reading.notices) notices_->give(notice);
}

std::shared_ptr<ReplayReader> InputFiles::open_replay(const std::string& path, const std::string& columns,
                                                      const Network& network) {
  if (std::filesystem::is_fifo(path) && has_opened_pipe_.exchange(true))
    refuse_flag("replay", "a pipe can be read only once, so it serves one run, without --trace or --spectrum-plot");
  const ReadContext reading(columns, &checksums_, &memory_);
  // Some notices come only at the file's end, so they are given again when the reader is closed.
  const auto close = [files = shared_from_this()](ReplayReader* reader) {
    const std::unique_ptr<ReplayReader> owned(reader);
    files->give_notices(owned->reading());
  };
  std::shared_ptr<ReplayReader> reader(new ReplayReader(reading.open(path, UINT64_MAX), reading, network), close);
  give_notices(reader->reading());
  return reader;
}

std::map<std::string, std::string> InputFiles::checksums(const std::vector<std::string>& paths) {
  std::map<std::string, std::string> checksum_of_path;
  for (const std::string& path : paths) {
    // No folder was made from data in memory, so any text serves to tell it from a stored input.
    if (memory_.contains(path)) {
      checksum_of_path[path] = "in memory";
      continue;
    }
    // Only a file to replay has not been read through before the runs.
    if (!checksums_.knows(path)) {
      if (!std::filesystem::is_regular_file(path))
        refuse(path, ": with --out, --reuse or MPI, a file to replay must be a regular one");
      Lines lines = Lines::of_file(path, UINT64_MAX, &checksums_);
      std::string_view line;
      while (lines.next(line)) {
      }
    }
    checksum_of_path[path] = checksums_.of(path);
  }
  return checksum_of_path;
}

}  // namespace eonsim
