// zlib packs the gzipped files. A workbook is a zip archive, which is written here field by field.
#include "reference/packing.h"

#include <zlib.h>

#include <cstdint>
#include <map>
#include <stdexcept>

namespace eonsim {
namespace {

std::string little_endian(std::uint64_t value, int bytes) {
  std::string text;
  for (int k = 0; k < bytes; ++k) text += static_cast<char>(value >> 8 * k);
  return text;
}

// Without compression. The fields are those of the zip specification (APPNOTE.TXT, 4.3).
std::string zip_of(const std::map<std::string, std::string>& members) {
  const std::string version = little_endian(20, 2);
  std::string archive;
  std::string directory;
  for (const auto& [name, content] : members) {
    std::string header = version;
    header.append(8, '\0');  // flags, method, time and date
    header += little_endian(crc32_z(0, reinterpret_cast<const Bytef*>(content.data()), content.size()), 4);
    header += little_endian(content.size(), 4);  // packed
    header += little_endian(content.size(), 4);  // unpacked
    header += little_endian(name.size(), 2);
    header.append(2, '\0');  // the length of the extra field
    directory.append("PK\1\2").append(version).append(header);
    directory.append(10, '\0');  // the length of the comment, the disk and the attributes
    directory.append(little_endian(archive.size(), 4)).append(name);
    archive.append("PK\3\4").append(header).append(name).append(content);
  }
  std::string end = "PK\5\6";
  end.append(4, '\0');                      // disk numbers
  end += little_endian(members.size(), 2);  // on this disk
  end += little_endian(members.size(), 2);  // in all
  end += little_endian(directory.size(), 4);
  end += little_endian(archive.size(), 4);
  end.append(2, '\0');  // the length of the comment
  return archive + directory + end;
}

}  // namespace

std::string gzipped(std::string_view bytes) {
  constexpr int kWithGzipHeader = 16;
  constexpr int kMemoryLevel = 8;
  z_stream zlib = {};
  if (deflateInit2(&zlib, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + kWithGzipHeader, kMemoryLevel, Z_DEFAULT_STRATEGY) !=
      Z_OK)
    throw std::runtime_error("zlib does not start");
  std::string input(bytes);
  std::string packed(deflateBound(&zlib, input.size()), '\0');
  zlib.next_in = reinterpret_cast<Bytef*>(input.data());
  zlib.avail_in = static_cast<uInt>(input.size());
  zlib.next_out = reinterpret_cast<Bytef*>(packed.data());
  zlib.avail_out = static_cast<uInt>(packed.size());
  const int status = deflate(&zlib, Z_FINISH);
  packed.resize(zlib.total_out);
  deflateEnd(&zlib);
  if (status != Z_STREAM_END) throw std::runtime_error("zlib does not finish");
  return packed;
}

std::string workbook_of(const WorkbookParts& parts) {
  return zip_of({{"_rels/.rels", R"(<Relationships>
                    <Relationship Id="book" Type="/officeDocument" Target="xl/workbook.xml"/>
                  </Relationships>)"},
                 {"xl/_rels/workbook.xml.rels", R"(<Relationships>
                    <Relationship Id="sheet" Type="/worksheet" Target="/xl/sheet.xml"/>
                    <Relationship Id="strings" Type="/sharedStrings" Target="strings.xml"/>
                    <Relationship Id="styles" Type="/styles" Target="styles.xml"/>
                  </Relationships>)"},
                 {"xl/workbook.xml", "<workbook>" + parts.workbook + "</workbook>"},
                 {"xl/sheet.xml", "<worksheet><sheetData>" + parts.sheet + "</sheetData></worksheet>"},
                 {"xl/strings.xml", "<sst>" + parts.shared_strings + "</sst>"},
                 {"xl/styles.xml", "<styleSheet>" + parts.styles + "</styleSheet>"}});
}

}  // namespace eonsim
