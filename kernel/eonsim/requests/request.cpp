// The checked, public view of a request. Under admission control, its formats are those that have not been turned down.
#include "eonsim/requests/admission/admission_control.h"
#include "eonsim/requests/request_access.h"
#include "eonsim/support/error.h"
#include "eonsim/support/random.h"

namespace eonsim {

const std::uint8_t* Request::formats() const {
  return admission_ != nullptr ? admission_->formats() : paths_->format_of_path.data() + first_path_;
}

int Request::needs(int path) const {
  check_path(path);
  return width_of_format_[formats()[path]];
}

std::optional<Channel> Request::clear_fit(int path) const {
  check_path(path);
  return admission_ != nullptr ? admission_->clear_fit(*spectrum_, path, 0, slices()) : first_fit(path, needs(path));
}

double Request::gsnr_db(const Channel& channel) const {
  check_free(channel);
  if (channel.width <= spectrum_->guard()) refuse_call("illegal channel: it is no wider than its guard");
  return admission_ != nullptr ? admission_->gsnr_db(channel) : paths_->rated_gsnr_db(id(channel.path));
}

double Request::random(std::uint16_t draw) const {
  constexpr int kBitsOfNumber = 48;
  return Random(facts_.seed, Stream::kHeuristic)((std::uint64_t{draw} << kBitsOfNumber) | facts_.number);
}

CandidateBatch RequestAccess::candidates(const Request& request) {
  return {.paths = path_rows(*request.paths_, *request.spectrum_),
          .first_path = request.first_path_,
          .count = request.count_,
          .format_of_rank = request.formats(),
          .width_of_format = request.width_of_format_};
}

}  // namespace eonsim
