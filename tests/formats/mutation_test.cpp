// Every reader gets sample files with random edits. The fuzzer in tests/fuzz drives the same readers for longer.
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "helpers.h"
#include "reference/readers.h"

namespace eonsim {
namespace {

std::string mutated(std::string text, Dice& dice) {
  for (int edits = dice.between(1, 3); edits > 0; --edits) {
    const auto somewhere = [&] { return dice.between(0, static_cast<int>(text.size())); };
    const std::string piece = dice.real() < 0.3 ? text.substr(somewhere(), 30)
                                                : dice.pick({"", "", "\"", "\n", ",", ";", "[", "]", "(", ")", "<", "{",
                                                             "-", "0", "1e999", "nan", "99999999999", "\xff", "#"});
    const int at = somewhere();
    text.replace(at, dice.pick({0, 1, 1, 8, 999}), piece);
  }
  return text;
}

TEST_CASE("a damaged file is read soundly or refused, and never worse") {
  std::vector<std::pair<Reader, std::string>> seeds = {
      {Reader::kCities, sample("cities.csv")},
      {Reader::kTraffic, sample("traffic.csv")},
      {Reader::kSeries, sample("series.csv")},
      {Reader::kModulations, sample("modulations.csv")},
      {Reader::kMatrix, sample("matrices/1.txt")},
      {Reader::kRange, sample("range.txt")},
      {Reader::kRoutes, sample("routes.csv")},
      {Reader::kRoutes, sample("routes.json")},
      {Reader::kReserved, sample("reserved.csv")},
      {Reader::kReplay, sample("replay.csv")},
      {Reader::kConfig, sample("config.toml")},
      {Reader::kTraffic, sample("traffic-wide.csv")},
      {Reader::kTraffic, sample("traffic-matrix.csv")},
      {Reader::kNumberedColumns, sample("networks/edges.txt")},
      {Reader::kFailures, sample("failures.csv")},
      {Reader::kChannels, sample("channels.csv")},
      {Reader::kReplay, sample("replay-units.csv")},
      {Reader::kTraffic, sample("traffic.csv.gz")},
      {Reader::kGzip, sample("traffic.csv.gz")},
      {Reader::kNetwork, sample("study.xlsx")},
      {Reader::kWorkbookParts, sample("sheet-parts.txt")},
  };
  for (const auto& file : std::filesystem::directory_iterator(sample("networks")))
    seeds.emplace_back(Reader::kNetwork, file.path());
  for (const auto& [reader, path] : seeds) {
    const std::string original = read_bytes(path);
    CAPTURE(original);
    REQUIRE(try_reader(reader, original));
    Dice dice(15);
    int refused = 0;
    for (int round = 0; round < 200; ++round) {
      const std::string text = mutated(original, dice);
      CAPTURE(text);
      refused += try_reader(reader, text) ? 0 : 1;
    }
    CHECK(refused > 20);
  }
}

}  // namespace
}  // namespace eonsim
