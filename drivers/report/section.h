// A section holds what an experiment found: notes, tables, figures and claims. The experiment's own command prints it,
// and a report shows it on its page.
#pragma once

#include <map>

#include "report/claim.h"
#include "report/figure.h"

namespace eonsim {

class Session;

struct Section {
  std::string title;
  std::string scenario = {};
  std::map<std::string, std::string> settings = {};
  std::vector<std::string> notes = {};
  std::vector<Table> tables = {};  // the first is the command's output
  std::vector<Figure> figures = {};
  std::vector<Claim> claims = {};
};

// Writes tables/NAME.csv and .tex, and figures/NAME.*. Returns the SVG of the figures that were drawn, by name.
std::map<std::string, std::string> save_section(const Section& section, const std::string& folder);

// Prints the section, and saves it if --out is given.
void present(Session& session, const Section& section);

}  // namespace eonsim
