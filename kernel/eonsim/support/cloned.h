#pragma once

#include <memory>

#include "eonsim/support/error.h"

namespace eonsim {

// Owns a plug-in, or nothing, and copies by cloning it.
template <class Plugin>
class Cloned {
 public:
  explicit Cloned(const Plugin* prototype) : own_(prototype != nullptr ? prototype->clone() : nullptr) {
    if (prototype != nullptr && !own_) refuse_call("illegal plug-in: clone() returned nothing");
  }
  explicit Cloned(std::unique_ptr<Plugin> own) : own_(std::move(own)) {}
  Cloned(const Cloned& other) : Cloned(other.get()) {}
  Cloned(Cloned&&) noexcept = default;
  Cloned& operator=(const Cloned& other) { return *this = Cloned(other); }
  Cloned& operator=(Cloned&&) noexcept = default;

  Plugin* get() const { return own_.get(); }
  Plugin& operator*() const { return *own_; }

 private:
  std::unique_ptr<Plugin> own_;
};

}  // namespace eonsim
