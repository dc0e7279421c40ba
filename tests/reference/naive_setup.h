// What the naive runs make of their settings: formats, widths and spectrum. The figures are typed in from the manual,
// and none comes from the product, so that a wrong table there cannot pass.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "eonsim/scenario.h"
#include "reference/naive_network.h"

namespace eonsim::naive {

struct Format {
  double gbps;
  int slices;
  double reach_km;
  double snr_db;

  int transponders(double wanted_gbps) const;
};

// The file of --modulations, with the columns gbps, slices, reach_km and perhaps snr_db; or else the preset's table.
std::vector<Format> formats_of(const CommonSettings& settings, const std::string& preset = "none");

// The formats that work on a path, with the regenerators that they need there.
struct WorkingFormats {
  std::vector<Format> formats;
  int regenerators = 0;

  // The one with the most Gb/s per slice.
  Format densest() const;
};

// A path has a GSNR under --physics full-load, and otherwise goes by reach.
WorkingFormats working_formats_on(const std::vector<Format>& formats, std::int64_t metres,
                                  std::optional<double> gsnr_db, double margin_db);

// A link's slices before the run takes any. The file of --reserved has the columns from, to, first and count.
struct EmptySpectrum {
  SliceTable spectrum;
  int band_slices;  // of one band of one core
  double reserved_slices = 0;
  double all_slices = 0;
};
EmptySpectrum empty_spectrum(const CommonSettings& settings, const Network& network, int cores, bool is_shared);

// Of a list "a,b,c" or a range "from:to:step" of whole numbers.
std::vector<double> values_of(const std::string& text);

}  // namespace eonsim::naive
