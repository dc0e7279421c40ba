#pragma once

#include <optional>
#include <string>

namespace eonsim {

// Processes that can send each other bytes; MPI provides this. Safe on many threads.
class Cluster {
 public:
  struct Message {
    int from;
    int tag;
    std::string bytes;
  };

  virtual ~Cluster() = default;
  virtual int rank() const = 0;
  virtual int size() const = 0;
  // Neither waits. Messages from one rank to another keep their order.
  virtual void send(int to, int tag, std::string bytes) = 0;
  virtual std::optional<Message> poll() = 0;
  // Ends the job in good order. A rank that exits without this makes the launcher stop the others.
  virtual void finish() = 0;
};

}  // namespace eonsim
