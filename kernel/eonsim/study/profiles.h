// The profiles of a grid, for --profile. Each setting has one, to which all its seeds add.
#pragma once

#include <deque>
#include <map>

#include "eonsim/flows/profile.h"
#include "eonsim/requests/request_profile.h"
#include "eonsim/settings/setting.h"

namespace eonsim {

// Only the profile of the grid's model is used.
struct SettingProfile {
  Flags varied;
  bool has_steps = false;  // whether its allocator counts them
  Profile of_flows = {};
  RequestProfile of_requests = {};
};

// It is not safe on many threads. Profiled runs are made one at a time anyway, so that their times mean something.
class Profiles {
 public:
  SettingProfile& of_setting(const Flags& varied) {
    const auto [entry, is_new] = position_of_setting_.emplace(varied, all_.size());
    if (is_new) all_.push_back({.varied = varied});
    return all_[entry->second];
  }
  // In the order of their first runs.
  const std::deque<SettingProfile>& all() const { return all_; }

 private:
  std::deque<SettingProfile> all_;
  std::map<Flags, std::size_t> position_of_setting_;
};

}  // namespace eonsim
