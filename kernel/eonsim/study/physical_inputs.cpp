// The inputs that signal quality adds, in both models.
#include <algorithm>

#include "eonsim/settings/settings.h"
#include "eonsim/study/inputs.h"

namespace eonsim {
namespace {

std::string fibre_key(const CommonSettings& settings) {
  Scenario all;
  static_cast<CommonSettings&>(all) = settings;
  std::string key;
  for (const std::string& name : optics_flags()) key += ' ' + scenario_setting(name).get(all);
  return key;
}

}  // namespace

std::string Inputs::optics_key(const CommonSettings& settings, const Cores& cores) {
  return cat(settings.physics, settings.bands, *settings.slices, ' ', cores.count, ' ', exact(cores.coupling),
             fibre_key(settings));
}

std::shared_ptr<const LineSystem> Inputs::line_system(const CommonSettings& settings,
                                                      const std::vector<Modulation>& formats,
                                                      const Cores& cores) const {
  const bool by_reach = settings.physics == "reach";
  if (by_reach && formats[0].reach_metres == 0)
    refuse_flag("modulations", settings.modulations, " has no column for the reach, which --physics reach needs");
  if (!by_reach && std::isnan(formats[0].snr_db))
    refuse_flag("modulations", settings.modulations, " has no column snr_db, which --physics ", settings.physics,
                " needs");
  if (!settings.modulations.empty() && formats[0].reach_metres > 0 && !std::isnan(formats[0].snr_db))
    announce({cat(settings.modulations, ": --physics ", settings.physics, " does not use the column of ",
                  by_reach ? "snr_db" : "reach")});
  if (by_reach) {
    // It is said here, because a run that is stepped by hand never passes through check().
    static const std::string usual = fibre_key({});
    if (fibre_key(settings) != usual)
      announce({"--physics reach does not use the settings of fibres, amplifiers, launch power and margin"});
    if (cores.coupling > 0) announce({"--physics reach knows no crosstalk between cores"});
    return nullptr;
  }
  const int comb_width = std::ranges::min(formats, {}, &Modulation::slices).slices;
  if (!settings.reserved.empty() && settings.physics == "live")
    announce({"--physics live takes reserved slices to be dark"});
  return line_systems_.get(cat(network_key(settings), optics_key(settings, cores), ' ', comb_width), [&] {
    LineSystem made(*network(settings), settings, lanes(settings, cores.count), comb_width, cores.coupling);
    announce(made.notices);
    return made;
  });
}

BandLayout Inputs::lanes(const CommonSettings& settings, int cores) const {
  BandLayout lanes = {*settings.slices, settings.bands == "C+L" ? 2 : 1, cores};
  if (!settings.link_slices) return lanes;
  std::vector<int> own = network(settings)->link_slices;
  if (own.empty()) refuse_flag("link-slices", "no link of ", settings.network, " has a number of slices");
  std::ranges::replace(own, 0, *settings.slices);
  lanes.slices = std::ranges::max(own);
  return lanes;
}

}  // namespace eonsim
