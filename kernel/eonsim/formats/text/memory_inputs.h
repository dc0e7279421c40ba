// Inputs that a program holds in memory, such as Python's graphs, tables and arrays. Each is known by a name, which a
// setting takes in place of a path. Text goes through the same reader as a file would, and so obeys the same rules.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace eonsim {

// Traffic as one square matrix for each step, in Gb/s. Rows and columns follow the order of Network::nodes.
struct TrafficMatrices {
  int nodes = 0;
  std::vector<double> gbps;  // by step, then source, then target
};

// All inputs must be added before any run starts. From then on it is safe on many threads.
class MemoryInputs {
 public:
  using Data = std::variant<std::string, TrafficMatrices>;

  void add(const std::string& name, Data data) { data_of_name_.insert_or_assign(name, std::move(data)); }
  bool contains(const std::string& name) const { return data_of_name_.contains(name); }

  // Null unless there is data of this name and type.
  template <class Type>
  const Type* find(const std::string& name) const {
    const auto found = data_of_name_.find(name);
    return found != data_of_name_.end() ? std::get_if<Type>(&found->second) : nullptr;
  }

 private:
  std::map<std::string, Data> data_of_name_;
};

}  // namespace eonsim
