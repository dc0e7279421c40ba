// The context that every reader is handed. Inputs are opened through it, so that files and data in memory are read
// alike.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/formats/text/columns.h"
#include "eonsim/formats/text/lines.h"
#include "eonsim/formats/text/memory_inputs.h"
#include "eonsim/support/limits.h"
#include "eonsim/support/notices.h"

namespace eonsim {

// What all readers share: the user's word on columns, the checksums, and the notices of what was assumed or left out.
class ReadContext {
 public:
  // `columns` is the text of --columns, and is refused if it is malformed.
  explicit ReadContext(std::string_view columns = "", Checksums* checksums = nullptr,
                       const MemoryInputs* memory = nullptr);

  // A path, or the name of text in memory.
  Lines open(const std::string& path, std::uint64_t max_bytes = kMaxFileBytes) const;
  // Null unless the name is that of data of this type in memory.
  template <class Type>
  const Type* in_memory(const std::string& name) const {
    return memory_ != nullptr ? memory_->find<Type>(name) : nullptr;
  }
  // Takes over the notices of opening an input.
  void note_opening(const Lines& lines) {
    for (const std::string& notice : lines.notices()) note(lines.name(), notice);
  }
  // Holds a folder to the same choice of files on every read.
  void record_folder(const std::string& path, const std::vector<std::string>& files) const;
  // The field with the user's choice for the files of this flag, such as "traffic".
  Field field(std::string_view flag, Field usual) const;

  // A notice is given once, however many files of a folder call for it.
  template <class... Parts>
  void note(NoticeKind kind, std::string_view file, const Parts&... parts) {
    const std::string what = cat(parts...);
    const bool is_new = said_.insert(what).second;
    if (is_new || !in_folder)
      notices.push_back({.kind = kind, .input = std::string(file), .text = cat(file, ": ", what)});
  }
  template <class... Parts>
  void note(std::string_view file, const Parts&... parts) {
    note(NoticeKind::kGeneral, file, parts...);
  }
  // "what: count", unless the count is zero.
  void count(std::string_view file, std::int64_t count, std::string_view what, NoticeKind kind = NoticeKind::kGeneral) {
    if (count > 0) note(kind, file, what, ": ", count);
  }
  // "what not used: names", unless there are none.
  void unused(std::string_view file, std::string_view what, const std::vector<std::string>& names);

  std::vector<Notice> notices;
  bool in_folder = false;
  bool link_slices = false;  // whether the links' own numbers of slices are wanted
  bool link_spans = false;   // whether the links' own spans are wanted

 private:
  std::map<std::string, std::string> choices_;
  std::set<std::string> said_;
  Checksums* checksums_;
  const MemoryInputs* memory_;
};

}  // namespace eonsim
