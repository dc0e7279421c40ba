// The times of replays and failures. Moments that are equal as decimals must be equal as doubles, in any units.
#include <string>
#include <vector>

#include "eonsim/formats/tables/failures.h"
#include "eonsim/formats/tables/replay.h"
#include "eonsim/support/text.h"
#include "helpers.h"

namespace eonsim {
namespace {

// Each row of `times` has the values of the two headings.
std::vector<ReplayedRequest> requests_at(const std::string& headings, const std::vector<std::string>& times) {
  std::string text = "from,to,slices," + headings + '\n';
  for (const std::string& row : times) text += "0,1,1," + row + '\n';
  ReplayReader reader(Lines::of_text("file", text), ReadContext(), network_of({{0, 1, 1}}));
  std::vector<ReplayedRequest> requests;
  while (const auto request = reader.next()) requests.push_back(*request);
  return requests;
}

Outage outage_at(const std::string& headings, const std::string& times, double unit_hours = 1) {
  ReadContext reading;
  const Graph graph(network_of({{0, 1, 1}}));
  return read_failures(Lines::of_text("file", cat("from,to,", headings, "\n0,1,", times)), reading, graph, {},
                       unit_hours)[0];
}

std::string thousandths(int count) { return cat(count, "e-3"); }

TEST_CASE("a request leaves exactly when the sum of its decimals arrives") {
  CHECK(requests_at("time,holding", {"0.1,0.2"})[0].departure == 0.3);
  CHECK(requests_at("time,holding", {"1700000000.1,0.2"})[0].departure == 1700000000.3);
  CHECK(requests_at("time,holding", {"-0.3,0.1"})[0].departure == -0.2);
  Dice dice(5);
  for (int round = 0; round < 200; ++round) {
    const int time = dice.between(0, 1'000'000);
    const int holding = dice.between(0, 100'000);
    const auto check_tie = [&](const std::string& headings, int second_value) {
      const auto requests = requests_at(
          headings, {thousandths(time) + ',' + thousandths(second_value), thousandths(time + holding) + ",1e9"});
      CHECK(requests[0].departure == requests[1].time);
    };
    check_tie("time,holding", holding);
    check_tie("time (s),holding (s)", holding);
    check_tie("time (s),holding (ms)", 1000 * holding);
    check_tie("time (h),holding (min)", 60 * holding);
    check_tie("time,departure", time + holding);
    check_tie("time (min),departure (s)", 60 * (time + holding));
  }
}

TEST_CASE("the long numbers of a trace are added as doubles") {
  Dice dice(6);
  int long_ones = 0;
  for (int round = 0; round < 300; ++round) {
    const double time = 100 + 100 * dice.real();
    const double holding = dice.real();
    if (exact(time).size() < 17) continue;  // 15 digits and the point, or fewer
    ++long_ones;
    const ReplayedRequest request = requests_at("time,holding", {exact(time) + ',' + exact(holding)})[0];
    CHECK(request.time == time);
    CHECK(request.holding == holding);
    CHECK(request.departure == time + holding);
  }
  CHECK(long_ones > 200);
}

TEST_CASE("times with units become hours") {
  const auto request = [](const std::string& headings, const std::string& times) {
    return requests_at(headings, {times})[0];
  };
  CHECK(request("Arrival time (s),Holding time (min)", "5400,18").time == 1.5);
  CHECK(request("Arrival time (s),Holding time (min)", "5400,18").holding == 0.3);
  CHECK(request("time_ms,duration", "0,1800000").holding == 0.5);
  CHECK(request("time [µs],holding [µs]", "3.6e9,0").time == 1);
  CHECK(request("time,holding", "0,2 d").departure == 48);
  CHECK(request("arrival,departure", "0.1,0.3").holding == 0.2);
  check_refusal([&] { request("time,holding", "5,2 min"); }, {"file:2", "with and without a unit"});
  check_refusal([&] { request("time,holding (weeks)", "5,2"); }, {"file:1", "unknown unit"});
  check_refusal([&] { request("time,departure", "5,2"); }, {"file:2", "before the arrival"});
}

TEST_CASE("a failure and a request at one moment have one time, in any units") {
  Dice dice(7);
  for (int round = 0; round < 200; ++round) {
    const int count = dice.between(1, 1'000'000);
    CHECK(outage_at("start (min),end (min)", thousandths(count) + ',').start ==
          requests_at("time (s),holding (s)", {thousandths(60 * count) + ",1"})[0].time);
    CHECK(outage_at("start,end", thousandths(count) + ',').start ==
          requests_at("time (min),holding (s)", {thousandths(60 * count) + ",1"})[0].time);
  }
  CHECK(outage_at("start,duration", "0.1,0.2").end == 0.3);
}

TEST_CASE("a failure's times with units become iterations, and those without stay") {
  CHECK(outage_at("start (h),end (min)", "0.3,42", 0.1).start == 3);
  CHECK(outage_at("start (h),end (min)", "0.3,42", 0.1).end == 7);
  CHECK(outage_at("start,end", "3,7", 0.1).end == 7);
}

}  // namespace
}  // namespace eonsim
