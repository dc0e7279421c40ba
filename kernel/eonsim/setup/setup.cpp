// The instruction set is chosen here, once for all runs.
#include "eonsim/setup/setup.h"

#include <utility>

#include "eonsim/setup/input_files.h"

namespace eonsim {
namespace {

Notices::Listener listener_of(const Options& options) {
  if (!options.notify) return {};
  return [notify = options.notify](const Notice& notice) { notify(notice.text); };
}

}  // namespace

Setup::Setup(std::string_view isa, Notices::Listener listener)
    : kernels_(kernels_for(isa)),
      notices_(std::make_shared<Notices>(std::move(listener))),
      files_(std::make_shared<InputFiles>(notices_)) {}

Setup::Setup(const Options& options) : Setup(options.isa, listener_of(options)) {}

}  // namespace eonsim
