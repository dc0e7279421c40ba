// The figure of one problem of the published benchmark.
#pragma once

#include <string>
#include <vector>

#include "eonsim/study/curves.h"
#include "report/figure.h"

namespace eonsim {

// One problem's curves, among the figures that were published for it. A bound that is NaN is not drawn.
Figure benchmark_figure(const std::vector<RequestSummary>& points, double erlang_bound);

}  // namespace eonsim
