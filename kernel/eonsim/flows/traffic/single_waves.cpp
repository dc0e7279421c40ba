// Sixteen steps of a wave are made about their middle m, as sin(m ± k) = sin m · cos k ± cos m · sin k. Only m
// advances, in double precision, so the errors of single precision do not add up from step to step. They have a known
// bound, and a wave that comes within it of a rounding border is worked out again from the model's formula.
#include "eonsim/flows/traffic/single_waves.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace eonsim {
namespace {

constexpr int kWaveSteps = WaveGroup::kSteps;
constexpr double kOneUnit = 1 << WaveGroup::kFractionBits;
static_assert(kWaveSteps <= ScaledWaves::kMostFramesAhead);

// A leap errs by less than 2^−46 of the height, so this many stay far below the error of single precision.
constexpr int kLeapsBetweenAnchors = 4096;

// The error of a value, as a share of its wave's height, in roundings of 2^−24. The two products have three each, and
// their factors are sines and cosines of the same angles, so together they count 3. The offset counts 1, and the two
// sums reach twice the height and count 2 each. One more covers the leaps.
constexpr double kRelativeError = 9 * 0x1p-24;

// Waves 0, 2 … 14 of a group have lanes 0 … 7, and waves 1, 3 … 15 have lanes 8 … 15.
int lane_of_wave(int wave) {
  const int in_group = wave % WaveGroup::kWaves;
  const int first_lane = in_group % 2 == 0 ? 0 : WaveGroup::kWaves / 2;
  return first_lane + in_group / 2;
}

struct Angle {
  explicit Angle(double radians) : sine(std::sin(radians)), cosine(std::cos(radians)) {}
  void add(Angle other) {
    const double new_sine = sine * other.cosine + cosine * other.sine;
    cosine = cosine * other.cosine - sine * other.sine;
    sine = new_sine;
  }

  double sine;
  double cosine;
};

}  // namespace

class SingleWaves::Generator final : public Traffic::UnitCursor {
 public:
  explicit Generator(const SingleWaves& owner)
      : UnitCursor(owner.waves_.resolution),
        owner_(owner),
        size_(owner.layout_.size),
        middles_(owner.groups_.size()),
        frames_(kWaveSteps * size_),
        doubtful_(size_) {}

  std::span<const Units> read_units(int t) override { return {frame(t), size_}; }

  Units* lend_units(int t, std::span<Units> room) override {
    Units* const own = frame(t);
    // The last frame of a batch would be overwritten too soon.
    if (t + 1 == next_) return UnitCursor::lend_units(t, room);
    first_intact_ = t + 1;
    return own;
  }

 private:
  Units* frame(int t) {
    if (t < first_intact_ || t >= next_) generate(t);
    return &frames_[(t - next_ + kWaveSteps) * size_];
  }

  // Makes the frames from iteration t on.
  [[gnu::noinline]] void generate(int t) {
    if (t != next_ || leaps_ == kLeapsBetweenAnchors) anchor(t);
    next_ = t + kWaveSteps;
    first_intact_ = t;
    ++leaps_;
    const int doubtful = owner_.kernels_.generate_wave_groups({.groups = owner_.groups_.data(),
                                                               .middles = middles_.data(),
                                                               .count = static_cast<int>(middles_.size()),
                                                               .frames = frames_.data(),
                                                               .frame_size = static_cast<int>(size_),
                                                               .doubtful = doubtful_.data()});
    for (const int wave : std::span(doubtful_).first(doubtful)) {
      for (int step = 0; step < kWaveSteps; ++step)
        frames_[step * size_ + wave] = static_cast<Units>(owner_.waves_.units(wave, t + step));
    }
    for (const int pair : owner_.waves_.model.dc_pairs) {
      Units* const own = &frames_[pair];
      const Units* const between_dcs = &frames_[owner_.layout_.between_dcs()];
#pragma GCC unroll 16
      for (std::size_t step = 0; step < kWaveSteps; ++step) own[step * size_] += between_dcs[step * size_];
    }
  }

  void anchor(int t) {
    const double middle = t + (kWaveSteps - 1) / 2.0;
    for (std::size_t number = 0; number < middles_.size(); ++number) {
      const int first = owner_.groups_[number].first;
      for (int wave = first; wave < first + WaveGroup::kWaves; ++wave) {
        const Wave& own = owner_.waves_.model.waves[wave];
        const Angle angle(own.omega * middle + own.phase);
        middles_[number].sine[lane_of_wave(wave)] = kOneUnit * owner_.waves_.height(wave) * angle.sine;
        middles_[number].cosine[lane_of_wave(wave)] = kOneUnit * owner_.waves_.height(wave) * angle.cosine;
      }
    }
    leaps_ = 0;
  }

  const SingleWaves& owner_;
  std::size_t size_;
  Aligned<WaveMiddles> middles_;
  Aligned<Units> frames_;  // of the iterations before next_
  std::vector<int> doubtful_;
  int next_ = 0;          // the first iteration that has not been generated
  int first_intact_ = 0;  // earlier frames are gone, or have been lent
  int leaps_ = 0;
};

SingleWaves::SingleWaves(const ScaledWaves& waves, const FrameLayout& layout, const Kernels& kernels)
    : waves_(waves), layout_(layout), kernels_(kernels) {
  groups_.reserve(layout.size / WaveGroup::kWaves);
  for (int first = 0; first < layout.size; first += WaveGroup::kWaves) {
    const auto own = std::span(waves.model.waves).subspan(first, WaveGroup::kWaves);
    // Even pairs without traffic are written anew each time, since whoever was lent a frame may have changed them.
    const bool has_pairs = first < layout.nodes * layout.nodes;
    if (!has_pairs && std::ranges::all_of(own, [](const Wave& wave) { return wave.amplitude == 0; })) continue;
    WaveGroup& group = groups_.emplace_back();
    group.first = first;
    for (int wave = first; wave < first + WaveGroup::kWaves; ++wave) describe(group, wave);
  }
}

void SingleWaves::describe(WaveGroup& group, int wave) const {
  const int lane = lane_of_wave(wave);
  Angle turn(waves_.model.waves[wave].omega / 2);
  Angle step = turn;
  step.add(turn);
  for (WaveGroup::Turn& turns : group.turns) {
    turns.sine[lane] = static_cast<float>(turn.sine);
    turns.cosine[lane] = static_cast<float>(turn.cosine);
    turn.add(step);
  }
  Angle leap = step;
  for (int steps = 1; steps < kWaveSteps; steps *= 2) leap.add(leap);
  group.leap_sine[lane] = leap.sine;
  group.leap_cosine[lane] = leap.cosine;

  // The height lifts the wave above zero, and the half turns truncation into rounding. With the bound added too, a
  // value is never too low, and is too high by at most twice the bound. So one that has crossed a border has a small
  // fraction.
  const double height = kOneUnit * waves_.height(wave);
  const double bound = std::min(std::ceil(height * (kRelativeError + waves_.angle_error(wave))) + 1, kOneUnit / 2);
  group.offset[lane] = static_cast<float>(height + kOneUnit / 2 + bound);
  group.least_safe_fraction[lane] = static_cast<std::int32_t>(2 * bound) + 1;
}

std::unique_ptr<Traffic::UnitCursor> SingleWaves::cursor() const { return std::make_unique<Generator>(*this); }

}  // namespace eonsim
