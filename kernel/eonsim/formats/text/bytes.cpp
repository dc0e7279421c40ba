// Gzip is recognised by its first two bytes, not by the file's name, and zlib unpacks it a chunk at a time.
#include "eonsim/formats/text/bytes.h"

#include <zlib.h>

#include <new>
#include <utility>

#include "eonsim/support/error.h"

namespace eonsim {
namespace {

constexpr std::size_t kChunkBytes = 1 << 16;

}  // namespace

// Unpacks gzip data. A file may hold several members, one after the other, as `cat a.gz b.gz` leaves them.
class ByteStream::Inflater {
 public:
  Inflater(ByteStream& source, std::string first_chunk) : source_(source) {
    constexpr int kWithGzipHeader = 16;
    if (inflateInit2(&zlib_, MAX_WBITS + kWithGzipHeader) != Z_OK) throw std::bad_alloc();
    set_input(std::move(first_chunk));
  }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater() { inflateEnd(&zlib_); }

  std::string next() {
    std::string chunk(kChunkBytes, '\0');
    zlib_.next_out = reinterpret_cast<Bytef*>(chunk.data());
    zlib_.avail_out = kChunkBytes;
    while (zlib_.avail_out > 0 && (in_member_ || start_member())) {
      if (!has_input()) refuse(source_.name_, ": the gzip data is cut short; copy or download the file again");
      const int status = inflate(&zlib_, Z_NO_FLUSH);
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status != Z_OK && status != Z_STREAM_END)
        refuse(source_.name_, ": the gzip data is damaged: ", zlib_.msg != nullptr ? zlib_.msg : zError(status));
      in_member_ = status == Z_OK;
    }
    chunk.resize(kChunkBytes - zlib_.avail_out);
    return chunk;
  }

 private:
  void set_input(std::string chunk) {
    input_ = std::move(chunk);
    zlib_.next_in = reinterpret_cast<Bytef*>(input_.data());
    zlib_.avail_in = static_cast<uInt>(input_.size());
  }

  bool has_input() {
    if (zlib_.avail_in == 0) set_input(source_.read_stored());
    return zlib_.avail_in > 0;
  }

  // False at the end of the file. Zero bytes after a member are padding, as they are to gzip itself.
  bool start_member() {
    while (has_input() && *zlib_.next_in == 0) {
      ++zlib_.next_in;
      --zlib_.avail_in;
    }
    if (zlib_.avail_in == 0) return false;
    inflateReset(&zlib_);
    return true;
  }

  ByteStream& source_;
  z_stream zlib_ = {};
  std::string input_;
  bool in_member_ = true;
};

ByteStream::ByteStream(std::string name, std::unique_ptr<std::istream> stream, std::uint64_t max_bytes,
                       Checksums* checksums)
    : name_(std::move(name)), stream_(std::move(stream)), max_bytes_(max_bytes), checksums_(checksums) {
  peeked_ = read_stored();
  if (peeked_.starts_with("\x1f\x8b")) inflater_ = std::make_unique<Inflater>(*this, std::exchange(peeked_, {}));
}

ByteStream::~ByteStream() = default;

std::string ByteStream::read_stored() {
  std::string chunk(kChunkBytes, '\0');
  stream_->read(chunk.data(), kChunkBytes);
  chunk.resize(stream_->gcount());
  if (stream_->bad()) refuse(name_, ": cannot read the file");
  if (checksums_ != nullptr) {
    crc_ = crc64(chunk, crc_);
    if (chunk.empty()) {
      Checksums* const checksums = std::exchange(checksums_, nullptr);
      checksums->record_or_verify(name_, crc_);
    }
  }
  stored_bytes_ += chunk.size();
  if (stored_bytes_ > max_bytes_) refuse_size(name_, "the file", max_bytes_);
  return chunk;
}

std::string ByteStream::read_unpacked() {
  if (!inflater_) return read_stored();
  std::string chunk = inflater_->next();
  unpacked_bytes_ += chunk.size();
  if (unpacked_bytes_ > max_bytes_) refuse_size(name_, "the unpacked file", max_bytes_);
  return chunk;
}

const std::string& ByteStream::peek() {
  if (peeked_.empty()) peeked_ = read_unpacked();
  return peeked_;
}

std::string ByteStream::next() { return peeked_.empty() ? read_unpacked() : std::exchange(peeked_, {}); }

void refuse_size(const std::string& name, const char* what, std::uint64_t max_bytes) {
  refuse(name, ": ", what, " is larger than the limit of ", max_bytes >> 20, " MiB; reduce its size");
}

}  // namespace eonsim
