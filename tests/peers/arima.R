# Usage: Rscript tests/peers/arima.R FILE COLUMN WINDOW HORIZON [FOLDS]
# Forecasts stretches of a CSV column with eonsim and with R's forecast package, and prints each one's mean RMSE.
suppressMessages(library(forecast))
given <- commandArgs(trailingOnly = TRUE)
table <- read.csv(given[1])
window <- as.integer(given[3])
horizon <- as.integer(given[4])
folds <- if (length(given) > 4) as.integer(given[5]) else 1
columns <- if (given[2] == "all") seq_along(table) else as.integer(given[2])

ours <- function(past) {
  file <- tempfile()
  write.csv(data.frame(value = past), file, row.names = FALSE)
  flags <- c("forecast", file, "--horizon", horizon, "--format", "csv")
  read.csv(text = system2("build/eonsim", flags, stdout = TRUE, stderr = FALSE))$forecast
}
theirs <- function(past) as.numeric(forecast(auto.arima(past, max.p = 5, max.q = 2), h = horizon)$mean)

errors <- NULL
for (column in columns) {
  series <- table[[column]]
  for (start in round(seq(0, length(series) - window - horizon, length.out = folds))) {
    past <- series[start + 1:window]
    rmse <- function(future) sqrt(mean((future - series[start + window + 1:horizon])^2))
    errors <- rbind(errors, c(eonsim = rmse(ours(past)), R = rmse(theirs(past))))
  }
}
means <- colMeans(errors)
cat(sprintf("%d forecasts: eonsim %.5g, R %.5g, ratio %.3f\n", nrow(errors), means[1], means[2], means[1] / means[2]))
