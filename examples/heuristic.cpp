#include <eonsim/command.h>

#include <cstdio>
#include <memory>
#include <optional>

// On the first path with room, the widest gap, from its lower end.
class WidestGap final : public eonsim::Heuristic {
  std::optional<eonsim::Channel> place(const eonsim::Request& request) const override {
    for (int path = 0; path < request.paths(); ++path) {
      eonsim::Gap widest;
      for (const eonsim::Gap gap : request.gaps(path)) {
        if (gap.width > widest.width) widest = gap;
      }
      if (widest.width >= request.needs(path)) return eonsim::Channel{path, widest.first, request.needs(path)};
    }
    return std::nullopt;
  }
};

int main(int argc, char** argv) {
  const absl::Status added = eonsim::add_plugin("widest-gap", std::make_shared<WidestGap>());
  if (added.ok()) return eonsim::run_command(argc, argv);
  std::fprintf(stderr, "%s\n", added.ToString().c_str());
  return 1;
}
