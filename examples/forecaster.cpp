#include <eonsim/command.h>

#include <algorithm>
#include <cstdio>
#include <memory>
#include <span>

// Expects the traffic to stay as it is now.
class LastValue final : public eonsim::Forecaster {
  bool forecast(std::span<const double> past, std::span<double> future) const override {
    std::ranges::fill(future, past.back());
    return true;
  }
};

int main(int argc, char** argv) {
  const absl::Status added = eonsim::add_plugin("last-value", std::make_shared<LastValue>());
  if (added.ok()) return eonsim::run_command(argc, argv);
  std::fprintf(stderr, "%s\n", added.ToString().c_str());
  return 1;
}
