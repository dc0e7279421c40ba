// Links whose spans are given one by one, with splices, lumped losses and losses that depend on the frequency.
#include "eonsim/physics/spans.h"

#include <cmath>
#include <memory>
#include <vector>

#include "eonsim/eonsim.h"
#include "eonsim/physics/signals.h"
#include "helpers.h"

namespace eonsim {
namespace {

Network line_of(const std::vector<Span>& spans) {
  Network network = network_of({{0, 1, 100}});
  network.link_spans = {spans, spans};
  return network;
}

// Two fibres with a splice between them, and a third after an amplifier.
std::vector<Span> spliced_line(const std::vector<LossAtFrequency>& loss_by_frequency) {
  return {{.km = 15, .input_loss_db = 1, .amplified = false, .loss_by_frequency = loss_by_frequency},
          {.km = 0, .extra_loss_db = 0.5, .amplified = false},
          {.km = 45, .lumped_losses = {{.km = 10, .db = 2}}},
          {.km = 40, .input_loss_db = 3}};
}

TEST_CASE("a loss by frequency is linear between its points, and constant beyond them") {
  const Span span = {.km = 1, .loss_db_km = 5, .loss_by_frequency = {{190, 0.3}, {192, 0.2}, {196, 0.4}}};
  CHECK(at_frequency(span, 185e12).loss_db_km == 0.3);
  CHECK(at_frequency(span, 192e12).loss_db_km == 0.2);
  CHECK(at_frequency(span, 193e12).loss_db_km.value() == near(0.25));
  CHECK(at_frequency(span, 200e12).loss_db_km == 0.4);
}

TEST_CASE("a splice without loss leaves the amplifier's noise that of one fibre") {
  const std::vector<Carrier> carriers = {{193, 32, 0}};
  const SignalQuality spliced = gsnr(carriers, {{.km = 30, .amplified = false}, {.km = 50}}).value()[0];
  CHECK(spliced.osnr_ase_db == near(gsnr(carriers, {{.km = 80}}).value()[0].osnr_ase_db));
  // The second fibre is entered 6 dB lower, so its interference is 12 dB less.
  const double first = from_db(-gsnr(carriers, {{.km = 30}}).value()[0].snr_nli_db);
  const double second = from_db(-gsnr(carriers, {{.km = 50}}).value()[0].snr_nli_db - 12);
  CHECK(spliced.snr_nli_db == near(-to_db(first + second)));
}

TEST_CASE("live noise over spliced spans is what gsnr() gives for the same channels") {
  const std::vector<LossAtFrequency> steep = {{191.6, 0.2}, {191.8, 0.4}, {192.2, 0.25}};
  for (const std::vector<LossAtFrequency>& loss_by_frequency : {std::vector<LossAtFrequency>(), steep}) {
    const std::vector<Span> spans = spliced_line(loss_by_frequency);
    CommonSettings settings;
    settings.launch_power = -2;
    const auto line_system = std::make_shared<LineSystem>(line_of(spans), optics_of(settings), BandLayout{40}, 4, 0);
    const auto tables = std::make_shared<SignalTables>(line_system);
    CHECK(tables->is_flat == loss_by_frequency.empty());

    const std::vector<LinkId> links = {0};
    const std::vector<Signals::LitChannel> lights = {{links, 2, 3}, {links, 6, 4}, {links, 25, 7}};
    Signals signals(tables, /*guard=*/1);
    std::vector<Carrier> carriers;
    for (const Signals::LitChannel& light : lights) {
      signals.add(light, signals.measure(light), 1);
      carriers.push_back(
          {191.6 + 0.0125 * (light.first + light.width / 2.0), 12.5 * light.width, to_db(light.width) - 2});
    }
    const std::vector<SignalQuality> expected = gsnr(carriers, spans).value();
    for (std::size_t k = 0; k < lights.size(); ++k)
      CHECK(std::abs(-to_db(signals.noise_of(lights[k])) - expected[k].gsnr_db) < 0.001);
  }
}

TEST_CASE("unsound spans are refused by gsnr() and in a custom network") {
  const auto runs = [](const std::vector<Span>& spans) {
    PoissonScenario scenario;
    scenario.custom_network = std::make_shared<Network>(line_of(spans));
    scenario.physics = "live";
    scenario.erlang = 1;
    return PoissonRun::start(scenario).status();
  };
  CHECK(runs(spliced_line({{190, 0.2}, {197, 0.3}})).ok());
  for (const Span& span : std::vector<Span>{{.km = 50, .input_loss_db = -1},
                                            {.km = 50, .input_loss_db = NAN},
                                            {.km = 50, .amplified = false},
                                            {.km = 50, .lumped_losses = {{.km = 51, .db = 1}}},
                                            {.km = 50, .lumped_losses = {{.km = 5, .db = -1}}},
                                            {.km = 50, .loss_by_frequency = {{195, 0.2}, {191, 0.2}}},
                                            {.km = 50, .loss_by_frequency = {{191, 0.2}, {195, 0}}},
                                            {.km = 50, .loss_by_frequency = {{191e12, 0.2}}}}) {
    CHECK(absl::IsInvalidArgument(gsnr({{193, 32, 0}}, {span}).status()));
    CHECK(runs({span}).message().find("custom_network") != std::string::npos);
  }
}

}  // namespace
}  // namespace eonsim
