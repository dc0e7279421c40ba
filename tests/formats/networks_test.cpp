// The readers of networks: how a format is recognised, how links and lengths are read, and what is refused.
#include "eonsim/formats/networks/networks.h"

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "eonsim/network/paths.h"
#include "eonsim/support/limits.h"
#include "helpers.h"

namespace eonsim {
namespace {

using Links = std::vector<std::tuple<int, int, std::int64_t>>;

Network parse(std::string_view text, const LengthRules& rules = {}) {
  ReadContext reading;
  return build_network(read_draft("file", text, reading), std::nullopt, rules, reading);
}

Links links_of(const Network& network) {
  Links links;
  for (const auto& [from, to, metres] : network.links) links.emplace_back(from, to, metres);
  return links;
}

std::vector<std::string> names_of(const Network& network) {
  std::vector<std::string> names(network.nodes.size());
  std::ranges::transform(network.nodes, names.begin(), &Node::name);
  return names;
}

bool notes(const Network& network, std::string_view words) {
  return join(network.notices, "\n").find(words) != std::string::npos;
}

TEST_CASE("each format is recognised by its content") {
  std::set<std::string> formats;
  for (const auto& file : std::filesystem::directory_iterator(sample("networks"))) {
    const Network network = parse(read_text(file.path()), {100.0});
    CAPTURE(network.format);
    formats.insert(network.format);
    const bool by_degrees = network.format.starts_with("SNDlib");
    CHECK(links_of(network) == Links{{0, 1, by_degrees ? 111'195 : 100'000}, {1, 2, by_degrees ? 222'390 : 250'500}});
  }
  CHECK(formats.size() == 14);
}

TEST_CASE("node-link JSON is the same with links and with edges") {
  for (const char* key : {"links", "edges"}) {
    CHECK(links_of(parse(cat(R"({"nodes": [{"id": 7}, {"id": 8}], ")", key,
                             R"(": [{"source": 8, "target": 7, "km": 5}]})"))) == Links{{1, 0, 5000}});
  }
}

TEST_CASE("GML with a repeated edge and repeated labels is read, with distinct nodes") {
  const Network network = parse(
      R"(graph [ node [ id 0 label "K&#246;ln" ] node [ id 1 label "Köln" ] edge [ source 0 target 1 km 1 ] edge [ source 0 target 1 km 1 ] ])");
  CHECK(names_of(network) == std::vector<std::string>{"Köln", "Köln#2"});
  CHECK(network.links.size() == 2);
}

TEST_CASE("two directions are one link, parallel links stay, and self-loops go") {
  const Network network = parse("from,to,km\nA,B,5\nB,A,5\nA,B,7\nA,A,3\nC,D,1\n");
  CHECK(links_of(network) == Links{{0, 1, 5000}, {0, 1, 7000}, {2, 3, 1000}});
  for (const char* words : {"each direction", "parallel", "self-loops", "components"}) CHECK(notes(network, words));
  CHECK(links_of(parse("from,to,km\nA,B,5\nB,A,7\n")) == Links{{0, 1, 6000}});
}

TEST_CASE("parallel links that differ a little each way are paired by length, in any order") {
  CHECK(links_of(parse("from,to,km\nA,B,90\nA,B,30\nB,A,32\nB,A,94\n")) == Links{{0, 1, 92'000}, {0, 1, 31'000}});
  const auto directed = [](const std::vector<int>& forward, const std::vector<int>& backward) {
    std::string text = "graph [ directed 1 node [ id 0 ] node [ id 1 ]";
    for (const int km : forward) text += cat(" edge [ source 0 target 1 km ", km, " ]");
    for (const int km : backward) text += cat(" edge [ source 1 target 0 km ", km, " ]");
    return links_of(parse(text + " ]"));
  };
  CHECK(directed({20, 70}, {72}) == Links{{0, 1, 20'000}, {0, 1, 71'000}});
  CHECK(directed({100, 60}, {57, 62, 110}) == Links{{0, 1, 105'000}, {0, 1, 61'000}, {1, 0, 57'000}});
  CHECK(directed({62, 60}, {200, 61, 58}) == Links{{0, 1, 61'500}, {0, 1, 59'000}, {1, 0, 200'000}});
}

TEST_CASE("0, 0 is no place in GNPy's files, nor in any file that has no other") {
  const Network gnpy = parse(read_text(sample("networks/gnpy-yang.json")));
  CHECK(!gnpy.nodes[0].place);
  CHECK(notes(gnpy, "taken to have no coordinates: 1"));
  const std::string_view unplaced =
      "graph [ node [ id 0 lat 0 lon 0 ] node [ id 1 lat 0 lon 0 ] edge [ source 0 target 1 ] ]";
  check_refusal([&] { parse(unplaced); }, {"--default-km"});
  CHECK(links_of(parse(unplaced, {40.0})) == Links{{0, 1, 40'000}});
  CHECK(
      parse("graph [ node [ id 0 lat 0 lon 0 ] node [ id 1 lat 0 lon 1 ] edge [ source 0 target 1 ] ]").nodes[0].place);
}

TEST_CASE("Net2Plan's virtual nodes are left out") {
  const Network network = parse(read_text(sample("networks/net2plan-anycast.n2p")));
  CHECK(names_of(network) == std::vector<std::string>{"A", "B", "C"});
  CHECK(notes(network, "virtual nodes"));
}

TEST_CASE("slots by core, mode or band are those of one, if they are all equal") {
  const auto with_slices = [](std::string_view text) {
    ReadContext reading;
    reading.link_slices = true;
    return build_network(read_draft("file", text, reading), std::nullopt, {}, reading);
  };
  const auto with_slots = [&](std::string_view first, std::string_view second) {
    return with_slices(cat(R"({"nodes": [{"id": 0}, {"id": 1}], "links": [{"src": 0, "dst": 1, "length": 9, "slots": )",
                           first, "},\n", R"({"src": 1, "dst": 0, "length": 9, "slots": )", second, "}]}"));
  };
  const Network network = with_slices(read_text(sample("networks/flex-net-sim-cores.json")));
  CHECK(network.link_slices == std::vector{24, 24, 16, 16});
  CHECK(notes(network, "2 cores"));
  CHECK(with_slots(R"({"C": 8, "L": 8})", R"({"C": [6], "L": [6]})").link_slices == std::vector{8, 6});
  check_refusal([&] { with_slots("[8, 8]", "[8, 6]"); }, {"file:2", "cores", "--link-slices"});
  check_refusal([&] { with_slots("[8, 8]", "8"); }, {"file:2", "cores", "--link-slices"});
  check_refusal([&] { with_slots("[0, 0]", "[0, 0]"); }, {"file:1", "'0'"});
}

TEST_CASE("counts of nodes and links are no link, even above links without lengths") {
  const Links star = {{0, 1, 7000}, {0, 2, 7000}, {0, 3, 7000}};
  for (const char* text : {"4 3\n0 1\n0 2\n0 3\n", "4\n3\n1 2\n1 3\n1 4\n", "4,3\r\n0,1\r\n0,2\r\n0,3\r\n",
                           "A star\n4;3\n1;2\n1;3\n1;4\n", "4 3\nhub a\nhub b\nhub c\n"}) {
    CAPTURE(text);
    const Network network = parse(text, {7.0});
    CHECK(network.nodes.size() == 4);
    CHECK(links_of(network) == star);
  }
  CHECK(notes(parse("4 3\n0 1\n0 2\n0 3\n", {7.0}), "line 1 is read as the numbers of nodes and links"));
  CHECK(links_of(parse("2\n2\n0 5\n5 0\n")) == Links{{0, 1, 5000}});
  check_refusal([] { parse("4 9\n0 1\n0 2\n0 3\n", {7.0}); }, {"file:1", "9 links, but 3"});
}

TEST_CASE("a first row that does not count the others is a link") {
  for (const char* text : {"1 2\n2 3\n3 4\n", "4 3\n3 2\n2 1\n", "3 4\n1 2\n2 3\n", "from to\n3 2\n2 1\n1 3\n"}) {
    CAPTURE(text);
    CHECK(parse(text, {7.0}).links.size() == 3);
  }
}

TEST_CASE("a missing length comes from coordinates, else --default-km, else it is an error") {
  const std::string_view located =
      "graph [ node [ id 0 lat 0 lon 0 ] node [ id 1 lat 0 lon 1 ] node [ id 2 lat 0 lon 1 ] node [ id 3 ] edge [ "
      "source 0 target 1 ] edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]";
  CHECK(links_of(parse(located, {40.0, 2})) == Links{{0, 1, 222'390}, {1, 2, 1000}, {2, 3, 40'000}});
  CHECK(notes(parse(located), "middle of its neighbours"));
  const std::string_view drawn =
      "graph [ node [ id 0 lat 300 lon 0 ] node [ id 1 lat 0 lon 9 ]\nedge [ source 0 target 1 ] ]";
  check_refusal([&] { parse(drawn); }, {"file:2", "--default-km"});
  CHECK(notes(parse(drawn, {40.0}), "drawing"));
}

TEST_CASE("lengths are in the unit that the file says") {
  CHECK(parse("Source,Target,Length (m)\nA,B,1500\n").links[0].metres == 1500);
  CHECK(parse("Source,Target,Distance in miles\nA,B,10\n").links[0].metres == 16'093);
  check_refusal([] { parse("Source,Target,Length (ft)\nA,B,10\n"); }, {"file:1", "unknown unit"});
}

TEST_CASE("a malformed network is refused with file and line") {
  for (const auto& [text, where, why] :
       {std::tuple("graph [ ]", "file:1", "no nodes"),
        {"", "file:1", "empty"},
        {"graph [ node [ id 0 ]\nedge [ source 0 target 9 ] ]", "file:2", "unknown node '9'"},
        {"graph [ node [ id 0 ]\nnode [ id 0 ] ]", "file:2", "already defined"},
        {"{\"nodes\": [{\"id\": 0}],\n\"links\": [\n{\"source\": 0, \"target\": 9}]}", "file:3", "unknown node '9'"},
        {"{\"nodes\": [\n,", "file:2", "malformed JSON"},
        {"<graphml>\n<graph></graphml>", "file:2", "malformed XML"},
        {"<?xml version='1.0'?>\n<!DOCTYPE g [<!ENTITY a 'b'>]><graphml/>", "file:2", "never expanded"},
        {"from,to,km\nA,B,1\nB,C,far\n", "file:3", "'far'"},
        {"from,to,km\nA,B,-1\n", "file:2", "'-1'"},
        {"from,to,km\nA,B,nan\n", "file:2", "no length"},
        {"from,to,km\nA,B,0\n", "file:2", "zero"},
        {"2\n2\n0 5\n5\n", "file:4", "ends"}}) {
    const std::string_view content = text;
    check_refusal([&] { parse(content); }, {where, why});
  }
}

TEST_CASE("what passes a limit is refused, saying what to reduce") {
  std::string deep = "graph [";
  std::string many = "from,to,km\n";
  for (int k = 0; k < kMaxNodes; ++k) {
    deep += " a [";
    many += cat(k, ',', k + 1, ",1\n");
  }
  check_refusal([&] { parse(deep); }, {"nested", "reduce"});
  check_refusal([&] { parse("{\"a\":" + std::string(5000, '[')); }, {"nested", "reduce"});
  check_refusal([&] { parse(many); }, {"more nodes", "reduce"});
  check_refusal([] { parse("99999999\n1\n"); }, {"more nodes", "reduce"});
  Dice dice(13);
  check_refusal([&] { check_path_count(random_network(dice, 1000, 1500), 30); }, {"--paths", "20 or less"});
}

TEST_CASE("an exported network reads back the same, whatever its names") {
  Dice dice(14);
  const Scratch scratch;
  for (int round = 0; round < 25; ++round) {
    Network network = random_network(dice, 6, 12);
    for (Node& node : network.nodes) {
      node.name = dice.pick({"=1+", "<b>\"x\"", "a,b;", "'-", "Łódź ", "`50%_", "# ", "", "@", "1.", "\""}) + node.name;
      if (dice.real() < 0.7) node.place = {180 * dice.real() - 90, 360 * dice.real() - 180};
    }
    const NetworkSpec exported = {.name = scratch.path(std::to_string(round))};
    export_network(network, exported.name);
    ReadContext reading;
    const Network read = read_network(exported, reading);
    CHECK(names_of(read) == names_of(network));
    CHECK(links_of(read) == links_of(network));
    CHECK(read.nodes[5].gdp_billion_usd == network.nodes[5].gdp_billion_usd);
  }
  check_refusal([&] { export_network(network_of({{0, 1, 1}}), scratch.path("0")); }, {"--export", "other content"});
}

}  // namespace
}  // namespace eonsim
