// The spans of a network, as read from GNPy's files and from the file that an export writes.
#include "eonsim/formats/networks/spans_file.h"

#include <cmath>
#include <string>
#include <vector>

#include "eonsim/formats/networks/networks.h"
#include "eonsim/physics/line_system.h"
#include "helpers.h"

namespace eonsim {
namespace {

Network parse_with_spans(std::string_view text) {
  ReadContext reading;
  reading.link_spans = true;
  return build_network(read_draft("file", text, reading), std::nullopt, {100.0}, reading);
}

std::vector<double> worst_noise_of(const Network& network) {
  CommonSettings settings;
  settings.launch_power = -5;
  return LineSystem(network, optics_of(settings), {16}, 4, 0).worst_noise;
}

// Replaces one number, so that the text stays JSON and reaches the checks of the spans.
std::string with_another_value(std::string text, Dice& dice) {
  const auto start = static_cast<std::size_t>(dice.real() * static_cast<double>(text.find_last_of("0123456789")));
  const std::size_t first = text.find_last_not_of("0123456789.e", text.find_first_of("0123456789", start)) + 1;
  const std::size_t past = text.find_first_not_of("0123456789.e", first);
  return text.replace(
      first, past - first,
      dice.pick({"0", "-1", "1e-300", "9", "99", "151", "99999", "1e300", "null", "[]", "[1]", "true"}));
}

TEST_CASE("spans read back from their file to the same noise") {
  for (const char* name : {"networks/gnpy-losses.json", "networks/gnpy-yang.json"}) {
    const Network network = parse_with_spans(read_text(sample(name)));
    Network copy = network;
    copy.link_spans = read_spans_file("file", spans_file_text(network), network);
    CHECK(worst_noise_of(copy) == worst_noise_of(network));
    copy.link_spans.clear();
    CHECK(worst_noise_of(copy) != worst_noise_of(network));
  }
}

TEST_CASE("spans with an odd value are refused, or have a finite noise") {
  const std::string gnpy = read_text(sample("networks/gnpy-losses.json"));
  const Network original = parse_with_spans(gnpy);
  const std::string saved = spans_file_text(original);
  Dice dice(16);
  int accepted = 0;
  for (int round = 0; round < 600; ++round) {
    const bool of_gnpy = round % 2 == 0;
    const std::string text = with_another_value(of_gnpy ? gnpy : saved, dice);
    CAPTURE(text);
    try {
      Network network = of_gnpy ? parse_with_spans(text) : original;
      if (!of_gnpy) network.link_spans = read_spans_file("file", text, original);
      for (const double noise : worst_noise_of(network)) CHECK(std::isfinite(noise));
      ++accepted;
    } catch (const BadInput&) {
      continue;
    }
  }
  CHECK(accepted > 20);
  CHECK(accepted < 580);
}

}  // namespace
}  // namespace eonsim
