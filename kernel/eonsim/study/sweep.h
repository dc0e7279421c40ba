#pragma once

#include "eonsim/study/dispatch.h"
#include "eonsim/study/statistics.h"

namespace eonsim {

// Shard `number` of `count`, from 1, takes every count-th group.
struct Shard {
  int number = 1;
  int count = 1;

  bool owns(std::uint64_t group) const { return static_cast<int>(group % count) == number - 1; }
};

// Where and how a grid is run. None of it changes a result.
struct Venue {
  const Inputs& inputs;
  std::string command = {};  // for the manifest
  std::string folder = {};   // if not empty, runs are stored there and resumed from there
  Shard shard = {};
  Cluster* cluster = nullptr;
  std::function<void(std::uint64_t done, std::uint64_t total)> progress = {};

  // The same, for one of several grids: it has a folder of its own, and runs on this process alone.
  Venue part(const std::string& name) const;
};

std::uint64_t runs_of_shard(const Grid& grid, Shard shard);

// Runs the grid, and hands out its rows in order, one at a time. A rank other than 0 gets none.
void sweep(const Grid& grid, const Venue& venue, const std::function<void(const Row&)>& consume);

// All runs of one setting, in order of seed.
struct Outcome {
  Scenario scenario;  // of the first seed
  std::vector<Metrics> runs;

  Values operator[](double Metrics::*metric) const { return column_of<Metrics>(runs, metric); }
  Estimate estimate(double Metrics::*metric) const { return estimate_of((*this)[metric]); }
};

// Like sweep(), for whole settings. It holds those of one chunk at most.
void sweep_settings(const Grid& grid, const Venue& venue, const std::function<void(const Outcome&)>& consume);
std::vector<Outcome> outcomes_of(const Grid& grid, const Venue& venue);

}  // namespace eonsim
