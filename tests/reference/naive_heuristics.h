// Naive twins of the heuristics that weigh other pairs' routes. Each takes a run that stands before a request, and
// looks at its spectrum slice by slice.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "eonsim/requests/request_run.h"
#include "reference/naive_network.h"

namespace eonsim::naive {

std::optional<Channel> mscl(const RequestRun& run, int widest);

// As docs/internals/adaptive-heuristic.md states it, without rounding. It must hear of every request once.
class Adaptive {
 public:
  void hear(const RequestRun& run);
  double cost(const Channel& channel) const;
  std::optional<Channel> place() const;

 private:
  struct Route {
    std::uint32_t path;
    int width;
    double worth;
    double importance;
  };
  struct Size {
    std::vector<int> widths;  // in each format
    double asked = 0;
  };
  struct Group {
    std::vector<int> pairs;
    double asked = 0;
    std::array<std::vector<Route>, 2> routes = {};  // for each class of sizes
    std::array<double, 2> mean_need = {};
    std::array<double, 2> usual_need = {};
    std::array<double, 2> demand = {};
  };

  void group_pairs();
  void review();
  void learn_sizes(std::array<double, 2>& shares, double& taken);
  int windows(const Route& route, int from, int to) const;
  double need(const Group& group, int size) const;
  double weight(const Group& group, int size, const Route& route) const;
  double free(int link) const;
  double price(int link) const;
  double price(const Channel& channel) const;
  std::span<const LinkId> links(int rank) const;

  const RequestRun* run_ = nullptr;
  const PathSet* paths_ = nullptr;
  std::map<std::vector<std::vector<LinkId>>, Group> groups_;
  std::map<int, Size> sizes_;  // by the sum of their widths
  std::map<int, double> link_weights_;
  std::map<int, double> usual_free_;
  double mean_weight_ = 0;
  double mean_free_ = 0;
  int asked_ = 0;
};

}  // namespace eonsim::naive
