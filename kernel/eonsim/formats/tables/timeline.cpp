// The period comes from the shortest gaps between times. If every gap is close to a multiple of it, longer gaps hold
// missing steps. Otherwise each time is one step.
#include "eonsim/formats/tables/timeline.h"

#include <algorithm>
#include <cmath>
#include <exception>

#include "eonsim/support/text.h"

namespace eonsim {
namespace {

constexpr double kMaxSteps = 20'000'000;
constexpr double kJitter = 0.2;  // of a step
constexpr double kDrift = 0.01;  // of a gap, since the period is only an estimate
constexpr std::size_t kMostCachedTimes = 200'000;

// The mean of the gaps that are about the least one: clocks jitter, and spreadsheets round.
double period_of(const std::vector<double>& gaps) {
  const double least = std::ranges::min(gaps);
  double sum = 0;
  double count = 0;
  for (const double gap : gaps) {
    if (gap <= least * (1 + 2 * kJitter)) {
      sum += gap;
      ++count;
    }
  }
  return sum / count;
}

}  // namespace

std::uint32_t Timeline::add(std::string_view time, const std::string& file, std::int64_t line) {
  latest_text_ = time;
  // Rows that are sorted by pair repeat their dates, which are slow to parse.
  if (const auto known = mark_of_text_.find(latest_text_); known != mark_of_text_.end()) {
    latest_ = known->second;
    return latest_;
  }
  const auto parsed = column_.parse(time);
  if (!parsed) {
    refuse_at(
        file, line, "time ", quote(time),
        " is no step number or date like those before it; write dates as 2024-01-31 18:00, and remove a row of totals");
  }
  latest_ = times_.size();
  times_.push_back(*parsed);
  if (mark_of_text_.size() < kMostCachedTimes) mark_of_text_[latest_text_] = latest_;
  return latest_;
}

std::string Timeline::text_of(std::size_t mark) const {
  for (const auto& [text, known] : mark_of_text_) {
    if (known == mark) return quote(text);
  }
  return cat("number ", mark + 1);
}

Timeline::Steps Timeline::steps_of(const std::vector<std::int64_t>& times, const std::string& file) const {
  std::vector<std::int64_t> distinct = times;
  const bool in_order = std::ranges::adjacent_find(times, std::greater_equal<>()) == times.end();
  if (!in_order) {
    std::ranges::sort(distinct);
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  }
  std::vector<double> gaps;
  for (std::size_t k = 1; k < distinct.size(); ++k) gaps.push_back(static_cast<double>(distinct[k] - distinct[k - 1]));
  const double period = gaps.empty() ? 1 : period_of(gaps);
  Steps steps;
  double count = 1;
  for (const double gap : gaps) {
    count += std::round(gap / period);
    steps.uneven |= std::abs(gap / period - std::round(gap / period)) > kJitter + kDrift * gap / period;
  }
  if (count > 2 * static_cast<double>(distinct.size())) {
    const auto closest = std::ranges::min_element(gaps) - gaps.begin();
    const auto text = [&](std::int64_t time) { return text_of(std::ranges::find(times, time) - times.begin()); };
    refuse(file, ": the times are too uneven: with steps as short as from ", text(distinct[closest]), " to ",
           text(distinct[closest + 1]), ", ", exact(count - static_cast<double>(distinct.size())), " of ", exact(count),
           " steps would be invented; give the rows evenly spaced times");
  }
  if (count > kMaxSteps)
    refuse(file, ": with its gaps it is longer than the limit of ", exact(kMaxSteps), " steps; reduce it");

  std::vector<std::uint32_t> step_of_time = {0};
  for (const double gap : gaps)
    step_of_time.push_back(step_of_time.back() + (steps.uneven ? 1 : std::lround(gap / period)));
  steps.count = step_of_time.back() + 1;
  steps.missing = steps.count - distinct.size();
  if (in_order) {
    steps.of_mark = std::move(step_of_time);
    return steps;
  }
  for (const std::int64_t time : times)
    steps.of_mark.push_back(step_of_time[std::ranges::lower_bound(distinct, time) - distinct.begin()]);
  return steps;
}

Timeline::Steps Timeline::settle(const std::string& file, ReadContext& context) {
  // Where the day or the month may come first, a reading that is too uneven is ruled out.
  std::vector<Steps> sound;
  std::exception_ptr complaint;
  for (const auto& times : column_.readings(std::move(times_))) {
    try {
      sound.push_back(steps_of(times, file));
    } catch (const BadInput&) {
      complaint = std::current_exception();
    }
  }
  if (sound.empty()) std::rethrow_exception(complaint);
  if (sound[0].of_mark != sound.back().of_mark) {
    refuse(file, ": dates like ", quote(latest_text_),
           " are ambiguous, as either the day or the month may come first; write them as 2024-01-31");
  }
  if (complaint)
    context.note(file, "in dates like ", quote(latest_text_),
                 ", day and month are in the order that makes the steps even");
  if (sound[0].uneven) context.count(file, sound[0].count, "unevenly spaced times, taken as one step each");
  return std::move(sound[0]);
}

}  // namespace eonsim
