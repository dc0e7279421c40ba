// What the adaptive heuristic learns from the run, at each review. Its work for each request is in adaptive_simd.h.
// docs/internals/adaptive-heuristic.md says how the constants of both were chosen.
#include "eonsim/requests/heuristics/adaptive.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "eonsim/requests/heuristics/watchlist.h"

namespace eonsim {
namespace {

constexpr int kRoutes = AdaptiveBatch::kRoutes;
constexpr int kClasses = AdaptiveBatch::kClasses;
constexpr int kReviewEvery = 64;  // requests

// What a window adds to its pair's supply. The names with "By" are exponents, and the others factors.
constexpr double kWorthOfSecondRoute = 1.18;
constexpr double kWorthOfLongRoute = 0.4;
constexpr double kWorthByWidth = -0.45;
constexpr double kWindowsPerUnitOfSupply = 7;

// How much the loss of a window counts, at the same need.
constexpr double kImportanceOfSecondRoute = 0.72;
constexpr double kImportanceOfLongRoute = 0.57;
constexpr double kImportanceOfLargeSize = 0.64;
constexpr double kImportanceByWidth = 0.1;
constexpr double kImportanceByHops = -0.9;

// A pair's usual need is made from its own mean need and from that of all pairs.
constexpr double kShareOfOwnPast = 1.25;
constexpr double kShareOfCommonPast = 0.09;

// A link's price grows with this power of the weight of the routes that cross it.
constexpr double kPriceByWeight = 0.39;

class AdaptiveHeuristic final : public CopyableHeuristic<AdaptiveHeuristic> {
 public:
  explicit AdaptiveHeuristic(const RequestWorld& world)
      : watch_(world, kRoutes, "adaptive", kClasses * (sizeof(Outlook) + 32 + world.spectrum_plan->slices / 8)),
        slices_(world.spectrum_plan->slices),
        asked_of_group_(book().groups()),
        outlooks_(std::size_t{kClasses} * book().routes()),
        importance_(outlooks_.size()),
        starts_(outlooks_.size() * (watch_.words() + 1) + 1),
        needs_(std::size_t{kClasses} * book().groups()),
        mean_needs_(needs_.size()),
        stale_(book().mask_words),
        listed_(book().routes()),
        prices_(world.paths->directed_links) {}

  std::optional<Channel> place(const Request& request) override {
    if (request.paths() == 0) return std::nullopt;
    if (std::exchange(latest_, request.number()) != request.number()) {
      count(request);
      if (asked_++ % kReviewEvery == 0) review(request);
    }
    return channel_of(watch_.kernels().adaptive(batch(request)));
  }

 private:
  struct Size {
    std::vector<int> widths;  // in each format
    double asked = 0;
  };

  const Routebook& book() const { return watch_.book(); }

  AdaptiveBatch batch(const Request& request) {
    return {.watch = watch_.batch(request),
            .routes = book().routes(),
            .classes = static_cast<int>(classes_.size()),
            .widest = widest_,
            .outlooks = outlooks_.data(),
            .starts = starts_.data(),
            .needs = needs_.data(),
            .stale = stale_.data(),
            .listed = listed_.data(),
            .prices = prices_.data(),
            .mean_free = mean_free_,
            .mean_weight = mean_weight_};
  }

  void count(const Request& request) {
    ++asked_of_group_[watch_.group(request)];
    const std::span widths(Watchlist::widths(request), watch_.paths().formats.size());
    const auto fitting = [&](int width) { return std::min(width, slices_ + 1); };
    Size& size = sizes_[std::transform_reduce(widths.begin(), widths.end(), 0, std::plus<>(), fitting)];
    if (size.asked++ == 0) std::ranges::transform(widths, std::back_inserter(size.widths), fitting);
  }

  void review(const Request& request) {
    const std::vector<double> shares = learn_sizes();
    watch_.kernels().review_adaptive(batch(request));
    // The past fades as the network's requests are replaced, and at first faster.
    const double pace =
        std::min(1.0, std::max(kReviewEvery / (4 * capacity_), 2.0 / static_cast<double>(++reviews_ + 1)));
    learn_weights(shares, pace);
    learn_prices(pace);
    watch_.kernels().review_adaptive(batch(request));
  }

  // The largest request of each half of the sizes' range stands for that half. Returns the halves' shares.
  std::vector<double> learn_sizes() {
    std::vector<std::vector<int>> classes;
    std::vector<double> shares;
    const int middle = (sizes_.begin()->first + sizes_.rbegin()->first) / 2;
    for (const auto& [sum, size] : sizes_) {
      classes.resize(sum > middle ? 2 : 1);
      shares.resize(classes.size());
      classes.back() = size.widths;
      shares.back() += size.asked / static_cast<double>(asked_);
    }
    if (classes == classes_) return shares;
    classes_ = std::move(classes);
    describe_routes();
    return shares;
  }

  void describe_routes() {
    const PathSet& paths = watch_.paths();
    double taken = 0;
    for (int route = 0; route < book().routes(); ++route) {
      const int rank = route % kRoutes;
      const std::uint32_t path = book().path_of_route[route];
      const std::uint32_t first = book().path_of_route[route - rank];
      if (rank > 0 && path == first) continue;
      stale_[route / 64] |= std::uint64_t{1} << route % 64;
      for (std::size_t size = 0; size < classes_.size(); ++size) {
        const auto width_on = [&](std::uint32_t one) { return classes_[size][paths.format_of_path[one]]; };
        const auto spectrum_on = [&](std::uint32_t one) {
          return static_cast<double>(paths.links(one).size()) * width_on(one);
        };
        const double thrift = std::pow(spectrum_on(first) / spectrum_on(path), 2);
        const int width = width_on(path);
        const auto hops = std::ssize(paths.links(path));
        const bool is_long = hops >= AdaptiveBatch::kLongRoute;
        Outlook& outlook = outlooks_[route * kClasses + size];
        outlook.width = width;
        outlook.worth =
            static_cast<float>(thrift * (rank > 0 ? kWorthOfSecondRoute : 1) * (is_long ? kWorthOfLongRoute : 1) *
                               std::pow(width, kWorthByWidth) / kWindowsPerUnitOfSupply);
        importance_[route * kClasses + size] = thrift * (rank > 0 ? kImportanceOfSecondRoute : 1) *
                                               (is_long ? kImportanceOfLongRoute : 1) *
                                               (size > 0 ? kImportanceOfLargeSize : 1) *
                                               std::pow(width, kImportanceByWidth) * std::pow(hops, kImportanceByHops);
        widest_ = std::max(widest_, width);
        if (rank == 0) taken += spectrum_on(path) / static_cast<double>(classes_.size());
      }
    }
    capacity_ = static_cast<double>(book().links.size()) * slices_ * book().groups() / taken;
  }

  // How often each group is asked for. Counts are believed as far as they differ by more than chance would make them.
  std::vector<double> rates() const {
    const double pairs = std::reduce(book().pairs_in_group.begin(), book().pairs_in_group.end());
    std::vector<double> rates(book().groups());
    double spread = 0;
    for (int group = 0; group < book().groups(); ++group) {
      rates[group] = static_cast<double>(asked_) * book().pairs_in_group[group] / pairs;
      spread += (asked_of_group_[group] - rates[group]) * (asked_of_group_[group] - rates[group]) / rates[group];
    }
    const double belief = spread > book().groups() ? 1 - book().groups() / spread : 0;
    for (int group = 0; group < book().groups(); ++group)
      rates[group] += belief * (asked_of_group_[group] - rates[group]);
    return rates;
  }

  void learn_weights(const std::vector<double>& shares, double pace) {
    const std::vector<double> rate = rates();
    // Only ratios count. This unit makes the weights large whole numbers, whose sums do not depend on their order.
    const double unit = 0x1p28 / std::ranges::max(rate) / std::ranges::max(importance_);
    for (std::size_t size = 0; size < classes_.size(); ++size) {
      double mean = 0;
      for (std::size_t k = size; k < needs_.size(); k += kClasses) {
        mean_needs_[k] += pace * (needs_[k].now - mean_needs_[k]);
        mean += mean_needs_[k];
      }
      mean /= book().groups();
      for (int group = 0; group < book().groups(); ++group) {
        Need& need = needs_[group * kClasses + size];
        need.usual =
            static_cast<float>(kShareOfOwnPast * mean_needs_[group * kClasses + size] + kShareOfCommonPast * mean);
        for (int route = group * kRoutes; route < (group + 1) * kRoutes; ++route) {
          Outlook& outlook = outlooks_[route * kClasses + size];
          outlook.scale = static_cast<float>(unit * rate[group] * shares[size] * importance_[route * kClasses + size]);
          outlook.weight = static_cast<std::int32_t>((need.now + need.usual) * outlook.scale);
        }
      }
    }
  }

  void learn_prices(double pace) {
    for (LinkPrice& link : prices_) link.weight = 0;
    for (int route = 0; route < book().routes(); ++route) {
      double weight = 0;
      for (int size = 0; size < kClasses; ++size) weight += outlooks_[route * kClasses + size].weight;
      for (const LinkId link : watch_.paths().links(book().path_of_route[route])) prices_[link].weight += weight;
    }
    for (LinkPrice& link : prices_) link.usual_free += pace * (link.free - link.usual_free);
    mean_weight_ = 0;
    mean_free_ = 0;
    for (const int link : book().links) {
      mean_weight_ += prices_[link].weight / static_cast<double>(book().links.size());
      mean_free_ += prices_[link].usual_free / static_cast<double>(book().links.size());
    }
    mean_free_ = std::max(mean_free_, 1.0);
    mean_weight_ = std::max(mean_weight_, 1.0);
    for (LinkPrice& link : prices_) link.weight = mean_weight_ * std::pow(link.weight / mean_weight_, kPriceByWeight);
  }

  Watchlist watch_;
  int slices_;
  std::int64_t latest_ = -1;  // the request that was counted last, which may be asked about again
  std::int64_t asked_ = 0;
  std::int64_t reviews_ = 0;
  std::vector<double> asked_of_group_;
  std::map<int, Size> sizes_;  // by the sum of their widths
  std::vector<std::vector<int>> classes_;
  int widest_ = 0;
  double capacity_ = 1;  // how many requests would fill the network

  std::vector<Outlook> outlooks_;
  std::vector<double> importance_;  // of each outlook
  std::vector<std::uint64_t> starts_;
  std::vector<Need> needs_;
  std::vector<double> mean_needs_;
  std::vector<std::uint64_t> stale_;
  std::vector<int> listed_;
  std::vector<LinkPrice> prices_;
  double mean_free_ = 1;
  double mean_weight_ = 1;
};

}  // namespace

std::unique_ptr<StatefulHeuristic> make_adaptive_heuristic(const RequestWorld& world) {
  return std::make_unique<AdaptiveHeuristic>(world);
}

}  // namespace eonsim
