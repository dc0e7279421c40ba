// A word's place in its list is the value of its enum.
#include "eonsim/settings/choices.h"

#include <algorithm>
#include <cassert>

namespace eonsim {
namespace {

// A word that is not listed gives the value after the last, which is kPlugIn where an enum has that.
template <class Enum, WordList (*kWords)()>
Enum enum_or_plug_in(const std::string& word) {
  static const WordList words = kWords();
  return static_cast<Enum>(std::ranges::find(words, word) - words.begin());
}

template <class Enum, WordList (*kWords)()>
Enum enum_of(const std::string& word) {
  assert(std::ranges::count(kWords(), word) == 1);
  return enum_or_plug_in<Enum, kWords>(word);
}

}  // namespace

Physics physics_of(const CommonSettings& settings) { return enum_of<Physics, physics_words>(settings.physics); }
int bands_of(const CommonSettings& settings) { return 1 + enum_of<int, band_words>(settings.bands); }
PathOrder order_of(const std::string& word) { return enum_of<PathOrder, order_words>(word); }
Gdp gdp_of(const Scenario& scenario) { return enum_of<Gdp, gdp_words>(scenario.gdp); }
DcLoad dc_load_of(const Scenario& scenario) { return enum_of<DcLoad, dc_load_words>(scenario.dc_load); }

Protection protection_of(const PoissonScenario& scenario) {
  return enum_of<Protection, protection_words>(scenario.protection);
}

AllocatorKind allocator_kind_of(const std::string& word) {
  return enum_or_plug_in<AllocatorKind, allocator_words>(word);
}

AllocatorKind allocator_kind_of(const Scenario& scenario) {
  return scenario.custom_allocator ? AllocatorKind::kPlugIn : allocator_kind_of(scenario.allocator);
}

ForecastKind forecast_kind_of(const Scenario& scenario) {
  if (scenario.custom_forecaster) return ForecastKind::kPlugIn;
  return enum_or_plug_in<ForecastKind, forecast_words>(scenario.forecast);
}

}  // namespace eonsim
