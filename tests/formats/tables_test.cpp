// CSV as people save it, and what is read from it.
#include <bit>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/flows/traffic/recorded_traffic.h"
#include "eonsim/formats/networks/networks.h"
#include "eonsim/formats/networks/readers.h"
#include "eonsim/formats/tables/modulations.h"
#include "eonsim/formats/tables/recordings.h"
#include "eonsim/formats/tables/series.h"
#include "eonsim/formats/text/config.h"
#include "eonsim/formats/text/csv.h"
#include "eonsim/formats/text/times.h"
#include "helpers.h"

namespace eonsim {
namespace {

Lines text_of(std::string_view text) { return Lines::of_text("file", text); }

Draft links_in(std::string_view text) {
  ReadContext reading;
  return read_draft("file", text_of(text).rest(), reading);
}

template <class Value, class... More>
Value read_by(Value (*reader)(Lines, ReadContext&, const More&...), std::string_view text, const More&... more) {
  ReadContext reading;
  return reader(text_of(text), reading, more...);
}

std::vector<double> series_in(std::string_view text, const std::string& column = "") {
  return read_by(read_series, text, column);
}

std::string utf16(std::u16string_view text, std::endian order) {
  std::string bytes;
  for (const char16_t letter : text) {
    const auto low = static_cast<char>(letter & 0xff);
    const auto high = static_cast<char>(letter >> 8);
    bytes += order == std::endian::big ? std::string{high, low} : std::string{low, high};
  }
  return bytes;
}

TEST_CASE("every usual way of saving a table gives the same rows") {
  for (const std::string& text : std::vector<std::string>{
           "from,to,km\nKöln,B,1234.5\n", "\ufefffrom,to,km\r\nKöln,B,1234.5\r\n", "from,to,km\rK\xf6ln,B,1234.5",
           utf16(u"\ufefffrom\tto\tkm\r\nKöln\tB\t1234.5\r\n", std::endian::little),
           utf16(u"from,to,km\nKöln,B,1234.5\n", std::endian::big), "from;to;km\nKöln;B;1234,5\n",
           "from;to;km\nKöln;B;1.234,5\n", "\"from\",\"to\",\"km\"\n\"Köln\",\"B\",\"1,234.5\"\n",
           "My links, 2024\n\n FROM , To , KM \n,,\n Köln , B , 1234.5 ,\n\n",
           "sep=;\nLength (km);Note;Target;Source\n1 234,5;\"two\nlines\";B;Köln\n"}) {
    CAPTURE(text);
    const Draft draft = links_in(text);
    REQUIRE(draft.links.size() == 1);
    CHECK(draft.nodes[draft.links[0].from].id == "Köln");
    CHECK(draft.links[0].km == 1234.5);
  }
}

TEST_CASE("what is ambiguous is refused with its cause") {
  check_refusal([] { links_in("from;to;km\nA;B;1,234\n"); }, {"file:2", "'1,234'", "ambiguous"});
  check_refusal([] { links_in("from,to,km\nA,B,1,5\n"); }, {"file:2", "decimal comma"});
  check_refusal([] { links_in("from,to,km,length\nA,B,1,5\n"); }, {"file:1", "could both be"});
  check_refusal([] { links_in("from,to,km\n\"A,B,1\n"); }, {"file:2", "quote"});
  check_refusal([] { links_in("from,to,km\nK\xf6ln,Zürich,1\n"); }, {"file:2", "mixes UTF-8"});
  CHECK(links_in("from;to;km\nA;B;1,234\nB;C;0,5\n").links[0].km == 1.234);
}

TEST_CASE("a spreadsheet runs nothing that we write") {
  for (const char* formula : {"=1+1", "+1", "-1", "@x", " =1"}) CHECK(csv_text(formula) == cat('\'', formula));
  CHECK(csv_text("a,\"b\"") == "\"a,\"\"b\"\"\"");
}

TEST_CASE("cities and transmission formats") {
  const Node city = read_by(read_cities, read_text(sample("cities.csv"))).nodes[1].node;
  CHECK(city.name == "B");
  CHECK(city.place->longitude == 11);
  CHECK(city.gdp_billion_usd == 250.5);
  check_refusal([] { read_by(read_cities, "name,gdp\nA,\n"); }, {"file:2", "no value"});
  const Modulation format = read_by(read_modulations, read_text(sample("modulations.csv")))[1];
  CHECK(format.rate == 400'000);
  CHECK(format.slices == 6);
  CHECK(format.reach_metres == 500'500);
  check_refusal([] { read_by(read_modulations, "gbps,reach_km\n100,0\n"); }, {"file:2", "'0'"});
}

TEST_CASE("a series is found with or without a header") {
  for (const char* text :
       {"1.5\n2\n", "value\n1,5\n2\n", "Title\ntime;load\n2024-01-01;1,5\n2024-01-02;2\n", "y,t\n1.5,1\n2,2\n"}) {
    CHECK(series_in(text) == std::vector{1.5, 2.0});
  }
  CHECK(series_in("a,b\n1,2\n", "A") == std::vector{1.0});
  check_refusal([] { series_in("t,value\n1,5\nTotal,5\n"); }, {"file:3", "totals"});
  check_refusal([] { series_in("value\nn/a\n2\n"); }, {"file:2", "'n/a'"});
  check_refusal([] { series_in("1,5\n2,5\n"); }, {"file:1", "ambiguous"});
}

const Network& three_nodes() {
  static const Network network = network_of({{0, 1, 1}, {1, 2, 1}});
  return network;
}

Recording recording_of(const std::string& rows) {
  ReadContext reading;
  return read_recording_table(text_of("time,from,to,gbps\n" + rows), three_nodes(), reading);
}

Recording recording_at(const std::string& path) {
  ReadContext reading;
  return read_recording(path, three_nodes(), reading);
}

// One place of the frames, over all iterations. Node 0 is the DC.
std::vector<Mbps> rates_at(int place, const Recording& recording, std::optional<double> load = {}) {
  const std::vector is_dc = {true, false, false};
  const RecordedTraffic traffic(std::make_shared<Recording>(recording), is_dc, recording.iterations(), load, 1);
  const TrafficTable table(traffic, 1, recording.iterations());
  std::vector<Mbps> rates;
  for (int t = 1; t <= recording.iterations(); ++t) rates.push_back(table.frame(t)[place]);
  return rates;
}

TEST_CASE("recorded rows are put in order, duplicates add up, and a gap repeats the step before") {
  const Recording recording = recording_at(sample("traffic.csv"));
  CHECK(rates_at(1, recording) == std::vector{10'500, 1'250'000, 1'250'000, 0});
  CHECK(rates_at(FrameLayout(3).up(2), recording) == std::vector{3000, 0, 0, 0});
  CHECK(rates_at(FrameLayout(3).down(2), recording) == std::vector{0, 0, 0, 250});
  CHECK(rates_at(1, recording_of("2,0,1,3\n1,0,1,1\n2,0,1,4\n")) == std::vector{1000, 7000});
  CHECK(rates_at(1, recording_of("1,0,1,1\n2,0,1,3\n"), 1) == std::vector{500'000, 1'500'000});
  CHECK(rates_at(1, recording_of("45322.75,0,1,1\n45322.75001,0,1,2\n")) == std::vector{1000, 2000});
  CHECK(rates_at(1, recording_of("1/2/2024,0,1,2\n31/1/2024,0,1,1\n")) == std::vector{1000, 2000});
}

TEST_CASE("demand matrices are read in their own units") {
  const Recording recording = recording_at(sample("matrices"));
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

TEST_CASE("bytes are not bits, and amounts are not rates") {
  for (const auto& [unit, gbps] : {std::pair("MB/s", 8e-3),
                                   {"MBps", 8e-3},
                                   {"Mb/s", 1e-3},
                                   {"MBPS", 1e-3},
                                   {"mbytes/s", 8e-3},
                                   {"Mbit/s", 1e-3},
                                   {"kB/s", 8e-6},
                                   {"B/s", 8e-9},
                                   {"octets per second", 8e-9},
                                   {"GiB/s", 8 * 0x1p30 / 1e9},
                                   {"Terabits/sec", 1e3}}) {
    CHECK(in_gbps(unit).value_or(0) == near(gbps));
  }
  for (const char* amount : {"MB", "bytes", "Gb", "bits", "mbytes", "ms"}) CHECK(!in_gbps(amount));
}

TEST_CASE("every way of writing one moment gives that moment") {
  const auto moment = TimeParser().parse("2024-02-03 18:05");
  REQUIRE(moment.has_value());
  for (const char* text :
       {"2024-02-03T18:05Z", "2024-02-03T19:05:00+01:00", "3 Feb 2024 18:05", "Feb 3, 2024 6:05 PM", "03-FEB-24 18:05",
        "Sat, 3 February 2024 18:05:00 GMT", "20240203-1805", "20240203T180500Z", "03.02.2024 18:05"}) {
    CAPTURE(text);
    CHECK(TimeParser().parse(text) == moment);
  }
}

TEST_CASE("the checksum is CRC-64/XZ, however the bytes are cut") {
  CHECK(crc64("123456789") == 0x995dc9bbdf1939fa);
  const std::string_view text = "a text of more than two words' length";
  std::uint64_t bytewise = 0;
  for (std::size_t k = 0; k < text.size(); ++k) bytewise = crc64(text.substr(k, 1), bytewise);
  CHECK(crc64(text) == bytewise);
}

TEST_CASE("a config file takes accented letters, with or without quotes") {
  for (const char* value : {"école", "Жуковский", "\"école\"", "\"\"\"\\\n  école\"\"\""}) {
    const std::string read = read_config("config", cat("network = ", value))[0].text(/*flag_takes_list=*/false);
    CHECK(read == (value[0] == '"' ? "école" : value));
  }
}

TEST_CASE("a series along its row may have a title") {
  ReadContext reading;
  CHECK(read_series(Lines::of_text("series", "Backbone\n1,2,3,4,5\n4,7,1,9,2\n"), reading, "") ==
        std::vector<double>{4, 7, 1, 9, 2});
}

TEST_CASE("a line's end, a tab and a Windows letter are found at every offset") {
  for (int offset = 0; offset < 20; ++offset) {
    const std::string lead(offset, 'a');
    const std::string tail(19 - offset, 'b');
    CHECK(Lines::of_text("text", cat(lead, "\xe9", tail, "\r\n", lead, '\t', tail, '\r', lead, "a\n", tail, 'c'))
              .rest() == cat(lead, "é", tail, '\n', lead, '\t', tail, '\n', lead, "a\n", tail, "c\n"));
  }
}

}  // namespace
}  // namespace eonsim
