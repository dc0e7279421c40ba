// The command 'forecast', which applies the policies' automatic ARIMA to a user's own series.
#include <string>
#include <vector>

#include "cli/console.h"
#include "cli/session.h"
#include "commands/commands.h"
#include "eonsim/flows/forecast/arima.h"
#include "eonsim/formats/tables/series.h"

namespace eonsim {
namespace {

void run_forecast(Session& session) {
  const Arguments& arguments = session.arguments();
  if (arguments.operands.size() != 1) refuse("FILE: give one file, not ", arguments.operands.size());
  constexpr int kUsualHorizon = 10;
  constexpr int kLongestHorizon = 1'000'000;
  std::vector<double> future(arguments.number("horizon", kUsualHorizon, 1, kLongestHorizon));
  ReadContext reading(arguments.text("columns"));
  const std::vector<double> series =
      read_series(reading.open(arguments.operands[0]), reading, arguments.text("column"));
  for (const Notice& notice : reading.notices) tell(notice.text);
  const ArimaOrder order = auto_arima(series, future);

  const std::string model = cat("ARIMA(", order.p, ',', order.d, ',', order.q, ')');
  if (order.fell_back) tell("the best model could not be fitted, or exploded, and gave way to " + model);
  Printer printer(session.preamble({{"file", arguments.operands[0]}, {"model", model}},
                                   cat(model, " on ", series.size(), " values.")),
                  {"forecast", {plain("step"), with_digits("forecast", "forecast", 7)}});
  for (std::size_t step = 0; step < future.size(); ++step) printer.add({step + 1, future[step]});
  printer.finish();
}

}  // namespace

Command forecast_command() {
  return {.name = "forecast",
          .summary = "Continue a series with automatic ARIMA",
          .example = "forecast series.csv --horizon 24",
          .flags = {without_default_value({"FILE", "", "a CSV with the series in one column", "", FlagKind::kFile}),
                    with_default_value({"horizon", "STEPS", "how far to forecast", "10", FlagKind::kNumber}),
                    without_default_value(
                        {"column", "NAME|NUMBER", "the series' column", "the last with numbers", FlagKind::kList}),
                    without_default_value({"columns", "time=COLUMN",
                                           "the column of times; none takes the rows as they stand", "by its heading",
                                           FlagKind::kList})},
          .run = run_forecast};
}

}  // namespace eonsim
