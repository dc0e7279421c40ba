// The inputs of one command or call, as files or in memory. Every input is read through this, so that its notices are
// given, and so that a file which changes between two reads is refused.
#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "eonsim/formats/text/read_context.h"
#include "eonsim/support/notices.h"

namespace eonsim {

class ReplayReader;

// Safe on many threads.
class InputFiles : public std::enable_shared_from_this<InputFiles> {
 public:
  explicit InputFiles(std::shared_ptr<Notices> notices) : notices_(std::move(notices)) {}

  MemoryInputs& memory() { return memory_; }

  // Calls `reader` with a ReadContext, and gives the notices that it leaves there. `columns` is the text of --columns.
  template <class Reader>
  auto read(const std::string& columns, const Reader& reader) {
    ReadContext reading(columns, &checksums_, &memory_);
    auto value = reader(reading);
    give_notices(reading);
    return value;
  }
  // A file of requests is streamed, by each run anew. The reader keeps this object alive.
  std::shared_ptr<ReplayReader> open_replay(const std::string& path, const std::string& columns,
                                            const Network& network);

  // Of these files and folders, for a manifest.
  std::map<std::string, std::string> checksums(const std::vector<std::string>& paths);

 private:
  void give_notices(const ReadContext& reading) const;

  std::shared_ptr<Notices> notices_;
  MemoryInputs memory_;
  Checksums checksums_;
  std::atomic<bool> has_opened_pipe_ = false;
};

}  // namespace eonsim
