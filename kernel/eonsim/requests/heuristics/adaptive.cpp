// What the adaptive heuristic learns from the run, at each review. Its work for each request is in adaptive_simd.h.
// docs/internals/adaptive-heuristic.md says how the constants of both were chosen.
#include "eonsim/requests/heuristics/adaptive.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <utility>
#include <vector>

#include "eonsim/requests/heuristics/adaptive_batch.h"
#include "eonsim/requests/heuristics/routebook.h"
#include "eonsim/requests/heuristics/watchlist.h"
#include "eonsim/requests/request_access.h"

namespace eonsim {
namespace {

constexpr int kRoutes = AdaptiveBatch::kRoutes;
constexpr int kClasses = AdaptiveBatch::kClasses;
constexpr int kReviewEvery = 64;      // requests
constexpr int kLongRoute = 5;         // hops; its windows may be blocked on one link
constexpr int kBytesPerOutlook = 56;  // about, besides a bit for each slice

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

// The bit of a lane in a row of bits, by the layout of outlooks_simd.h.
int bit_of_lane(int lane) {
  const int bit = lane % kBlockLanes / 32;
  const int byte = lane % 32 / 8;
  const int quad = lane % 8;
  return lane / kBlockLanes * kBlockLanes + 32 * quad + 8 * byte + bit;
}

int group_lanes_of(const Routebook& book) { return (book.groups() + 31) / 32 * 32; }

// A group with a single candidate has no second route.
bool has_route(const Routebook& book, int group, int rank) {
  return rank == 0 || book.path_of_route[group * kRoutes + rank] != book.path_of_route[group * kRoutes];
}

std::shared_ptr<const RouteLanes> lanes_of(const PathSet& paths, const Routebook& book) {
  auto lanes = std::make_shared<RouteLanes>(paths.directed_links, kRoutes * group_lanes_of(book));
  for (int group = 0; group < book.groups(); ++group) {
    for (int rank = 0; rank < kRoutes && has_route(book, group, rank); ++rank) {
      const auto links = book.links(group * kRoutes + rank);
      const int lane = rank * group_lanes_of(book) + group;
      lanes->add(bit_of_lane(lane), links, /*is_tolerant=*/links.size() >= kLongRoute);
    }
  }
  return lanes;
}

// From 1 to each of the widths, by steps that at most double, and then a 0.
std::vector<int> steps_through(const std::set<int>& widths) {
  std::vector<int> steps = {1};
  for (const int width : widths) {
    while (steps.back() < width) steps.push_back(std::min(2 * steps.back(), width));
  }
  steps.push_back(0);
  return steps;
}

class AdaptiveHeuristic final : public CopyableHeuristic<AdaptiveHeuristic> {
 public:
  explicit AdaptiveHeuristic(const RequestWorld& world)
      : paths_(world.paths),
        book_(std::make_shared<Routebook>(*paths_, kRoutes, "adaptive",
                                          kClasses * (kBytesPerOutlook + world.spectrum_plan->slices / 8))),
        kernels_(world.kernels),
        slices_(world.spectrum_plan->slices),
        group_lanes_(group_lanes_of(book())),
        watch_(world, lanes_of(*paths_, book()), /*bytes_per_lane=*/kClasses),
        asked_of_group_(book().groups()),
        starts_of_slice_(slices_ * outlooks() / 32),
        windows_(outlooks() / 2),
        worth_(outlooks()),
        importance_(outlooks()),
        scale_(outlooks()),
        weight_(outlooks()),
        low_weight_(outlooks() / 2),
        high_weight_(outlooks() / 2),
        rough_weight_(outlooks() / 4),
        shared_weight_(outlooks() / 4),
        need_(std::size_t{kClasses} * group_lanes_),
        mean_need_(need_.size()),
        usual_need_(need_.size()),
        prices_(paths_->directed_links) {
    for (int link = 0; link < paths_->directed_links; ++link) {
      if (watch_.lanes().is_watched(link)) watched_links_.push_back(link);
    }
  }

  std::optional<Channel> place(const Request& request) override {
    if (request.paths() == 0) return std::nullopt;
    if (std::exchange(latest_, request.number()) != request.number()) {
      count(request);
      if (asked_++ % kReviewEvery == 0) review(request);
    }
    return channel_of(kernels_->adaptive(batch(request)));
  }

 private:
  struct Size {
    std::vector<int> widths;  // in each format
    double asked = 0;
  };

  const Routebook& book() const { return *book_; }
  int route_lanes() const { return watch_.lanes().blocks * kBlockLanes; }
  std::size_t outlooks() const { return std::size_t{kClasses} * route_lanes(); }
  int outlook_of(std::size_t size_class, int rank, int group) const {
    return static_cast<int>(size_class) * route_lanes() + rank * group_lanes_ + group;
  }

  AdaptiveBatch batch(const Request& request) {
    return {.watch = watch_.batch(request),
            .group_lanes = group_lanes_,
            .classes = static_cast<int>(classes_.size()),
            .starts_of_slice = starts_of_slice_.data(),
            .wider_than = wider_than_.data(),
            .scratch_rows = scratch_rows_.data(),
            .steps_of_class = {steps_of_class_[0].data(), steps_of_class_[1].data()},
            .widest_of_class = {widest_of_class_[0], widest_of_class_[1]},
            .windows = windows_.data(),
            .worth = worth_.data(),
            .scale = scale_.data(),
            .low_weight = low_weight_.data(),
            .high_weight = high_weight_.data(),
            .rough_weight = rough_weight_.data(),
            .shared_weight = shared_weight_.data(),
            .rough_shift = rough_shift_,
            .need = need_.data(),
            .usual_need = usual_need_.data(),
            .prices = prices_.data(),
            .mean_free = mean_free_,
            .mean_weight = mean_weight_};
  }

  void count(const Request& request) {
    ++asked_of_group_[book().group_of_pair[RequestAccess::pair(request)]];
    const std::span widths(RequestAccess::candidates(request).width_of_format, paths_->formats.size());
    const auto fitting = [&](int width) { return std::min(width, slices_ + 1); };
    Size& size = sizes_[std::transform_reduce(widths.begin(), widths.end(), 0, std::plus<>(), fitting)];
    if (size.asked++ == 0) std::ranges::transform(widths, std::back_inserter(size.widths), fitting);
  }

  void review(const Request& request) {
    const std::vector<double> shares = learn_sizes();
    kernels_->update_adaptive(batch(request));
    // The past fades as the network's requests are replaced, and at first faster.
    const double pace =
        std::min(1.0, std::max(kReviewEvery / (4 * capacity_), 2.0 / static_cast<double>(++reviews_ + 1)));
    learn_weights(shares, pace);
    learn_prices(pace);
    choose_rough_shift();
    kernels_->review_adaptive(batch(request));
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
    double taken = 0;
    std::vector<int> width_of_outlook(outlooks());
    for (int group = 0; group < book().groups(); ++group) {
      for (int rank = 0; rank < kRoutes && has_route(book(), group, rank); ++rank) {
        const std::uint32_t path = book().path_of_route[group * kRoutes + rank];
        const std::uint32_t first = book().path_of_route[std::size_t{kRoutes} * group];
        for (std::size_t size_class = 0; size_class < classes_.size(); ++size_class) {
          const auto width_on = [&](std::uint32_t one) { return classes_[size_class][paths_->format_of_path[one]]; };
          const auto spectrum_on = [&](std::uint32_t one) {
            return static_cast<double>(paths_->links(one).size()) * width_on(one);
          };
          const double thrift = std::pow(spectrum_on(first) / spectrum_on(path), 2);
          const int width = width_on(path);
          const auto hops = std::ssize(paths_->links(path));
          const bool is_long = hops >= kLongRoute;
          const int outlook = outlook_of(size_class, rank, group);
          width_of_outlook[outlook] = width;
          worth_[outlook] =
              static_cast<float>(thrift * (rank > 0 ? kWorthOfSecondRoute : 1) * (is_long ? kWorthOfLongRoute : 1) *
                                 std::pow(width, kWorthByWidth) / kWindowsPerUnitOfSupply);
          importance_[outlook] = thrift * (rank > 0 ? kImportanceOfSecondRoute : 1) *
                                 (is_long ? kImportanceOfLongRoute : 1) *
                                 (size_class > 0 ? kImportanceOfLargeSize : 1) * std::pow(width, kImportanceByWidth) *
                                 std::pow(hops, kImportanceByHops);
          if (rank == 0) taken += spectrum_on(path) / static_cast<double>(classes_.size());
        }
      }
    }
    capacity_ = static_cast<double>(watched_links_.size()) * slices_ * book().groups() / taken;
    most_importance_ = std::ranges::max(importance_);
    describe_widths(width_of_outlook);
  }

  // An outlook that is not in use has a width of 0.
  void describe_widths(const std::vector<int>& width_of_outlook) {
    const int widest = std::ranges::max(width_of_outlook);
    const std::size_t stride = outlooks() / 32;
    wider_than_.assign(widest * stride, 0);
    std::set<int> widths_of_class[kClasses];
    for (int outlook = 0; outlook < std::ssize(width_of_outlook); ++outlook) {
      widths_of_class[outlook / route_lanes()].insert(width_of_outlook[outlook]);
      for (int width = 0; width < width_of_outlook[outlook]; ++width)
        set_bit(&wider_than_[width * stride], bit_of_lane(outlook));
    }
    for (int size_class = 0; size_class < kClasses; ++size_class) {
      steps_of_class_[size_class] = steps_through(widths_of_class[size_class]);
      widest_of_class_[size_class] = *widths_of_class[size_class].rbegin();
    }
    scratch_rows_.resize((std::min(AdaptiveBatch::kMostRows, slices_) + widest) * stride / kClasses);
    watch_.start_over(widest);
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
    const double unit = 0x1p28 / std::ranges::max(rate) / most_importance_;
    for (std::size_t size_class = 0; size_class < classes_.size(); ++size_class) {
      const std::size_t first_need = size_class * group_lanes_;
      double mean = 0;
      for (std::size_t k = first_need; k < first_need + book().groups(); ++k) {
        mean_need_[k] += pace * (need_[k] - mean_need_[k]);
        mean += mean_need_[k];
      }
      mean /= book().groups();
      for (int group = 0; group < book().groups(); ++group) {
        const std::size_t k = first_need + group;
        usual_need_[k] = static_cast<float>(kShareOfOwnPast * mean_need_[k] + kShareOfCommonPast * mean);
        for (int rank = 0; rank < kRoutes; ++rank) {
          const int outlook = outlook_of(size_class, rank, group);
          scale_[outlook] = static_cast<float>(unit * rate[group] * shares[size_class] * importance_[outlook]);
          // Outlooks::weigh() makes the same product after every request.
          weight_[outlook] = static_cast<std::int32_t>((need_[k] + usual_need_[k]) * scale_[outlook]);
        }
      }
    }
  }

  // A rough weight that is too small loses its last bits, and one that is too large is cut off at 255. Neither changes
  // a choice, but both let more channels through to the exact sum.
  void choose_rough_shift() {
    constexpr std::uint64_t kMostMeanRoughWeight = 48;
    const std::uint64_t sum = std::reduce(weight_.begin(), weight_.end(), std::uint64_t{0});
    rough_shift_ = static_cast<int>(std::bit_width(sum / (classes_.size() * book().routes() * kMostMeanRoughWeight)));
  }

  void learn_prices(double pace) {
    std::vector<std::int64_t> weight_of_link(prices_.size());
    for (int route = 0; route < book().routes(); ++route) {
      std::int64_t weight = 0;
      for (int size_class = 0; size_class < kClasses; ++size_class)
        weight += weight_[outlook_of(size_class, route % kRoutes, route / kRoutes)];
      for (const LinkId link : book().links(route)) weight_of_link[link] += weight;
    }
    for (std::size_t link = 0; link < prices_.size(); ++link)
      prices_[link].weight = static_cast<double>(weight_of_link[link]);
    for (LinkPrice& link : prices_) link.usual_free += pace * (link.free - link.usual_free);
    mean_weight_ = 0;
    mean_free_ = 0;
    for (const int link : watched_links_) {
      mean_weight_ += prices_[link].weight / static_cast<double>(watched_links_.size());
      mean_free_ += prices_[link].usual_free / static_cast<double>(watched_links_.size());
    }
    mean_free_ = std::max(mean_free_, 1.0);
    mean_weight_ = std::max(mean_weight_, 1.0);
    for (LinkPrice& link : prices_) link.weight = mean_weight_ * std::pow(link.weight / mean_weight_, kPriceByWeight);
  }

  std::shared_ptr<const PathSet> paths_;
  std::shared_ptr<const Routebook> book_;
  const Kernels* kernels_;
  int slices_;
  int group_lanes_;
  Watchlist watch_;
  std::vector<int> watched_links_;

  std::int64_t latest_ = -1;  // the request that was counted last, which may be asked about again
  std::int64_t asked_ = 0;
  std::int64_t reviews_ = 0;
  std::vector<double> asked_of_group_;
  std::map<int, Size> sizes_;  // by the sum of their widths
  std::vector<std::vector<int>> classes_;
  double capacity_ = 1;  // how many requests would fill the network

  // AdaptiveBatch describes those that the kernels use.
  Aligned<Quad> starts_of_slice_;
  Aligned<Quad> wider_than_;
  Aligned<Quad> scratch_rows_;
  std::vector<int> steps_of_class_[kClasses];
  int widest_of_class_[kClasses] = {};
  Aligned<Quad> windows_;
  Aligned<float> worth_;
  std::vector<double> importance_;  // of each outlook
  double most_importance_ = 0;
  Aligned<float> scale_;
  std::vector<std::uint32_t> weight_;  // as it was at the last review
  Aligned<Quad> low_weight_;
  Aligned<Quad> high_weight_;
  Aligned<Quad> rough_weight_;
  Aligned<Quad> shared_weight_;
  int rough_shift_ = 0;
  Aligned<float> need_;
  std::vector<double> mean_need_;  // of each need
  Aligned<float> usual_need_;
  std::vector<LinkPrice> prices_;
  double mean_free_ = 1;
  double mean_weight_ = 1;
};

}  // namespace

std::unique_ptr<StatefulHeuristic> make_adaptive_heuristic(const RequestWorld& world) {
  return std::make_unique<AdaptiveHeuristic>(world);
}

}  // namespace eonsim
