// Saves a section's tables as CSV and LaTeX and has its figures drawn, or prints it.
#include "report/section.h"

#include <map>

#include "cli/latex.h"
#include "cli/session.h"
#include "eonsim/formats/text/files.h"

namespace eonsim {

std::map<std::string, std::string> save_section(const Section& section, const std::string& folder) {
  make_folder(folder + "/tables");
  for (const Table& table : section.tables) {
    write_file(cat(folder, "/tables/", table.name, ".csv"), table.csv());
    write_file(cat(folder, "/tables/", table.name, ".tex"), latex_of(table));
  }
  std::map<std::string, std::string> pictures;
  for (const Figure& figure : section.figures) {
    if (save_figure(figure, folder + "/figures"))
      pictures[figure.name] = read_bytes(cat(folder, "/figures/", figure.name, ".svg"));
  }
  return pictures;
}

void present(Session& session, const Section& section) {
  if (session.arguments().has("out")) save_section(section, session.arguments().text("out"));
  Printer(session.preamble(section.settings, section.scenario), section.tables[0])
      .finish(section.notes, {section.tables.begin() + 1, section.tables.end()});
}

}  // namespace eonsim
