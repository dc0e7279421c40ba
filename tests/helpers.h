// What many tests share: comparisons of numbers, results and error messages, a closed form, and temporary files.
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

// Checks that `work` throws, with all these words in its message.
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

// All results but the running time, which differs between equal runs.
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

// The blocking of a loss system, by the recurrence B(n) = A·B(n − 1) / (n + A·B(n − 1)) from B(0) = 1.
inline double erlang_b(int servers, double erlang) {
  double blocking = 1;
  for (int n = 1; n <= servers; ++n) blocking = erlang * blocking / (n + erlang * blocking);
  return blocking;
}

// Goes round and round a table of settings, one entry for each round of a test.
template <class Table>
auto in_turn(const Table& table, int round) {
  return table[round % table.size()];
}

// The path of a file in tests/data.
inline std::string sample(const std::string& name) { return EONSIM_TEST_DATA "/" + name; }

// A temporary folder, which is removed with this object.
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
