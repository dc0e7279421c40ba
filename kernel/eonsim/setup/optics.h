// A run's transmission formats and, where signal quality decides between them, its line system.
#pragma once

#include <memory>
#include <vector>

#include "eonsim/physics/signals.h"
#include "eonsim/setup/setup.h"
#include "eonsim/setup/specs.h"

namespace eonsim {

// Refuses a table that lacks the column which the physics goes by.
std::shared_ptr<const std::vector<Modulation>> get_formats(const Setup& setup, const FormatsSpec& spec);
std::shared_ptr<const LineSystem> get_line_system(const Setup& setup, const LineSpec& spec);
std::shared_ptr<const SignalTables> get_signal_tables(const Setup& setup, const LineSpec& spec);

// Finds bad input in all of those, and gives notice of the settings that the physics does not use.
void check_optics(const Setup& setup, const CommonSpec& spec);

}  // namespace eonsim
