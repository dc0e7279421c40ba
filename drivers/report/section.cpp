// Saves a section's tables as CSV and LaTeX and has its figures drawn, or prints it.
#include "report/section.h"

#include <absl/strings/str_replace.h>

#include <map>

#include "cli/session.h"
#include "eonsim/formats/text/files.h"

namespace eonsim {
namespace {

// Escapes text for LaTeX. Brackets and a star would be taken as arguments of the \\ that ends the row before.
std::string latex_text(const std::string& text) {
  return absl::StrReplaceAll(text, {{"\\", "\\textbackslash{}"},
                                    {"{", "\\{"},
                                    {"}", "\\}"},
                                    {"%", "\\%"},
                                    {"_", "\\_"},
                                    {"&", "\\&"},
                                    {"#", "\\#"},
                                    {"$", "\\$"},
                                    {"^", "\\textasciicircum{}"},
                                    {"~", "\\textasciitilde{}"},
                                    {"<", "\\textless{}"},
                                    {">", "\\textgreater{}"},
                                    {"|", "\\textbar{}"},
                                    {"\"", "\\texttt{\\char34}"},
                                    {"`", "\\textasciigrave{}"},
                                    {"[", "{[}"},
                                    {"]", "{]}"},
                                    {"*", "{*}"},
                                    {"±", "$\\pm$"},
                                    {"λ", "$\\lambda$"},
                                    {"α", "$\\alpha$"},
                                    {"β", "$\\beta$"}});
}

}  // namespace

std::string latex_of(const Table& table) {
  std::string text = "\\begin{tabular}{";
  for (const bool numeric : table.numeric()) text += numeric ? 'r' : 'l';
  text += "}\n\\hline\n";
  bool is_header = true;
  for (std::vector<std::string>& line : table.shown()) {
    for (std::string& cell : line) cell = latex_text(cell);
    text += join(line, " & ") + " \\\\\n";
    if (is_header) text += "\\hline\n";
    is_header = false;
  }
  return text + "\\hline\n\\end{tabular}\n";
}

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
