// Reads the formats, and builds the line system and the tables of live noise on it.
#include "eonsim/setup/optics.h"

#include <algorithm>
#include <cmath>

#include "eonsim/formats/tables/modulations.h"
#include "eonsim/setup/input_files.h"
#include "eonsim/setup/networks.h"

namespace eonsim {
namespace {

std::vector<Modulation> make_formats(const Setup& setup, const FormatsSpec& spec) {
  if (spec.file.empty()) return spec.preset->formats;
  std::vector<Modulation> formats = setup.files()->read(
      spec.columns, [&](ReadContext& reading) { return read_modulations(reading.open(spec.file), reading); });
  const std::string physics = physics_words()[static_cast<int>(spec.physics)];
  const bool by_reach = spec.physics == Physics::kReach;
  const bool has_reach = formats[0].reach_metres > 0;
  const bool has_snr = !std::isnan(formats[0].snr_db);
  if (by_reach && !has_reach)
    refuse_flag("modulations", spec.file, " has no column for the reach, which --physics reach needs");
  if (!by_reach && !has_snr)
    refuse_flag("modulations", spec.file, " has no column snr_db, which --physics ", physics, " needs");
  if (has_reach && has_snr) {
    setup.notices()->give(
        cat(spec.file, ": --physics ", physics, " does not use the column of ", by_reach ? "snr_db" : "reach"));
  }
  return formats;
}

// At full load, the narrowest channels fill every band.
LineSystem make_line_system(const Setup& setup, const LineSpec& spec) {
  const int narrowest = std::ranges::min(*get_formats(setup, spec.formats), {}, &Modulation::slices).slices;
  LineSystem line_system(*get_network(setup, spec.band.network), spec.optics, band_layout(setup, spec.band), narrowest,
                         spec.coupling);
  setup.notices()->give_all(line_system.notices);
  return line_system;
}

SignalTables make_signal_tables(const Setup& setup, const LineSpec& spec) {
  return SignalTables(get_line_system(setup, spec));
}

}  // namespace

std::shared_ptr<const std::vector<Modulation>> get_formats(const Setup& setup, const FormatsSpec& spec) {
  return setup.cached(spec, make_formats, /*capacity=*/16);
}

std::shared_ptr<const LineSystem> get_line_system(const Setup& setup, const LineSpec& spec) {
  return setup.cached(spec, make_line_system, /*capacity=*/16);
}

std::shared_ptr<const SignalTables> get_signal_tables(const Setup& setup, const LineSpec& spec) {
  return setup.cached(spec, make_signal_tables, /*capacity=*/4);
}

void check_optics(const Setup& setup, const CommonSpec& spec) {
  Notices& notices = *setup.notices();
  get_formats(setup, spec.candidates.formats);
  const Physics physics = spec.candidates.formats.physics;
  if (physics == Physics::kReach && spec.has_own_optics) {
    notices.give("--physics reach does not use the settings of fibres, amplifiers, launch power and margin",
                 NoticeKind::kUnusedSetting);
  }
  if (physics == Physics::kReach && spec.has_crosstalk)
    notices.give("--physics reach knows no crosstalk between cores");
  if (physics == Physics::kLive && !spec.spectrum.reserved.empty())
    notices.give("--physics live takes reserved slices to be dark");
  if (spec.candidates.line) get_line_system(setup, *spec.candidates.line);
}

}  // namespace eonsim
