// Gzipped files and workbooks, which are unpacked into lines of text before any reader sees them.
#include <string>
#include <string_view>

#include "eonsim/formats/text/lines.h"
#include "helpers.h"
#include "reference/packing.h"

namespace eonsim {
namespace {

std::string unpacked(std::string_view bytes, std::uint64_t max_bytes = UINT64_MAX) {
  return Lines::of_text("file", bytes, max_bytes).rest();
}

// Long enough for many chunks, also when it is packed.
std::string random_lines() {
  Dice dice(3);
  std::string text;
  while (text.size() < 500'000) text += std::to_string(dice.between(0, 1'000'000'000)) + '\n';
  return text;
}

TEST_CASE("gzip members follow one another, wherever they are cut") {
  const std::string text = random_lines();
  for (const std::size_t cut : {0, 1, 65'536, 200'001})
    CHECK(unpacked(gzipped(text.substr(0, cut)) + gzipped(text.substr(cut))) == text);
  CHECK(unpacked(gzipped("a\n") + std::string(512, '\0')) == "a\n");
  CHECK(unpacked(gzipped(std::string("\xff\xfe\xe9\0\n\0", 6))) == "é\n");
}

TEST_CASE("gzip data that is cut short or damaged is refused") {
  const std::string packed = gzipped("from,to,km\nA,B,100\n");
  for (std::size_t length = 2; length < packed.size(); ++length)
    check_refusal([&] { unpacked(packed.substr(0, length)); }, {"file", "cut short"});
  std::string wrong_checksum = packed;
  wrong_checksum[packed.size() - 8] ^= 1;
  check_refusal([&] { unpacked(wrong_checksum); }, {"file", "damaged"});
  check_refusal([&] { unpacked(packed + "B,C,200\n"); }, {"file", "damaged"});
}

TEST_CASE("limits apply to what is unpacked") {
  constexpr std::size_t kLimit = 1 << 20;
  CHECK(unpacked(gzipped(std::string(kLimit, '\n')), kLimit).size() == kLimit);
  check_refusal([] { unpacked(gzipped(std::string(kLimit + 1, '\n')), kLimit); }, {"unpacked", "1 MiB"});
  WorkbookParts parts = {.shared_strings = "<si><t>" + std::string(kLimit / 4, 'a') + "</t></si>"};
  for (int row = 0; row < 5; ++row) parts.sheet += R"(<row><c t="s"><v>0</v></c></row>)";
  check_refusal([&] { unpacked(workbook_of(parts), kLimit); }, {"sheet's text", "1 MiB"});
}

TEST_CASE("the checksum is that of the stored bytes") {
  for (const char* name : {"traffic.csv", "traffic.csv.gz", "study.xlsx"}) {
    Checksums checksums;
    Lines::of_file(sample(name), UINT64_MAX, &checksums).rest();
    CHECK(std::stoull(checksums.of(sample(name)).substr(6), nullptr, 16) == crc64(read_bytes(sample(name))));
  }
}

TEST_CASE("a sheet's rows keep their numbers, and its cells their columns") {
  const std::string sheet = R"(<row r="2"><c r="Z2"><v>1</v></c><c r="AB2"><v>80.099999999999994</v></c></row>
      <row><c r="A3" s="0"/><c r="AA3"><v>2.0</v></c><c><v>1.234</v></c></row>
      <x:row r="5"><x:c r="Z5" t="b"><x:v>1</x:v></x:c></x:row>)";
  CHECK(unpacked(workbook_of({sheet})) == "\n1;;80.1\n;2;1.2340\n\nTRUE;;\n");
  CHECK(unpacked(gzipped(workbook_of({sheet}))) == unpacked(workbook_of({sheet})));
}

TEST_CASE("strings are shared, inline or the value of a formula") {
  const WorkbookParts parts = {
      .sheet = R"(<row><c t="s"><v>1</v></c><c t="inlineStr"><is><t>a;&quot;b&quot;&#10;c</t></is></c>
                  <c t="str"><f>A1</f><v>text</v></c><c t="str"><f>""</f><v/></c><c><f>1+1</f><v>2</v></c></row>)",
      .shared_strings = "<si/><si><r><t>New</t></r><r><t> </t></r><r><t>York</t></r><rPh><t>sound</t></rPh></si>"};
  CHECK(unpacked(workbook_of(parts)) == "New York;\"a;\"\"b\"\" c\";text;;2\n");
}

TEST_CASE("a cell's style tells dates from numbers") {
  WorkbookParts parts = {.sheet = R"(<row><c s="1"><v>45322</v></c><c s="2"><v>45322.760416666664</v></c>
                                     <c s="3"><v>0.75</v></c><c s="4"><v>45322</v></c></row>)",
                         .styles = R"(<numFmts><numFmt numFmtId="164" formatCode="d/m/yy\ h:mm"/>
                             <numFmt numFmtId="165" formatCode="[Red]General&quot; days&quot;"/></numFmts>
                             <cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="20"/>
                             <xf numFmtId="165"/></cellXfs>)"};
  CHECK(unpacked(workbook_of(parts)) == "2024-01-31;2024-01-31 18:15:00;18:00:00;45322\n");
  parts.workbook += R"(<workbookPr date1904="1"/>)";
  CHECK(unpacked(workbook_of(parts)).starts_with("2028-02-01;"));
}

TEST_CASE("a workbook that cannot give a value is refused") {
  const auto refuses = [](const std::string& sheet, std::string_view word) {
    check_refusal([&] { unpacked(workbook_of({sheet})); }, {"file", word});
  };
  refuses(R"(<row r="4"><c><f>A1*2</f><v/></c></row>)", "file:4: the formula 'A1*2'");
  refuses(R"(<row><c t="s"><v>0</v></c></row>)", "shared string");
  refuses(R"(<row r="2"/><row r="1"/>)", "row's number");
  refuses(R"(<row><c r="ZZZZ1"/></row>)", "reference");
  refuses("<row>", "damaged");
  refuses("", "any value");
  std::string book = workbook_of({"<row><c><v>12345</v></c></row>"});
  check_refusal([&] { unpacked(book.substr(0, book.size() - 30)); }, {"cut short"});
  book[book.find("12345")] = '9';
  check_refusal([&] { unpacked(book); }, {"damaged"});
}

}  // namespace
}  // namespace eonsim
