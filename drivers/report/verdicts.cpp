// Sorts the claims into three tables, and draws a histogram for each claim of what studies of five seeds report.
#include "report/verdicts.h"

#include <algorithm>
#include <string>

#include "cli/result_columns.h"

namespace eonsim {
namespace {

constexpr int kBins = 40;
constexpr int kPanelsInRow = 3;

std::string median_and_range(const Values& studies) {
  const StudyRange range = range_of_studies(studies);
  return cat(fixed(range.median, 2), " (", fixed(range.low, 2), " to ", fixed(range.high, 2), ')');
}

// Adds the claim's histograms to the data, and returns the script of its panel.
std::string add_panel(Table& data, const Claim& claim, const Trial& trial) {
  // The axis covers the paper's figure and all but the most extreme studies, with a spare bin at each end.
  constexpr double kNarrowestAxis = 0.01;
  const double least = std::min({claim.paper, percentile(trial.shared, 0.1), percentile(trial.independent, 0.1)});
  const double most = std::max({claim.paper, percentile(trial.shared, 99.9), percentile(trial.independent, 99.9)});
  const double step = std::max(most - least, kNarrowestAxis) / (kBins - 3);
  for (int bin = 0; bin < kBins; ++bin) {
    const double middle = least + (bin - 1) * step;
    const auto share = [&](const Values& studies) {
      return static_cast<double>(std::ranges::lower_bound(studies, middle + step / 2) -
                                 std::ranges::lower_bound(studies, middle - step / 2)) /
             static_cast<double>(studies.size());
    };
    data.rows.push_back({claim.id, middle, step, share(trial.shared), share(trial.independent), claim.paper});
  }
  return cat("id = ", gnuplot_text(claim.id), "\nset title ", gnuplot_text(claim.text), " font ',11' offset 0, -0.7",
             "\nset xlabel ", gnuplot_text(claim.unit), " font ',10' offset 0, 1.1\nset arrow 1 from ",
             exact(claim.paper), ", graph 0 to ", exact(claim.paper),
             R"(, graph 1 nohead front ls 7
plot data using (own('value')):'shared':'width' with boxes ls 1 title 'shared seeds', \
  data using (own('value')):'independent':'width' with boxes ls 5 title 'independent seeds', \
  keyentry with lines ls 7 title 'the paper'
unset key
)");
}

Figure protocol_figure(const std::vector<Claim>& claims) {
  Table data = {"protocol", {{"id"}, {"value"}, {"width"}, {"shared"}, {"independent"}, {"paper"}}};
  std::string panels;
  for (const Claim& claim : claims) {
    if (claim.trial) panels += add_panel(data, claim, *claim.trial);
  }
  const int rows = (static_cast<int>(data.rows.size()) / kBins + kPanelsInRow - 1) / kPanelsInRow;
  const int height = 40 + 150 * rows;
  return {
      .name = "protocol",
      .caption =
          "What studies of five seeds report on our model. The black line is the paper's figure, or the bound that it "
          "says is passed.",
      .data = data,
      .script = cat(R"(own(name) = strcol('id') eq id ? column(name) : NaN
set style fill transparent solid 0.55 noborder
set border 1
unset ytics
unset grid
set xtics font ',10'
set yrange [0:*]
set autoscale xfix
set key at screen 0.5, 1 center top vertical maxrows 1 font ',12'
set multiplot layout )",
                    rows, ',', kPanelsInRow, " margins 0.03, 0.97, ", 45.0 / height, ", ", 1 - 60.0 / height,
                    " spacing 0.05, ", 70.0 / height, '\n', panels),
      .height = height};
}

}  // namespace

std::vector<Section> verdict_sections(const std::vector<Claim>& claims) {
  const auto table = [](const char* name, const char* title, const std::vector<std::string>& labels) {
    Table made = {name, {{"claim", title}, plain("paper")}};
    for (const std::string& label : labels) made.headings.push_back(plain(label));
    return made;
  };
  Table protocol = table("protocol", "on five seeds", {"shared", "independent", "gives it"});
  Table fresh = table("fresh", "on fresh seeds", {"ours", "seeds", "remains"});
  Table times = table("times", "run time", {"ours", "verdict"});
  for (const Claim& claim : claims) {
    const Cells start = {claim.text, claim.paper_text() + ' ' + claim.unit};
    if (const auto& trial = claim.trial) {
      protocol.rows.push_back(start + Cells{median_and_range(trial->shared), median_and_range(trial->independent),
                                            gives_figure(claim, *trial)});
      fresh.rows.push_back(start + Cells{plus_minus(trial->fresh, 1), trial->seeds, effect_remains(claim, *trial)});
    } else {
      times.rows.push_back(start + Cells{plus_minus(claim.ours, 1), verdict_text(claim.verdict)});
    }
  }
  std::vector<Section> sections = {
      {.title = "Would the paper's protocol give its figures?",
       .notes = {"Each figure of the paper is a mean over five random seeds, and some are the largest of many. We "
                 "repeat that protocol many times, on five of our fresh seeds each time. The paper does not say "
                 "whether the settings that it compares shared their "
                 "seeds or had independent ones, so both are shown, as a median and a 95% range. The protocol "
                 "gives the paper's figure if that lies in the range."},
       .tables = {protocol},
       .figures = {protocol_figure(claims)}},
      {.title = "Do the effects remain on many fresh seeds?",
       .notes = {"An effect remains if its 95% interval over all the fresh seeds lies above zero; it is smaller if "
                 "that interval also lies below the paper's figure. An "
                 "effect that does not remain may still exist, within the interval. For a spread between the best "
                 "and the worst client rule, ± is the spread that chance alone gives."},
       .tables = {fresh}},
      {.title = "Claims about run time",
       .notes = {"The claims about run time compare two programs, and so say nothing against the paper."},
       .tables = {times}}};
  std::erase_if(sections, [](const Section& section) { return section.tables[0].rows.empty(); });
  return sections;
}

}  // namespace eonsim
