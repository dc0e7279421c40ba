// The tests' own small files are split at commas here, so that the product's readers play no part.
#include "reference/naive_setup.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>

namespace eonsim::naive {
namespace {

std::vector<std::string> parts_of(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

// The rows of a CSV file below its header.
std::vector<std::vector<std::string>> rows_of(const std::string& path) {
  std::vector<std::vector<std::string>> rows;
  std::ifstream file(path);
  std::string line;
  std::getline(file, line);
  while (std::getline(file, line)) rows.push_back(parts_of(line, ','));
  return rows;
}

int regenerators_of(const Format& format, std::int64_t metres) {
  return static_cast<int>(std::max(1.0, std::ceil(static_cast<double>(metres) / (1000 * format.reach_km)))) - 1;
}

// Whether the rows of the file of reservations take this slice of this directed link.
bool is_reserved(const std::vector<std::vector<std::string>>& rows, const Network& network, int link, int slice,
                 bool is_shared) {
  const std::string& one = network.nodes[network.links[link / 2].from].name;
  const std::string& other = network.nodes[network.links[link / 2].to].name;
  return std::ranges::any_of(rows, [&](const std::vector<std::string>& row) {
    const bool forward = row[0] == one && row[1] == other;
    const bool backward = row[0] == other && row[1] == one;
    const bool in_own_direction = link % 2 == 0 ? forward : backward;
    const bool on_link = is_shared ? forward || backward : in_own_direction;
    return on_link && slice >= std::stoi(row[2]) && slice < std::stoi(row[2]) + std::stoi(row[3]);
  });
}

}  // namespace

int Format::transponders(double wanted_gbps) const { return static_cast<int>(std::ceil(wanted_gbps / gbps)); }

std::vector<Format> formats_of(const CommonSettings& settings, const std::string& preset) {
  if (!settings.modulations.empty()) {
    std::vector<Format> own;
    for (const auto& row : rows_of(settings.modulations))
      own.push_back({std::stod(row[0]), std::stoi(row[1]), std::stod(row[2]), row.size() > 3 ? std::stod(row[3]) : 0});
    return own;
  }
  // The least GSNR of each format, in dB. A row below has Gb/s, slices, reach in km and that threshold.
  constexpr double kBpsk = 3.71;
  constexpr double kQpsk = 6.72;
  constexpr double kQam8 = 10.84;
  constexpr double kQam16 = 13.24;
  if (preset == "none")
    return {{50, 3, 6300, kBpsk}, {100, 3, 3500, kQpsk}, {150, 3, 1200, kQam8}, {200, 3, 600, kQam16}};
  if (preset.starts_with("ptrnet")) return {{12.5, 1, HUGE_VAL, kBpsk}};
  return {{12.5, 1, HUGE_VAL, kBpsk}, {25, 1, 2500, kQpsk}, {37.5, 1, 1250, kQam8}, {50, 1, 625, kQam16}};
}

Format WorkingFormats::densest() const {
  return std::ranges::max(formats, {}, [](const Format& format) { return format.gbps / format.slices; });
}

WorkingFormats working_formats_on(const std::vector<Format>& formats, std::int64_t metres,
                                  std::optional<double> gsnr_db, double margin_db) {
  WorkingFormats working;
  if (!gsnr_db) working.regenerators = regenerators_of(std::ranges::max(formats, {}, &Format::reach_km), metres);
  for (const Format& format : formats) {
    const bool works =
        gsnr_db ? *gsnr_db >= format.snr_db + margin_db : regenerators_of(format, metres) == working.regenerators;
    if (works) working.formats.push_back(format);
  }
  return working;
}

EmptySpectrum empty_spectrum(const CommonSettings& settings, const Network& network, int cores, bool is_shared) {
  const int links = 2 * static_cast<int>(network.links.size());
  std::vector<int> slices_of_link(links, *settings.slices);
  for (int link = 0; link < links; ++link) {
    if (settings.link_slices && network.link_slices[link] > 0) slices_of_link[link] = network.link_slices[link];
  }
  const int band_slices = std::ranges::max(slices_of_link);
  // The bands of all cores lie in one row, with a slice that is never free between each two.
  const int bands = cores * (settings.bands == "C+L" ? 2 : 1);
  EmptySpectrum empty = {SliceTable(links, bands * (band_slices + 1) - 1), band_slices};
  const auto reservations = rows_of(settings.reserved);
  for (int link = 0; link < links; link += is_shared ? 2 : 1) {
    for (int place = 0; place < empty.spectrum.slices(); ++place) {
      const int slice = place % (band_slices + 1);
      const bool exists = slice < slices_of_link[link];
      const bool reserved = exists && is_reserved(reservations, network, link, slice, is_shared);
      if (!exists || reserved) empty.spectrum.occupy(Path{static_cast<LinkId>(link)}, place, 1);
      empty.all_slices += exists ? 1 : 0;
      empty.reserved_slices += reserved ? 1 : 0;
    }
  }
  return empty;
}

std::vector<double> values_of(const std::string& text) {
  std::vector<double> values;
  for (const std::string& item : parts_of(text, ',')) {
    const std::vector<std::string> range = parts_of(item, ':');
    if (range.size() == 1) {
      values.push_back(std::stod(item));
      continue;
    }
    const int step = range.size() == 3 ? std::stoi(range[2]) : 1;
    for (int value = std::stoi(range[0]); value <= std::stoi(range[1]); value += step) values.push_back(value);
  }
  return values;
}

}  // namespace eonsim::naive
