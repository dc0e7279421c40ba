// A table as LaTeX has the columns and the rounding that people see.
#include "cli/latex.h"

#include <absl/strings/str_replace.h>

#include <algorithm>

#include "eonsim/support/error.h"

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
                                    {"µ", "$\\mu$"},
                                    {"λ", "$\\lambda$"},
                                    {"α", "$\\alpha$"},
                                    {"β", "$\\beta$"}});
}

// In running text, LaTeX would print a minus sign as a hyphen. And papers write 9.3e-05 as a power of ten.
std::string latex_number(const std::string& text) {
  const std::size_t e = text.find('e');
  if (e != std::string::npos) return cat('$', text.substr(0, e), "\\times 10^{", std::stoi(text.substr(e + 1)), "}$");
  return text.starts_with('-') ? "$-$" + text.substr(1) : text;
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

std::string booktabs_of(const Table& table) {
  const std::vector<std::vector<std::string>> lines = table.shown();
  const std::vector<bool> numeric = table.numeric();
  const auto is_interval = [&](std::size_t column) { return column > 0 && lines[0][column] == "±"; };
  std::string text = "\\begin{tabular}{";
  for (std::size_t column = 0; column < numeric.size(); ++column) {
    if (!is_interval(column)) text += numeric[column] ? 'r' : 'l';
  }
  text += "}\n\\toprule\n";
  for (std::size_t line = 0; line < lines.size(); ++line) {
    std::vector<std::string> cells;
    for (std::size_t column = 0; column < numeric.size(); ++column) {
      const std::string& cell = lines[line][column];
      if (!is_interval(column)) {
        cells.push_back(line > 0 && numeric[column] ? latex_number(cell) : latex_text(cell));
      } else if (line > 0 && !cell.empty()) {
        cells.back() += " $\\pm$ " + (numeric[column] ? latex_number(cell) : latex_text(cell));
      }
    }
    text += join(cells, " & ") + " \\\\\n";
    if (line == 0) text += "\\midrule\n";
  }
  return text + "\\bottomrule\n\\end{tabular}\n";
}

// A line break would end the comment, and LaTeX reads ^^M as one.
std::string latex_comment(std::string text) {
  const auto may_break_line = [](char c) { return static_cast<unsigned char>(c) < ' ' || c == '^'; };
  std::ranges::replace_if(text, may_break_line, ' ');
  return "% " + text + '\n';
}

}  // namespace eonsim
