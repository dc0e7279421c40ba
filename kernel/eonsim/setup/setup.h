// What all runs of one command or call have in common: the vector kernels, the inputs, the notices, and a cache of the
// immutable things that runs share. The other files of this folder make those things, each from its spec (specs.h).
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <string_view>
#include <typeindex>

#include "eonsim/scenario.h"
#include "eonsim/simd/kernels.h"
#include "eonsim/support/memo.h"
#include "eonsim/support/notices.h"

namespace eonsim {

class InputFiles;

// Safe on many threads.
class Setup {
 public:
  // The listener hears each notice once.
  explicit Setup(std::string_view isa = "auto", Notices::Listener listener = {});
  explicit Setup(const Options& options);

  const Kernels& kernels() const { return kernels_; }
  const std::shared_ptr<Notices>& notices() const { return notices_; }
  const std::shared_ptr<InputFiles>& files() const { return files_; }

  // Makes the value of a spec once, and keeps the latest `capacity` of its type. `make` is a plain function, and so can
  // depend on no setting that is missing from the key. It is a part of the key itself.
  // Any `listeners` are passed on to it, and must not change the value.
  template <class Value, class Spec, class... Listeners>
  std::shared_ptr<const Value> cached(const Spec& spec, Value (*make)(const Setup&, const Spec&, const Listeners&...),
                                      std::size_t capacity, const Listeners&... listeners) const {
    return memo<Spec, Value>(reinterpret_cast<std::uintptr_t>(make), capacity).get(spec, [&] {
      return make(*this, spec, listeners...);
    });
  }

 private:
  template <class Spec, class Value>
  const Memo<Spec, Value>& memo(std::uintptr_t maker, std::size_t capacity) const {
    const std::lock_guard lock(fork_safe_mutex(this));
    std::shared_ptr<const void>& entry = memo_of_maker_[{typeid(Memo<Spec, Value>), maker}];
    if (!entry) entry = std::make_shared<const Memo<Spec, Value>>(capacity);
    return *static_cast<const Memo<Spec, Value>*>(entry.get());
  }

  const Kernels& kernels_;
  std::shared_ptr<Notices> notices_;
  std::shared_ptr<InputFiles> files_;
  // The memos are held without their types, so that this header needs none of the things that they hold.
  mutable std::map<std::pair<std::type_index, std::uintptr_t>, std::shared_ptr<const void>> memo_of_maker_;
};

}  // namespace eonsim
