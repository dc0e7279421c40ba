#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/formats/text/files.h"
#include "eonsim/settings/columns.h"
#include "eonsim/settings/settings.h"
#include "eonsim/support/error.h"
#include "reference/samples.h"

namespace eonsim {

// doctest's own Approx has an absolute tolerance too, which would pass any two small numbers.
inline doctest::Approx near(double value, double share = 1e-9) {
  return doctest::Approx(value).epsilon(share).scale(0);
}

template <class Error = BadInput, class Work>
void check_refusal(const Work& work, std::initializer_list<std::string_view> words) {
  std::string message = "(nothing was thrown)";
  try {
    work();
  } catch (const Error& error) {
    message = error.what();
  }
  for (const std::string_view word : words)
    CHECK_MESSAGE(message.find(word) != std::string::npos, cat(word, " is not in: ", message));
}

// A result without a value is NaN, which would not equal itself.
inline double comparable(double result) { return std::isnan(result) ? -HUGE_VAL : result; }

// Everything but the time.
inline std::vector<double> results_of(const Metrics& metrics) {
  std::vector<double> values;
  for (const auto& column : metric_columns()) {
    if (column.value != &Metrics::seconds) values.push_back(comparable(metrics.*column.value));
  }
  return values;
}

inline std::vector<double> results_of(const PoissonMetrics& metrics) {
  std::vector<double> values;
  for (const auto& column : poisson_columns()) {
    if (column.value != &PoissonMetrics::seconds) values.push_back(comparable(metrics.*column.value));
  }
  return values;
}

inline std::string sample(const std::string& name) { return EONSIM_TEST_DATA "/" + name; }

// A folder that lasts as long as this.
class Scratch {
 public:
  Scratch() { REQUIRE(mkdtemp(folder_.data()) != nullptr); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { std::filesystem::remove_all(folder_); }

  std::string path(const std::string& name) const { return folder_ + '/' + name; }
  std::string file(const std::string& name, std::string_view text) const {
    write_file(path(name), text);
    return path(name);
  }

 private:
  std::string folder_ = std::filesystem::temp_directory_path() / "eonsim-test-XXXXXX";
};

}  // namespace eonsim
