// Notices tell the user what was assumed or ignored. Each has a kind, by which a caller may pass over those that do not
// concern it. No code reads a notice's words.
#pragma once

#include <cstdint>
#include <functional>
#include <mutex>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace eonsim {

enum class NoticeKind : std::uint8_t {
  kGeneral,
  kUnusedSetting,     // a setting has no effect beside the others
  kAssumedUnit,       // an input gives rates without a unit
  kAssumedNodeOrder,  // a matrix has no labels
  kMergedDirections,  // a network lists each link once for each direction
};

struct Notice {
  NoticeKind kind = NoticeKind::kGeneral;
  std::string input;  // the one that it is about, or empty
  std::string text;   // the whole message, with the input's name in it
};

// Passes each notice on once, from any thread. Many runs may come upon the same one.
class Notices {
 public:
  using Listener = std::function<void(const Notice&)>;

  explicit Notices(Listener listener) : listener_(std::move(listener)) {}

  void give(const Notice& notice) {
    const std::lock_guard lock(mutex_);
    if (listener_ && given_.insert(notice.text).second) listener_(notice);
  }
  void give(std::string text, NoticeKind kind = NoticeKind::kGeneral) {
    give({.kind = kind, .input = "", .text = std::move(text)});
  }
  void give_all(const std::vector<std::string>& texts, NoticeKind kind = NoticeKind::kGeneral) {
    for (const std::string& text : texts) give(text, kind);
  }

 private:
  Listener listener_;
  std::mutex mutex_;
  std::set<std::string> given_;
};

}  // namespace eonsim
