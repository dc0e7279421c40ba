// A figure is a table and a gnuplot script. Both are saved beside the picture, so that users can restyle it, and so
// that nothing is lost where gnuplot is missing.
#pragma once

#include <string>

#include "cli/table.h"

namespace eonsim {

inline constexpr int kLineStyles = 7;
inline constexpr int kUsualFigureHeight = 400;

// The script may use the variable `data`, which names the table's file, and line styles 1 to kLineStyles.
struct Figure {
  std::string name;
  std::string caption;
  Table data;
  std::string script;
  int height = kUsualFigureHeight;  // pixels, at a width of 720
};

// Users' text as a gnuplot string, in which nothing is run or expanded.
std::string gnuplot_text(std::string_view text);

// The same for the label of a tic, which gnuplot takes for a format.
std::string gnuplot_tic(const std::string& text);

// The style of a curve, counted from 0. When the colours run out, they come again with another dash.
std::string curve_style(int curve);

// Writes NAME.csv and NAME.gp into the folder, and has gnuplot draw NAME.svg and NAME.pdf from them.
// Without gnuplot it returns false, and says once how to get the pictures.
bool save_figure(const Figure& figure, const std::string& folder);

// Refuses, in the name of the flag, a file that does not end in .svg, .pdf or .png. Returns that ending.
std::string picture_format(const std::string& path, std::string_view flag);
void draw_to_file(const Figure& figure, const std::string& path, std::string_view flag = "plot");

}  // namespace eonsim
