// CSV as people save it, and what is read from it.
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "eonsim/formats/networks/draft.h"
#include "eonsim/formats/tables/modulations.h"
#include "eonsim/formats/tables/recordings.h"
#include "eonsim/formats/tables/series.h"
#include "eonsim/formats/text/csv.h"
#include "eonsim/traffic/recorded_traffic.h"
#include "helpers.h"

namespace eonsim {
namespace {

Lines text_of(std::string_view text) { return Lines::of_text("file", text); }

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t letter : text) {
    for (const int shift : {big_endian ? 8 : 0, big_endian ? 0 : 8}) bytes += static_cast<char>(letter >> shift);
  }
  return bytes;
}

TEST_CASE("every usual way of saving a table gives the same rows") {
  for (const std::string& text : std::vector<std::string>{
           "from,to,km\nKöln,B,1234.5\n", "\ufefffrom,to,km\r\nKöln,B,1234.5\r\n", "from,to,km\rK\xf6ln,B,1234.5",
           utf16(u"\ufefffrom\tto\tkm\r\nKöln\tB\t1234.5\r\n", false), utf16(u"from,to,km\nKöln,B,1234.5\n", true),
           "from;to;km\nKöln;B;1234,5\n", "from;to;km\nKöln;B;1.234,5\n",
           "\"from\",\"to\",\"km\"\n\"Köln\",\"B\",\"1,234.5\"\n",
           "My links, 2024\n\n FROM , To , KM \n,,\n Köln , B , 1234.5 ,\n\n",
           "sep=;\nLength (km);Note;Target;Source\n1 234,5;\"two\nlines\";B;Köln\n"}) {
    CAPTURE(text);
    const Draft draft = read_links_csv(text_of(text));
    REQUIRE(draft.links.size() == 1);
    CHECK(draft.nodes[draft.links[0].from].id == "Köln");
    CHECK(draft.links[0].km == 1234.5);
  }
}

TEST_CASE("what is ambiguous is refused with its cause") {
  check_refusal([] { read_links_csv(text_of("from;to;km\nA;B;1,234\n")); }, {"file:2", "'1,234'", "ambiguous"});
  check_refusal([] { read_links_csv(text_of("from,to,km\nA,B,1,5\n")); }, {"file:2", "decimal comma"});
  check_refusal([] { read_links_csv(text_of("from,to,km,length\nA,B,1,5\n")); }, {"file:1", "could both be"});
  check_refusal([] { read_links_csv(text_of("from,to,km\n\"A,B,1\n")); }, {"file:2", "quote"});
  check_refusal([] { read_links_csv(text_of("from,to,km\nK\xf6ln,Zürich,1\n")); }, {"file:2", "mixes UTF-8"});
  CHECK(read_links_csv(text_of("from;to;km\nA;B;1,234\nB;C;0,5\n")).links[0].km == 1.234);
}

TEST_CASE("a spreadsheet runs nothing that we write") {
  for (const char* formula : {"=1+1", "+1", "-1", "@x", " =1"}) CHECK(csv_text(formula) == cat('\'', formula));
  CHECK(csv_text("a,\"b\"") == "\"a,\"\"b\"\"\"");
}

TEST_CASE("cities and transmission formats") {
  const Node city = read_cities_csv(text_of(read_text(sample("cities.csv")))).nodes[1].node;
  CHECK(std::tuple(city.name, city.place->longitude, city.gdp_billion_usd) == std::tuple("B", 11, 250.5));
  check_refusal([] { read_cities_csv(text_of("name,gdp\nA,\n")); }, {"file:2", "no value"});
  const Modulation format = read_modulations(text_of(read_text(sample("modulations.csv"))))[1];
  CHECK(std::tie(format.rate, format.slices, format.reach_metres) == std::tuple(400'000, 6, 500'500));
  check_refusal([] { read_modulations(text_of("gbps,reach_km\n100,0\n")); }, {"file:2", "'0'"});
}

TEST_CASE("a series is found with or without a header") {
  for (const char* text :
       {"1.5\n2\n", "value\n1,5\n2\n", "Title\ntime;load\n2024-01-01;1,5\n2024-01-02;2\n", "y,t\n1.5,1\n2,2\n"}) {
    CHECK(read_series(text_of(text), "").values == std::vector{1.5, 2.0});
  }
  CHECK(read_series(text_of("a,b\n1,2\n"), "A").values == std::vector{1.0});
  check_refusal([] { read_series(text_of("t,value\n1,5\nTotal,5\n"), ""); }, {"file:3", "totals"});
  check_refusal([] { read_series(text_of("value\nn/a\n2\n"), ""); }, {"file:2", "'n/a'"});
  check_refusal([] { read_series(text_of("1,5\n2,5\n"), ""); }, {"file:1", "ambiguous"});
}

const Network& three_nodes() {
  static const Network network = network_of({{0, 1, 1}, {1, 2, 1}});
  return network;
}

Recording recording_of(const std::string& rows) {
  return read_recording_csv(text_of("time,from,to,gbps\n" + rows), three_nodes());
}

// One place of the frames, over all iterations. Node 0 is the DC.
std::vector<Mbps> rates_at(int place, const Recording& recording, std::optional<double> load = {}) {
  const RecordedTraffic traffic(std::make_shared<Recording>(recording), {true, false, false}, recording.iterations(),
                                load, 1);
  const TrafficTable table(traffic, 1, recording.iterations());
  std::vector<Mbps> rates;
  for (int t = 1; t <= recording.iterations(); ++t) rates.push_back(table.frame(t)[place]);
  return rates;
}

TEST_CASE("recorded rows are put in order, duplicates add up, and a gap repeats the step before") {
  const Recording recording = read_recording(sample("traffic.csv"), three_nodes());
  CHECK(rates_at(1, recording) == std::vector{10'500, 1'250'000, 1'250'000, 0});
  CHECK(rates_at(FrameLayout(3).up(2), recording) == std::vector{3000, 0, 0, 0});
  CHECK(rates_at(FrameLayout(3).down(2), recording) == std::vector{0, 0, 0, 250});
  CHECK(rates_at(1, recording_of("2,0,1,3\n1,0,1,1\n2,0,1,4\n")) == std::vector{1000, 7000});
  CHECK(rates_at(1, recording_of("1,0,1,1\n2,0,1,3\n"), 1) == std::vector{500'000, 1'500'000});
  CHECK(rates_at(1, recording_of("45322.75,0,1,1\n45322.75001,0,1,2\n")) == std::vector{1000, 2000});
  CHECK(rates_at(1, recording_of("1/2/2024,0,1,2\n31/1/2024,0,1,1\n")) == std::vector{1000, 2000});
}

TEST_CASE("demand matrices are read in their own units") {
  const Recording recording = read_recording(sample("matrices"), three_nodes());
  CHECK(rates_at(1, recording) == std::vector{2500, 0});
  CHECK(rates_at(5, recording) == std::vector{0, 4000});
}

TEST_CASE("bad traffic is refused with file, line and value") {
  check_refusal([] { recording_of("1,0,1,1\n1,0,X,1\n"); }, {"file:3", "'X'"});
  check_refusal([] { recording_of("1,0,1,-2\n"); }, {"file:2", "'-2'"});
  check_refusal([] { recording_of("1,0,1,\n"); }, {"file:2", "gbps"});
  check_refusal([] { recording_of("soon,0,1,1\n"); }, {"file:2", "'soon'"});
  check_refusal([] { recording_of("01/02/2024,0,1,1\n02/01/2024,0,1,1\n"); }, {"ambiguous"});
}

}  // namespace
}  // namespace eonsim
