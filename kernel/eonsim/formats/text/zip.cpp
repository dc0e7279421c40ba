// minizip does the unpacking, through callbacks that read from memory.
#include "eonsim/formats/text/zip.h"

#include <minizip/unzip.h>

#include <memory>

#include "eonsim/formats/text/bytes.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

// What minizip reads in place of a file, so that an archive may come from a pipe too.
struct MemoryFile {
  std::string_view bytes;
  std::uint64_t position = 0;
};

zlib_filefunc64_def functions_for(MemoryFile& memory) {
  zlib_filefunc64_def functions = {};
  functions.opaque = &memory;
  functions.zopen64_file = [](voidpf opaque, const void* /*name*/, int /*mode*/) { return opaque; };
  functions.zread_file = [](voidpf opaque, voidpf /*stream*/, void* buffer, uLong size) -> uLong {
    MemoryFile& file = *static_cast<MemoryFile*>(opaque);
    const std::size_t count = file.bytes.copy(static_cast<char*>(buffer), size, file.position);
    file.position += count;
    return count;
  };
  functions.ztell64_file = [](voidpf opaque, voidpf /*stream*/) -> ZPOS64_T {
    return static_cast<MemoryFile*>(opaque)->position;
  };
  functions.zseek64_file = [](voidpf opaque, voidpf /*stream*/, ZPOS64_T offset, int origin) -> long {
    MemoryFile& file = *static_cast<MemoryFile*>(opaque);
    std::uint64_t base = 0;
    if (origin == ZLIB_FILEFUNC_SEEK_CUR) base = file.position;
    if (origin == ZLIB_FILEFUNC_SEEK_END) base = file.bytes.size();
    if (offset > file.bytes.size() - base) return -1;
    file.position = base + offset;
    return 0;
  };
  functions.zclose_file = [](voidpf /*opaque*/, voidpf /*stream*/) { return 0; };
  functions.zerror_file = [](voidpf /*opaque*/, voidpf /*stream*/) { return 0; };
  return functions;
}

struct ArchiveCloser {
  void operator()(unzFile archive) const { unzClose(archive); }
};

[[noreturn]] void refuse_archive(const std::string& file) {
  refuse(file, ": the workbook is damaged or cut short; save or copy it again");
}

}  // namespace

std::optional<std::string> unzip_member(const std::string& file, std::string_view archive, const std::string& member,
                                        std::uint64_t max_bytes) {
  constexpr int kAnyLetterCase = 2;
  MemoryFile memory = {archive};
  zlib_filefunc64_def functions = functions_for(memory);
  const std::unique_ptr<void, ArchiveCloser> zip(unzOpen2_64("memory", &functions));
  if (!zip) refuse_archive(file);
  const int located = unzLocateFile(zip.get(), member.c_str(), kAnyLetterCase);
  if (located == UNZ_END_OF_LIST_OF_FILE) return std::nullopt;
  unz_file_info64 info = {};
  if (located != UNZ_OK || unzGetCurrentFileInfo64(zip.get(), &info, nullptr, 0, nullptr, 0, nullptr, 0) != UNZ_OK)
    refuse_archive(file);
  if (info.uncompressed_size > max_bytes) refuse_size(file, "the unpacked workbook", max_bytes);
  const bool known_method = info.compression_method == 0 || info.compression_method == Z_DEFLATED;
  if (!known_method || unzOpenCurrentFile(zip.get()) != UNZ_OK) refuse_archive(file);

  // The size that the archive states may be false, so memory is taken only as bytes come out.
  std::string content;
  std::string chunk(1 << 16, '\0');
  while (content.size() < info.uncompressed_size) {
    const int count = unzReadCurrentFile(zip.get(), chunk.data(), static_cast<unsigned>(chunk.size()));
    if (count <= 0) refuse_archive(file);
    content.append(chunk, 0, count);
  }
  // Closing compares the checksum.
  if (content.size() != info.uncompressed_size || unzCloseCurrentFile(zip.get()) != UNZ_OK) refuse_archive(file);
  return content;
}

}  // namespace eonsim
