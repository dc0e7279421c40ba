// The parts are found through the archive's lists of relationships, since their names are not fixed. A sheet is
// unpacked only when it is read.
#include "eonsim/formats/text/workbook.h"

#include <algorithm>
#include <filesystem>
#include <map>

#include "eonsim/formats/text/sheet.h"
#include "eonsim/formats/text/zip.h"
#include "eonsim/network/names.h"
#include "eonsim/support/error.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// A part is held in memory as a tree, which takes several times the size of its text.
constexpr std::uint64_t kMaxPartBytes = 128 << 20;
constexpr std::int64_t kMaxPartTags = 16'000'000;
constexpr std::size_t kMaxSheets = 1000;

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

// Some programs write <x:row> where Excel writes <row>.
struct PrefixRemover : pugi::xml_tree_walker {
  bool for_each(pugi::xml_node& node) override {
    const std::string_view name = node.name();
    if (name.find(':') != std::string_view::npos) node.set_name(std::string(local_name(name)).c_str());
    return true;
  }
};

class Workbook {
 public:
  struct Sheet {
    std::string name;
    std::string part;
    bool hidden;
  };

  Workbook(const std::string& file, std::string_view bytes, std::uint64_t max_bytes)
      : file_(file), bytes_(bytes), max_bytes_(std::min(max_bytes, kMaxPartBytes)) {
    const std::string main_part = part_of_type(links_of(""), "/officeDocument");
    const pugi::xml_document main = main_part.ends_with(".xml") ? load(main_part) : pugi::xml_document();
    const pugi::xml_node book = main.child("workbook");
    if (!book) refuse(file, ": this zip archive is no .xlsx workbook; unpack it, or save the table as .xlsx or CSV");
    const Links links = links_of(main_part);
    for (const pugi::xml_node& sheet : book.child("sheets").children("sheet")) add_sheet(sheet, links);

    context_.days_from_1904 = book.child("workbookPr").attribute("date1904").as_bool();
    context_.awaits_calculation = book.child("calcPr").attribute("fullCalcOnLoad").as_bool();
    const pugi::xml_document styles = load_if_there(part_of_type(links, "/styles"));
    context_.format_of_style = number_formats(styles.document_element());
    const pugi::xml_document strings = load_if_there(part_of_type(links, "/sharedStrings"));
    for (const pugi::xml_node& item : strings.document_element().children("si"))
      context_.shared_strings.push_back(string_item_text(item));
  }

  const std::vector<Sheet>& sheets() const { return sheets_; }
  SheetText read(const Sheet& sheet) const {
    return sheet_text(file_, load(sheet.part).document_element(), context_, max_bytes_);
  }

 private:
  // A part names the others that it uses in a list of relationships, each with an id.
  struct Link {
    std::string type;
    std::string part;
  };
  using Links = std::map<std::string, Link>;

  static std::string part_of_type(const Links& links, std::string_view type) {
    for (const auto& [id, link] : links) {
      if (link.type.ends_with(type)) return link.part;
    }
    return "";
  }

  Links links_of(const std::filesystem::path& part) const {
    const std::filesystem::path folder = part.parent_path();
    const pugi::xml_document list = load_if_there(folder / "_rels" / (part.filename().string() + ".rels"));
    Links links;
    for (const pugi::xml_node& link : list.document_element().children("Relationship")) {
      const std::filesystem::path target = folder / link.attribute("Target").value();
      links[link.attribute("Id").value()] = {link.attribute("Type").value(), target.lexically_normal().relative_path()};
    }
    return links;
  }

  void add_sheet(const pugi::xml_node& sheet, const Links& links) {
    if (sheets_.size() == kMaxSheets) refuse(file_, ": more sheets than the limit of ", kMaxSheets);
    const pugi::xml_attribute id =
        sheet.find_attribute([](const pugi::xml_attribute& attribute) { return local_name(attribute.name()) == "id"; });
    const std::string name = sheet.attribute("name").value();
    const auto link = links.find(id.value());
    if (link == links.end()) refuse(file_, ": the workbook is damaged: it lacks the sheet ", quote(name));
    const std::string_view state = sheet.attribute("state").as_string("visible");
    sheets_.push_back({name, link->second.part, state != "visible"});
  }

  // An empty document if there is no such part.
  pugi::xml_document load_if_there(const std::string& part) const {
    pugi::xml_document document;
    const std::optional<std::string> xml = unzip_member(file_, bytes_, part, max_bytes_);
    if (!xml) return document;
    if (std::ranges::count(*xml, '<') > kMaxPartTags)
      refuse(file_, ": more XML tags than the limit of ", kMaxPartTags, "; save the sheet as CSV");
    // A run of a string may be a single space.
    const auto result = document.load_buffer(xml->data(), xml->size(),
                                             pugi::parse_default | pugi::parse_ws_pcdata_single | pugi::parse_doctype);
    if (!result) refuse(file_, ": the workbook is damaged: ", result.description(), " in ", quote(part));
    // pugixml would leave an entity's name standing in the text, as a wrong value.
    if (document.find_child([](const pugi::xml_node& node) { return node.type() == pugi::node_doctype; }))
      refuse(file_, ": XML entities are never expanded, and ", quote(part), " may declare some");
    PrefixRemover remover;
    document.traverse(remover);
    return document;
  }

  pugi::xml_document load(const std::string& part) const {
    pugi::xml_document document = load_if_there(part);
    if (!document.document_element()) refuse(file_, ": the workbook is damaged: it lacks ", quote(part));
    return document;
  }

  const std::string& file_;
  std::string_view bytes_;
  std::uint64_t max_bytes_;
  std::vector<Sheet> sheets_;
  SheetContext context_;
};

std::string sheet_names(const Workbook& workbook) {
  std::vector<std::string> names;
  for (const Workbook::Sheet& sheet : workbook.sheets()) names.push_back(quote(sheet.name));
  return join(names, ", ");
}

SheetText read_named_sheet(const std::string& file, const Workbook& workbook, const std::string& name) {
  for (const Workbook::Sheet& sheet : workbook.sheets()) {
    if (fold_case(trim(sheet.name)) == fold_case(trim(name))) return workbook.read(sheet);
  }
  const std::size_t number = to_number<std::size_t>(name).value_or(0);
  if (number < 1 || number > workbook.sheets().size())
    refuse(file, ": the workbook has no sheet ", quote(name), "; it has ", sheet_names(workbook));
  return workbook.read(workbook.sheets()[number - 1]);
}

SheetText read_first_sheet(const std::string& file, const Workbook& workbook) {
  for (const Workbook::Sheet& sheet : workbook.sheets()) {
    if (sheet.hidden) continue;
    SheetText table = workbook.read(sheet);
    if (table.text.empty()) continue;
    if (workbook.sheets().size() > 1) {
      table.notices.push_back(cat("of the sheets ", sheet_names(workbook), ", the one read is ", quote(sheet.name),
                                  " (FILE:SHEET names another)"));
    }
    return table;
  }
  refuse(file, ": no visible sheet of the workbook has any value");
}

}  // namespace

SheetText read_workbook(const std::string& file, std::string_view bytes, const std::string& sheet,
                        std::uint64_t max_bytes) {
  const Workbook workbook(file, bytes, max_bytes);
  return sheet.empty() ? read_first_sheet(file, workbook) : read_named_sheet(file, workbook, sheet);
}

}  // namespace eonsim
