// Plug-ins and other parts behind an interface belong to one run. Copying a run forks it, so they are copied with it.
#pragma once

#include <cassert>
#include <memory>

#include "eonsim/support/error.h"

namespace eonsim {

// Owns an object, or nothing, and copies by calling the object's clone().
template <class Plugin>
class Cloned {
 public:
  Cloned() = default;
  explicit Cloned(const Plugin* prototype) : own_(prototype != nullptr ? prototype->clone() : nullptr) {
    if (prototype != nullptr && !own_) refuse_call("illegal plug-in: clone() returned nothing");
  }
  explicit Cloned(std::unique_ptr<Plugin> own) : own_(std::move(own)) {}
  Cloned(const Cloned& other) : Cloned(other.get()) {}
  Cloned(Cloned&&) noexcept = default;
  Cloned& operator=(const Cloned& other) { return *this = Cloned(other); }
  Cloned& operator=(Cloned&&) noexcept = default;

  explicit operator bool() const { return own_ != nullptr; }
  Plugin* get() const { return own_.get(); }
  Plugin& operator*() const { return *operator->(); }
  Plugin* operator->() const {
    assert(own_ != nullptr);
    return own_.get();
  }

 private:
  std::unique_ptr<Plugin> own_;
};

}  // namespace eonsim
