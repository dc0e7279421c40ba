// A report, and the HTML page that shows it.
#pragma once

#include <map>

#include "report/section.h"

namespace eonsim {

struct Report {
  std::string title;
  std::string lead;
  bool quick = false;
  std::vector<std::string> caveats;
  std::vector<Section> verdicts;  // they come first, each with one note and one table
  std::vector<Section> sections;
  std::map<std::string, std::string> pictures;  // SVG, by figure
  std::map<std::string, std::string> settings;
  std::string command_line;
};

// One file that needs no network and runs no script.
std::string html_of(const Report& report);

}  // namespace eonsim
