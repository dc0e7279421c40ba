#pragma once

#include <vector>

#include "eonsim/settings/setting.h"
#include "report/figure.h"

namespace eonsim {

// From the table that 'poisson' prints, and the flags that vary in each of its rows. It has a curve for each setting
// against the load, or else the launch power; where neither varies, it has a bar for each.
Figure blocking_figure(const Table& table, const std::vector<Flags>& varied);

}  // namespace eonsim
