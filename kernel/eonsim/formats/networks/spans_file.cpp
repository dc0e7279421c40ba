// The file is written with nlohmann's JSON, and read as a Tree, so that a message can name the line.
#include "eonsim/formats/networks/spans_file.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cassert>

#include "eonsim/formats/text/lines.h"
#include "eonsim/formats/text/tree.h"
#include "eonsim/network/spectrum_plan.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// Members that have their default value are left out.
nlohmann::ordered_json json_of_spans(const std::vector<Span>& spans) {
  nlohmann::ordered_json list = nlohmann::ordered_json::array();
  for (const Span& span : spans) {
    nlohmann::ordered_json entry;
    entry["km"] = span.km;
    if (span.loss_db_km) entry["loss_db_km"] = *span.loss_db_km;
    if (span.input_loss_db != 0) entry["input_loss_db"] = span.input_loss_db;
    if (span.extra_loss_db != 0) entry["extra_loss_db"] = span.extra_loss_db;
    if (!span.amplified) entry["amplified"] = false;
    for (const LumpedLoss& lumped : span.lumped_losses)
      entry["lumped_losses"].push_back({{"km", lumped.km}, {"db", lumped.db}});
    for (const LossAtFrequency& point : span.loss_by_frequency)
      entry["loss_by_frequency"].push_back({{"thz", point.thz}, {"db_km", point.db_km}});
    list.push_back(std::move(entry));
  }
  return list;
}

Span read_span(const std::string& file, const Tree& entry) {
  const auto number = [&](const Tree& parent, std::string_view key) {
    return number_of(file, child_of(file, parent, key));
  };
  Span span = {.km = number(entry, "km")};
  for (const Tree& member : entry.children) {
    if (member.key == "loss_db_km") {
      span.loss_db_km = number_of(file, member);
    } else if (member.key == "input_loss_db") {
      span.input_loss_db = number_of(file, member);
    } else if (member.key == "extra_loss_db") {
      span.extra_loss_db = number_of(file, member);
    } else if (member.key == "amplified" && (member.text == "true" || member.text == "false")) {
      span.amplified = member.text == "true";
    } else if (member.key == "lumped_losses" && member.text.empty()) {
      for (const Tree& item : member.children) span.lumped_losses.push_back({number(item, "km"), number(item, "db")});
    } else if (member.key == "loss_by_frequency" && member.text.empty()) {
      for (const Tree& item : member.children)
        span.loss_by_frequency.push_back({number(item, "thz"), number(item, "db_km")});
    } else if (member.key != "km") {
      refuse_at(file, member.line, quote(member.key), " is no member of a span, or has the wrong kind of value");
    }
  }
  if (!is_sound(span)) {
    refuse_at(file, entry.line,
              "a span needs 0.01 to 10 dB/km, other losses of 0 to 100 dB, lumped losses within its length, and rising "
              "frequencies");
  }
  return span;
}

std::vector<Span> read_span_list(const std::string& file, const Tree& list) {
  if (!list.text.empty()) refuse_at(file, list.line, quote(list.key), " must be a list of spans");
  std::vector<Span> spans;
  spans.reserve(list.children.size());
  for (const Tree& entry : list.children) spans.push_back(read_span(file, entry));
  if (!spans.empty() && !spans.back().amplified)
    refuse_at(file, list.children.back().line, "the last span of a link must be amplified");
  return spans;
}

// The two directions may differ in length, and the link's is then their mean.
bool spans_fit_length(const std::vector<Span>& forward, const std::vector<Span>& backward, std::int64_t metres) {
  std::vector<double> totals;
  for (const std::vector<Span>* spans : {&forward, &backward}) {
    double total = 0;
    for (const Span& span : *spans) total += span.km * 1000;
    if (!spans->empty()) totals.push_back(total);
  }
  const auto length = static_cast<double>(metres);
  return totals.empty() || (length >= std::ranges::min(totals) - 1 && length <= std::ranges::max(totals) + 1);
}

}  // namespace

std::string spans_file_text(const Network& network) {
  assert(network.link_spans.size() == 2 * network.links.size());
  nlohmann::ordered_json root;
  for (std::size_t row = 0; row < network.links.size(); ++row) {
    root["links"].push_back({{"from", network.nodes[network.links[row].from].name},
                             {"to", network.nodes[network.links[row].to].name},
                             {"spans", json_of_spans(network.link_spans[2 * row])},
                             {"spans_back", json_of_spans(network.link_spans[2 * row + 1])}});
  }
  return root.dump(1) + '\n';
}

std::vector<std::vector<Span>> read_spans_file(const std::string& file, std::string_view text, const Network& network) {
  const Tree root = parse_json(file, text);
  const Tree& entries = child_of(file, root, "links");
  if (entries.children.size() != network.links.size())
    refuse_at(file, entries.line, "it has ", entries.children.size(), " links, and links.csv has ",
              network.links.size());
  std::vector<std::vector<Span>> link_spans;
  for (std::size_t row = 0; row < network.links.size(); ++row) {
    const Tree& entry = entries.children[row];
    const Link& link = network.links[row];
    const std::string& from = network.nodes[link.from].name;
    const std::string& to = network.nodes[link.to].name;
    std::vector<Span> forward = read_span_list(file, child_of(file, entry, "spans"));
    std::vector<Span> backward = read_span_list(file, child_of(file, entry, "spans_back"));
    // links.csv writes all parallel links the same way round.
    if (entry.get("from") == to && entry.get("to") == from) {
      std::swap(forward, backward);
    } else if (entry.get("from") != from || entry.get("to") != to) {
      refuse_at(file, entry.line, "link ", row + 1, " of links.csv joins ", quote(from), " and ", quote(to),
                ", and this one does not");
    }
    if (!spans_fit_length(forward, backward, link.metres)) {
      refuse_at(file, entry.line, "the spans do not add up to the ", exact(static_cast<double>(link.metres) / 1000),
                " km of link ", row + 1, " of links.csv");
    }
    link_spans.push_back(std::move(forward));
    link_spans.push_back(std::move(backward));
  }
  return link_spans;
}

}  // namespace eonsim
