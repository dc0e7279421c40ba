// The kernel's Cluster on MPI. This is a module of its own, which cli/launcher.cpp loads only under a launcher. A mutex
// makes the threads call MPI one at a time.
#include <mpi.h>

#include <list>
#include <mutex>

#include "eonsim/study/cluster.h"

namespace eonsim {
namespace {

// MPI's default handler ends the job on any error, so no call here needs a check.
class MpiCluster final : public Cluster {
 public:
  MpiCluster() {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }

  void send(int to, int tag, std::string bytes) override {
    const std::lock_guard lock(mutex_);
    Outgoing& message = outgoing_.emplace_back(Outgoing{std::move(bytes), MPI_REQUEST_NULL});
    MPI_Isend(message.bytes.data(), static_cast<int>(message.bytes.size()), MPI_BYTE, to, tag, MPI_COMM_WORLD,
              &message.request);
    forget_sent();
  }

  std::optional<Message> poll() override {
    const std::lock_guard lock(mutex_);
    forget_sent();
    int found = 0;
    MPI_Status status;
    // A probe that finds nothing drives the network, and only the next one sees what that brought.
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &status);
    if (found == 0) MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &status);
    if (found == 0) return std::nullopt;
    int length = 0;
    MPI_Get_count(&status, MPI_BYTE, &length);
    Message message = {.from = status.MPI_SOURCE, .tag = status.MPI_TAG, .bytes = std::string(length, '\0')};
    MPI_Recv(message.bytes.data(), length, MPI_BYTE, message.from, message.tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return message;
  }

  void finish() override {
    for (Outgoing& message : outgoing_) MPI_Wait(&message.request, MPI_STATUS_IGNORE);
    MPI_Finalize();
  }

 private:
  struct Outgoing {
    std::string bytes;
    MPI_Request request;
  };

  // A message's bytes must stay in place until MPI has sent them. This frees those at the front that are done.
  void forget_sent() {
    while (!outgoing_.empty()) {
      int sent = 0;
      MPI_Test(&outgoing_.front().request, &sent, MPI_STATUS_IGNORE);
      if (sent == 0) return;
      outgoing_.pop_front();
    }
  }

  int rank_ = 0;
  int size_ = 1;
  std::mutex mutex_;
  std::list<Outgoing> outgoing_;
};

}  // namespace
}  // namespace eonsim

// Null if this MPI cannot be called from several threads in turn.
extern "C" eonsim::Cluster* eonsim_join_cluster() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  static eonsim::MpiCluster cluster;
  return provided >= MPI_THREAD_SERIALIZED ? &cluster : nullptr;
}
