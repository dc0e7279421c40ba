#pragma once

#include <string>

#include "cli/table.h"

namespace eonsim {

// A gnuplot script's body, which finds its table's file in `data`, and line styles 1 to 7 set up.
struct Figure {
  std::string name;
  std::string caption;
  Table data;
  std::string script;
  int height = 400;  // pixels, at a width of 720
};

// Users' text as a gnuplot string, in which nothing is run or expanded.
std::string gnuplot_text(std::string_view text);

// The same for the label of a tic, which gnuplot takes for a format.
std::string gnuplot_tic(const std::string& text);

// Writes NAME.csv and NAME.gp into the folder, and has gnuplot draw NAME.svg and NAME.pdf from them.
// Without gnuplot it returns false, and says once how to get the pictures.
bool save_figure(const Figure& figure, const std::string& folder);

// Refuses, in the name of the flag, a file that does not end in .svg, .pdf or .png. Returns that ending.
std::string picture_format(const std::string& path, std::string_view flag);
void draw_to_file(const Figure& figure, const std::string& path, std::string_view flag = "plot");

}  // namespace eonsim
