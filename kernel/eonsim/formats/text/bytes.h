// The lowest layer of input: a file's bytes in chunks, with its size limit and its checksum.
#pragma once

#include <cstdint>
#include <istream>
#include <memory>
#include <string>

#include "eonsim/formats/text/checksums.h"

namespace eonsim {

// Streams the bytes of an input, and unpacks them if they are gzipped. The limit applies to what is unpacked, and the
// checksum to the bytes as they are stored.
class ByteStream {
 public:
  // `checksums`, unless it is null, hears what the input held once its end is reached.
  ByteStream(std::string name, std::unique_ptr<std::istream> stream, std::uint64_t max_bytes, Checksums* checksums);
  ByteStream(const ByteStream&) = delete;
  ByteStream& operator=(const ByteStream&) = delete;
  ~ByteStream();

  // The next chunk, which is empty only at the end.
  std::string next();
  // The chunk that next() will give.
  const std::string& peek();

 private:
  class Inflater;

  std::string read_stored();
  std::string read_unpacked();

  std::string name_;
  std::unique_ptr<std::istream> stream_;
  std::uint64_t max_bytes_;
  Checksums* checksums_;
  std::uint64_t crc_ = 0;
  std::uint64_t stored_bytes_ = 0;
  std::uint64_t unpacked_bytes_ = 0;
  std::unique_ptr<Inflater> inflater_;  // null unless the input is gzipped
  std::string peeked_;
};

// `what` is the file, or the part of it that is too large.
[[noreturn]] void refuse_size(const std::string& name, const char* what, std::uint64_t max_bytes);

}  // namespace eonsim
