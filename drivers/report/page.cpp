// The page is put together as text. Users' text is always escaped, and the styles and pictures are embedded, so that
// the file stands alone.
#include "report/page.h"

#include <absl/strings/escaping.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <span>
#include <string>
#include <vector>

namespace eonsim {
namespace {

constexpr const char* kHead = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 54rem; margin: 0 auto; padding: 1rem; }
h1 { font-size: 1.6rem; line-height: 1.2; }
h2 { font-size: 1.25rem; margin-top: 2.5rem; border-top: 1px solid #ccc; padding-top: 1rem; }
p, li, code { overflow-wrap: anywhere; }
.scroll { overflow-x: auto; margin: 1rem 0; }
table { border-collapse: collapse; font-size: 0.875rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25rem 0.6rem; border-bottom: 1px solid #e2e2e2; text-align: left; vertical-align: top; }
th { vertical-align: bottom; border-bottom-color: #555; }
.scroll td { white-space: nowrap; }
.number { text-align: right; }
.claims { width: 100%; }
.claims td + td { white-space: nowrap; }
.verdict { font-weight: 600; }
.quick { background: #fff3d6; border-left: 4px solid #e69f00; padding: 0.5rem 0.8rem; }
.scenario, figcaption, summary { color: #555; font-size: 0.875rem; }
figure { margin: 1.5rem 0; }
img { display: block; width: 100%; max-width: 720px; }
@media (max-width: 40rem) {
  .claims thead { display: none; }
  .claims tr { display: block; padding: 0.5rem 0; border-bottom: 1px solid #e2e2e2; }
  .claims td { display: block; border: 0; padding: 0; }
  .claims td[data-label]::before { content: attr(data-label) ": "; color: #555; font-weight: 400; }
  img { min-width: 540px; }
  figcaption::after { content: " Scroll sideways to see all of it."; }
}
</style>
)";

std::string escaped(const std::string& text) {
  return absl::StrReplaceAll(text, {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}});
}

std::string element(const char* tag, const std::string& text, const char* attributes = "") {
  return cat('<', tag, attributes, '>', escaped(text), "</", tag, ">\n");
}

std::string table_html(const Table& table) {
  const std::vector<bool> numeric = table.numeric();
  std::string html = "<div class=\"scroll\" tabindex=\"0\"><table>\n";
  const char* tag = "th";
  for (const auto& line : table.shown()) {
    html += "<tr>";
    for (std::size_t k = 0; k < line.size(); ++k) html += element(tag, line[k], numeric[k] ? " class=\"number\"" : "");
    html += "</tr>\n";
    tag = "td";
  }
  html += "</table></div>\n";
  constexpr std::size_t kMostUnfoldedRows = 24;
  if (table.rows.size() <= kMostUnfoldedRows) return html;
  return cat("<details><summary>Table of all ", table.rows.size(), " rows (tables/", table.name, ".csv)</summary>\n",
             html, "</details>\n");
}

// The last column is the verdict. On a phone, each row becomes a block.
std::string verdicts_html(const Table& table) {
  const auto lines = table.shown();
  std::string html = "<table class=\"claims\"><thead><tr>";
  for (const std::string& label : lines[0]) html += element("th", label);
  html += "</tr></thead>\n";
  for (const auto& line : std::span(lines).subspan(1)) {
    html += "<tr>" + element("td", line[0]);
    for (std::size_t k = 1; k < line.size(); ++k) {
      const char* kind = k + 1 == line.size() ? " class=\"verdict\"" : "";
      html += element("td", line[k], cat(" data-label=\"", escaped(lines[0][k]), '"', kind).c_str());
    }
    html += "</tr>\n";
  }
  return html + "</table>\n";
}

// As an image, a picture can neither run anything nor clash with another's ids.
std::string figure_html(const Figure& figure, const Report& report) {
  const auto picture = report.pictures.find(figure.name);
  if (picture == report.pictures.end()) {
    return element("p",
                   cat(figure.caption, " This figure needs gnuplot; its data and script are figures/", figure.name,
                       ".csv and .gp."),
                   " class=\"scenario\"");
  }
  return cat(R"(<figure><div class="scroll" tabindex="0"><img alt=")", escaped(figure.caption),
             "\" src=\"data:image/svg+xml;base64,", absl::Base64Escape(picture->second), "\"></div>\n",
             element("figcaption", figure.caption), "</figure>\n");
}

// The end of the page, which says how to make it again.
std::string provenance_html(const Report& report) {
  std::vector<std::string> settings;
  for (const auto& [name, value] : report.settings) {
    if (!value.empty()) settings.push_back(cat(name, " = ", value));
  }
  return element("h2", "How this page was made") + element("p", "Version: eonsim " EONSIM_VERSION ".") +
         element("p", "Settings, where a section names no others: " + join(settings, ", ") + ".") +
         "<p>Command: " + element("code", report.command_line) + "</p>\n</html>\n";
}

}  // namespace

std::string html_of(const Report& report) {
  std::string html = kHead + element("title", report.title) + element("h1", report.title) + element("p", report.lead);
  if (report.quick)
    html += element(
        "p",
        "Quick run: few seeds and coarse grids. It shows that everything works; do not quote its figures or verdicts.",
        " class=\"quick\"");
  for (const Section& section : report.verdicts) {
    html += element("h2", section.title) + element("p", section.notes[0]) + verdicts_html(section.tables[0]);
    for (const Figure& figure : section.figures) html += figure_html(figure, report);
  }
  html += element("h2", "How to read this") + "<ul>\n";
  for (const std::string& caveat : report.caveats) html += element("li", caveat);
  html += "</ul>\n";
  for (const Section& section : report.sections) {
    html += element("h2", section.title) + element("p", section.scenario, " class=\"scenario\"");
    for (const std::string& note : section.notes) html += element("p", note);
    for (const Figure& figure : section.figures) html += figure_html(figure, report);
    for (const Table& table : section.tables) html += table_html(table);
  }
  return html + provenance_html(report);
}

}  // namespace eonsim
