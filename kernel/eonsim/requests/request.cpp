// The checked, public view of a request.
#include "eonsim/requests/admission/admission_control.h"
#include "eonsim/support/error.h"
#include "eonsim/support/random.h"

namespace eonsim {

const std::uint8_t* Request::formats() const {
  return screen_ != nullptr ? screen_->formats() : paths_->format_of_path.data() + paths_->first_path_of_pair[pair_];
}

int Request::needs(int path) const { return id(path), width_of_format_[formats()[path]]; }

std::optional<Channel> Request::clear_fit(int path) const {
  const int width = needs(path);
  return screen_ != nullptr ? screen_->clear_fit(*spectrum_, path, 0, slices()) : first_fit(path, width);
}

double Request::gsnr_db(const Channel& channel) const {
  check_free(channel);
  if (channel.width <= spectrum_->guard()) refuse_call("illegal channel: it is no wider than its guard");
  return screen_ != nullptr ? screen_->gsnr_db(channel) : rated_gsnr_db(*paths_, id(channel.path));
}

double Request::random(std::uint16_t draw) const {
  return Random(facts_.seed, Stream::kHeuristic)(std::uint64_t{draw} << 48 | facts_.number);
}

}  // namespace eonsim
