// The checked, public view of a request.
#include <cmath>

#include "eonsim/requests/admission.h"
#include "eonsim/support/error.h"
#include "eonsim/support/random.h"

namespace eonsim {

const std::uint8_t* Request::formats() const {
  return admission_ != nullptr ? admission_->formats()
                               : paths_->format_of_path.data() + paths_->first_path_of_pair[pair_];
}

int Request::needs(int path) const { return id(path), width_of_format_[formats()[path]]; }

std::optional<Channel> Request::clear_fit(int path) const {
  const int width = needs(path);
  return admission_ != nullptr ? admission_->clear_fit(*spectrum_, path, 0, slices()) : first_fit(path, width);
}

double Request::gsnr_db(const Channel& channel) const {
  check_free(channel);
  if (channel.width <= spectrum_->guard()) fail("illegal channel: it is no wider than its guard");
  if (admission_ != nullptr) return -to_db(admission_->judge(channel).noise);
  return paths_->gsnr_of_path.empty() ? NAN : paths_->gsnr_of_path[id(channel.path)];
}

double Request::random(std::uint16_t draw) const {
  return Random(facts_.seed, Stream::kHeuristic)(std::uint64_t{draw} << 48 | facts_.number);
}

}  // namespace eonsim
