#include "eonsim/settings/columns.h"

namespace eonsim {

std::span<const Column<Metrics>> metric_columns() {
  static constexpr Column<Metrics> kColumns[] = {
      {"bbp", &Metrics::bbp},
      {"unserved", &Metrics::unserved},
      {"blocked_pairs", &Metrics::blocked_pairs},
      {"relocations", &Metrics::relocations},
      {"seconds", &Metrics::seconds},
      {"carried_gbps", &Metrics::carried_gbps},
      {"setups", &Metrics::setups},
      {"moves", &Metrics::moves},
      {"resizes", &Metrics::resizes},
      {"transponders", &Metrics::transponders},
      {"regenerators", &Metrics::regenerators},
      {"forecasts", &Metrics::forecasts},
      {"fallbacks", &Metrics::fallbacks},
      {"gsnr_db", &Metrics::gsnr_db, "physics"},
      {"outage_unserved", &Metrics::outage_unserved, "failures failure-rate"}};
  return kColumns;
}

std::span<const Column<PoissonMetrics>> poisson_columns() {
  constexpr const char* kFailing = "failures failure-rate protection";
  static constexpr Column<PoissonMetrics> kColumns[] = {{"blocking", &PoissonMetrics::blocking},
                                                        {"bandwidth_blocking", &PoissonMetrics::bandwidth_blocking},
                                                        {"spectrum_use", &PoissonMetrics::spectrum_use},
                                                        {"seconds", &PoissonMetrics::seconds},
                                                        {"no_path", &PoissonMetrics::no_path},
                                                        {"full_link", &PoissonMetrics::full_link},
                                                        {"fragmented", &PoissonMetrics::fragmented},
                                                        {"poor_signal", &PoissonMetrics::poor_signal},
                                                        {"declined", &PoissonMetrics::declined},
                                                        {"regenerators", &PoissonMetrics::regenerators},
                                                        {"counted", &PoissonMetrics::requests},
                                                        {"gsnr_db", &PoissonMetrics::gsnr_db, "physics"},
                                                        {"dropped", &PoissonMetrics::dropped, kFailing},
                                                        {"availability", &PoissonMetrics::availability, kFailing},
                                                        {"overbuild", &PoissonMetrics::overbuild, kFailing}};
  return kColumns;
}

}  // namespace eonsim
