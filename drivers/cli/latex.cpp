// A table as LaTeX has the columns and the rounding that people see.
#include "cli/latex.h"

#include <absl/strings/str_replace.h>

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

}  // namespace eonsim
