// The command 'gsnr', which prints and draws the signal-to-noise ratios that the kernel computes for a line.
#include <algorithm>

#include "cli/session.h"
#include "commands/commands.h"
#include "eonsim/study/signal_quality.h"
#include "report/figure.h"

namespace eonsim {
namespace {

Figure gsnr_figure(const Table& table) {
  return {.name = "gsnr",
          .caption = "Each channel's signal-to-noise ratios.",
          .data = table,
          .script = R"(set xlabel 'frequency (THz)'
set ylabel 'signal-to-noise ratio (dB)'
set offsets graph 0.03, graph 0.03, graph 0.05, graph 0.05
set key above
plot data using 1:2 with points ls 2 title 'amplifiers alone', data using 1:3 with points ls 3 title 'interference alone', \
  data using 1:4 with points ls 1 title 'both (GSNR)')"};
}

void run_gsnr(Session& session) {
  const Arguments& arguments = session.arguments();
  if (arguments.has("plot")) picture_format(arguments.text("plot"), "plot");
  Flags flags;
  for (const char* name : {"channels", "spans", "from", "to"}) {
    if (arguments.has(name)) flags[name] = arguments.text(name);
  }
  Table table = {"gsnr",
                 {with_decimals("freq_thz", "THz", 4), with_decimals("osnr_ase_db", "amplifiers, dB", 2),
                  with_decimals("snr_nli_db", "interference, dB", 2), with_decimals("gsnr_db", "GSNR, dB", 2)}};
  for (const SignalQuality& one : signal_quality(session.setup(), session.scenario(), flags))
    table.rows.push_back({one.freq_thz, one.osnr_ase_db, one.snr_nli_db, one.gsnr_db});
  Printer(session.preamble(session.settings()), table).finish();
  if (arguments.has("plot")) draw_to_file(gsnr_figure(table), arguments.text("plot"));
}

}  // namespace

Command gsnr_command() {
  std::vector<FlagHelp> settings = scenario_flags({}, Stage::kPaths);
  std::erase_if(settings, [](const FlagHelp& flag) {
    return std::ranges::count(split("modulations paths routes physics margin link-slices", ' '), flag.name) > 0;
  });
  settings.push_back(scenario_setting("slices"));
  return {
      .name = "gsnr",
      .summary = "Give each channel's signal-to-noise ratios, over some spans or a path",
      .example = "gsnr --from London --to Rome --bands C+L --plot gsnr.svg",
      .flags =
          {without_default_value({"channels", "FILE", "CSV of freq_thz, baud_gbd, power_dbm",
                                  "a full band of 50 GBd channels", FlagKind::kFile}),
           without_default_value({"spans", "KM,KM", "the lengths between amplifiers", "none", FlagKind::kList}),
           without_default_value({"from", "NODE", "in place of --spans, the shortest path from this node", "none"}),
           without_default_value({"to", "NODE", "the other end of that path", "none"}),
           without_default_value({"plot", "FILE", "draw the ratios as .svg, .pdf or .png", "none", FlagKind::kFile})},
      .settings = settings,
      .run = run_gsnr};
}

}  // namespace eonsim
