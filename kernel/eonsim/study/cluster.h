// The interface through which the ranks of a job exchange messages. The MPI driver implements it, so the kernel does
// not depend on MPI.
#pragma once

#include <optional>
#include <string>

namespace eonsim {

// It may be used from many threads at once.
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
  // Neither send() nor poll() waits. Messages from one rank to another keep their order.
  virtual void send(int to, int tag, std::string bytes) = 0;
  virtual std::optional<Message> poll() = 0;
  // Ends the job in good order. A rank that exits without this makes the launcher stop the others.
  virtual void finish() = 0;
};

}  // namespace eonsim
