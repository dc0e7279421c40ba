// A channel is taken to be as wide as its symbol rate. Overlaps are found between neighbours in order of frequency.
#include "eonsim/formats/tables/carriers.h"

#include <algorithm>
#include <numeric>

#include "eonsim/formats/text/csv.h"
#include "eonsim/formats/text/table_specs.h"

namespace eonsim {
namespace {

enum CarrierField : std::uint8_t { kFrequency, kBaud, kPower };

}  // namespace

TableSpec carriers_spec() {
  const Field frequency = {.names = {"freq", "frequency"},
                           .unit = in_thz,
                           .numeric = true,
                           .fallback_names = {"centrefrequency", "centerfrequency", "centralfrequency",
                                              "carrierfrequency", "channelfrequency", "centrefreq", "centerfreq", "f"}};
  const Field baud = {
      .names = {"baud", "baudrate", "symbolrate"}, .unit = in_gbd, .numeric = true, .fallback_names = {"rs"}};
  const Field power = {
      .names = {"power"},
      .unit = in_dbm,
      .numeric = true,
      .fallback_names = {"launchpower", "channelpower", "txpower", "inputpower", "signalpower", "pch", "p"}};
  return {"channels", {frequency, baud, power}};
}

std::vector<Carrier> read_carriers(Lines lines, ReadContext& context) {
  Records records(std::move(lines), context);
  CsvReader csv(records, carriers_spec());
  csv.need_header();
  std::vector<Carrier> carriers;
  std::vector<std::int64_t> line_of;
  while (csv.next()) {
    carriers.push_back({csv.number(kFrequency), csv.number(kBaud), csv.number(kPower)});
    line_of.push_back(csv.line());
  }
  if (carriers.empty()) refuse_at(csv.file(), 1, "the file lists no channels");
  check_carriers(carriers, [&](std::size_t k) { return cat(csv.file(), ':', line_of[k]); });
  return carriers;
}

void check_carriers(const std::vector<Carrier>& carriers, const std::function<std::string(std::size_t)>& name) {
  if (carriers.size() > kMaxRow) refuse(name(kMaxRow), ": more channels than the limit of ", kMaxRow);
  for (std::size_t k = 0; k < carriers.size(); ++k) {
    const auto [thz, gbd, dbm] = carriers[k];
    if (!(thz >= 150 && thz <= 250 && gbd >= 0.1 && gbd <= 10'000 && dbm >= -60 && dbm <= 30))
      refuse(name(k), ": a channel needs 150 to 250 THz, 0.1 to 10000 GBd, and -60 to 30 dBm");
  }
  std::vector<std::size_t> rising(carriers.size());
  std::iota(rising.begin(), rising.end(), 0);
  std::ranges::stable_sort(rising, {}, [&](std::size_t k) { return carriers[k].freq_thz; });
  for (std::size_t k = 1; k < rising.size(); ++k) {
    const Carrier& low = carriers[rising[k - 1]];
    const Carrier& high = carriers[rising[k]];
    constexpr double kRoundingAllowance = 0.999;  // frequencies in a table are rounded
    const double spacing_ghz = 1000 * (high.freq_thz - low.freq_thz);
    if (spacing_ghz < kRoundingAllowance * (low.baud_gbd + high.baud_gbd) / 2)
      refuse(name(rising[k]), ": the channel overlaps that of ", name(rising[k - 1]));
  }
}

}  // namespace eonsim
