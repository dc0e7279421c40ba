// Each output is compared with the inputs, the stored runs and the outputs before it.
#include "commands/outputs.h"

#include <filesystem>
#include <string>
#include <vector>

#include "eonsim/formats/text/lines.h"
#include "report/figure.h"

namespace eonsim {
namespace {

// The paths are compared too, since a file that does not exist yet is equivalent to none.
bool is_same_file(const std::string& one, const std::string& other) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  return fs::equivalent(one, other, ignored) ||
         fs::absolute(one).lexically_normal() == fs::absolute(other).lexically_normal();
}

}  // namespace

void check_outputs(const Arguments& arguments, const StorablePlan& plan) {
  if (arguments.has("spectrum-at") && !arguments.has("spectrum-plot"))
    refuse_flag("spectrum-at", "it needs --spectrum-plot");
  std::vector<std::string> taken;
  for (const std::string& input : plan.input_files()) taken.push_back(file_of_input(input));
  if (arguments.has("config")) taken.push_back(arguments.text("config"));
  if (arguments.has("out")) {
    for (const char* stored : {"/runs.csv", "/manifest.json"}) taken.push_back(arguments.text("out") + stored);
  }
  for (const std::string flag : {"trace", "plot", "spectrum-plot"}) {
    const std::string path = arguments.text(flag);
    if (path.empty()) continue;
    if (flag != "trace") picture_format(path, flag);
    for (const std::string& other : taken) {
      if (is_same_file(path, other)) refuse_flag(flag, "it would overwrite ", other, ", which another flag names");
    }
    taken.push_back(path);
  }
}

}  // namespace eonsim
