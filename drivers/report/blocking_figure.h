// The figure of the request model's blocking, and the logarithmic axis that the benchmark's figure shares.
#pragma once

#include <vector>

#include "eonsim/settings/setting.h"
#include "report/figure.h"

namespace eonsim {

// From the table that 'poisson' prints, and the flags that vary in each of its rows. It has a curve for each setting
// against the load, or else the launch power; where neither varies, it has a bar for each.
Figure blocking_figure(const Table& table, const std::vector<Flags>& varied);

// The start of a script that draws the columns blocking and blocking_ci on a logarithmic axis from `bottom` up. It
// defines the ends of an error bar, bar_low(0) and bar_high(0). A bar that would reach zero goes down to the axis.
std::string logarithmic_blocking(double bottom);

}  // namespace eonsim
