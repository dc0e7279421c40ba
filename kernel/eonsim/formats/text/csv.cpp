// The header is found by trial: each of the first lines is split at each delimiter, until one has headings for all
// required fields and does not look like data or a title.
#include "eonsim/formats/text/csv.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "eonsim/support/text.h"

namespace eonsim {
namespace {

constexpr std::ptrdiff_t kTitleLines = 100;

bool is_numbered(const Field& field) { return to_number<int>(split(field.chosen, ':')[0]).has_value(); }

std::string name_for_user(const Field& field) {
  return field.chosen.empty() || field.chosen.starts_with(':') ? std::string(field.names[0]) : field.chosen;
}

// What may tell that a column holds a field, from the strongest sign to the weakest.
enum class Sign : std::uint8_t { kName, kOneLetterName, kUnit, kFallbackName };

std::optional<double> match_by(Sign sign, const Field& field, std::string_view heading) {
  switch (sign) {
    case Sign::kName:
      return heading.size() > 1 ? field.match(heading) : std::nullopt;
    case Sign::kOneLetterName:
      return field.match(heading);
    case Sign::kUnit:
      return field.known_by_unit ? field.match_unit(heading) : std::nullopt;
    case Sign::kFallbackName:
      return field.match_fallback(heading);
  }
  return std::nullopt;
}

// How many fields the cells name in full. A letter such as "a" may as well be a node.
std::ptrdiff_t count_named(const std::vector<Field>& fields, const std::vector<std::string>& cells) {
  return std::ranges::count_if(fields, [&](const Field& field) {
    return std::ranges::any_of(cells,
                               [&](const std::string& cell) { return match_by(Sign::kName, field, cell).has_value(); });
  });
}

// A title such as "Route" or "Name: backbone" can pass for the header of a table that needs only one column. The true
// header then names more fields, or as many after an empty line.
bool has_header_below(Records& records, const std::vector<Field>& fields, const std::vector<std::string>& headings,
                      std::int64_t line, char delimiter) {
  constexpr std::int64_t kLongestTitle = 10;
  if (count_named(fields, headings) != 1) return false;
  std::int64_t previous = line;
  for (const Record& row : records.sample(line + 1, delimiter)) {
    if (row.line > line + kLongestTitle || row.cells == headings) break;
    const std::ptrdiff_t named = count_named(fields, row.cells);
    if (named > 1 || (named == 1 && row.line > previous + 1 && row.cells.size() == 1)) return true;
    previous = row.line;
  }
  return false;
}

}  // namespace

CsvReader::CsvReader(Records& records, const TableSpec& spec)
    : records_(records), alternatives_(spec.alternatives), columns_(spec.fields.size()) {
  for (const Field& field : spec.fields) fields_.push_back(records.context().field(spec.flag, field));
}

CsvReader::Column CsvReader::choose(const Field& field, const Cells& headings, Numbers numbers,
                                    std::string& doubt) const {
  const bool numbered = numbers == Numbers::kAllowed;
  Column column = {.heading = std::string(field.names[0])};
  if (field.chosen == "none") return column;
  for (int k = 0; k < std::ssize(headings); ++k) {
    if (const auto scale = field.match_chosen(headings[k], numbered ? k + 1 : 0))
      return {.position = k, .scale = *scale, .heading = headings[k]};
  }
  const auto is_spoken_for = [&](int k) {
    return std::ranges::any_of(
        fields_, [&](const Field& other) { return other.match_chosen(headings[k], numbered ? k + 1 : 0).has_value(); });
  };
  const auto is_usual = [&](int k) {
    return std::ranges::any_of(fields_, [&](const Field& other) { return other.match(headings[k]).has_value(); });
  };
  for (const Sign sign : {Sign::kName, Sign::kOneLetterName, Sign::kUnit, Sign::kFallbackName}) {
    const bool is_weak = sign >= Sign::kUnit;
    for (int k = 0; k < std::ssize(headings); ++k) {
      const auto scale = match_by(sign, field, headings[k]);
      if (!scale || is_spoken_for(k) || (is_weak && is_usual(k))) continue;
      if (column.position >= 0) {
        if (is_weak) return {.heading = std::string(field.names[0])};
        doubt = cat("the columns ", quote(column.heading), " and ", quote(headings[k]), " could both be '",
                    field.names[0], "'; choose with --columns ", field.names[0], "=COLUMN");
      }
      column = {.position = k,
                .scale = *scale,
                .heading = headings[k],
                .guessed = sign == Sign::kUnit && !field.match_fallback(headings[k])};
    }
    if (column.position >= 0) break;
  }
  return column;
}

// "A,B,300" and a matrix's "A,B,C" have the headings a and b, and with numbered columns any row has headings.
bool CsvReader::is_data(const Cells& headings, std::int64_t line, char delimiter) {
  for (std::size_t field = 0; field < fields_.size(); ++field) {
    const Column& column = columns_[field];
    if (column.position >= 0 && column.heading.size() > 1 && fields_[field].match(column.heading)) return false;
    if (column.position >= 0 && fields_[field].numeric && !is_number(column.heading)) return false;
  }
  if (std::ranges::any_of(headings, [](const std::string& cell) { return is_number(cell) || lower(cell) == "c"; }))
    return true;
  return std::ranges::any_of(records_.sample(line + 1, delimiter), [&](const Record& row) {
    return std::ranges::find_first_of(row.cells, headings) != row.cells.end();
  });
}

// The needed fields that have no column, with "or" between alternatives. One whose heading is there but for an unknown
// unit is a doubt instead.
std::vector<std::string> CsvReader::missing_fields(const Cells& headings, std::string& doubt) const {
  const auto has_unknown_unit = [&](int k) {
    const auto near = std::ranges::find_if(headings, [&](const std::string& cell) {
      return fields_[k].nearly_matches(cell) && std::ranges::count(columns_, cell, &Column::heading) == 0;
    });
    if (near == headings.end() || fields_[k].chosen == "none") return false;
    doubt = cat("the column ", quote(*near), " has an unknown unit; give it with --columns ", fields_[k].names[0],
                "=COLUMN:UNIT");
    return true;
  };
  std::vector<std::vector<int>> needs;
  for (int k = 0; k < std::ssize(fields_); ++k) {
    if (fields_[k].required) needs.push_back({k});
    // "Length (ft)" must not be passed over, though a length is optional.
    if (!fields_[k].required && fields_[k].known_by_unit && !has_column(k)) has_unknown_unit(k);
  }
  needs.insert(needs.end(), alternatives_.begin(), alternatives_.end());
  std::vector<std::string> missing;
  for (const std::vector<int>& need : needs) {
    if (std::ranges::any_of(need, [&](int k) { return has_column(k); })) continue;
    if (std::ranges::any_of(need, has_unknown_unit)) continue;
    std::vector<std::string> names;
    names.reserve(need.size());
    for (const int k : need) names.push_back(name_for_user(fields_[k]));
    missing.push_back(join(names, " or "));
  }
  return missing;
}

// Headings of several words need tabs between them, and the rows below may still be parted by spaces.
char CsvReader::delimiter_of_rows(std::size_t width, std::int64_t line, char delimiter) {
  if (delimiter != '\t') return delimiter;
  const auto fits = [&](const Record& row) {
    if (row.cells.size() != width) return false;
    for (int k = 0; k < std::ssize(fields_); ++k) {
      if (!fields_[k].numeric || !has_column(k)) continue;
      const std::string& cell = row.cells[columns_[k].position];
      if (!is_missing(cell) && !is_number(split_unit(cell).first)) return false;
    }
    return true;
  };
  const auto by_tabs = std::ranges::count_if(records_.sample(line, '\t'), fits);
  const std::vector<Record> spaced = records_.sample(line, ' ');
  const auto by_spaces = std::ranges::count_if(spaced, fits);
  // Spaces cannot show an empty cell, so they part the rows only where no row has one between two tabs.
  const bool has_empty_cell = std::ranges::any_of(
      spaced, [&](const Record& row) { return records_.head()[row.line - 1].find("\t\t") != std::string::npos; });
  return by_spaces > by_tabs && 2 * by_spaces > std::ssize(spaced) && !has_empty_cell ? ' ' : '\t';
}

bool CsvReader::try_header(std::int64_t line, char delimiter, Numbers numbers) {
  std::string record = records_.head()[line - 1];
  std::vector<std::string_view> cells;
  if (!split_record(record, delimiter, cells)) return false;
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  const bool commented = delimiter == ' ' && !cells.empty() && (cells[0] == "#" || cells[0] == "%");
  const Cells headings(cells.begin() + (commented ? 1 : 0), cells.end());
  std::string doubt;
  for (std::size_t k = 0; k < fields_.size(); ++k) columns_[k] = choose(fields_[k], headings, numbers, doubt);
  if (!missing_fields(headings, doubt).empty()) return false;
  if (is_data(headings, line, delimiter) || has_header_below(records_, fields_, headings, line, delimiter))
    return false;
  // "name;" is the heading of a table with semicolons.
  if (headings.size() == 1 && (headings[0].ends_with(';') || headings[0].ends_with('|'))) return false;
  // A sentence such as "from A to B" is no header of the rows below it, nor is a title of one word.
  if (delimiter == ' ' || headings.size() == 1) {
    const Shape shape = guess_shape(records_);
    if (shape.width != headings.size() && (headings.size() > 1 || shape.delimiter != ' ')) return false;
    if (delimiter == ' ' && shape.delimiter != ' ' && shape.delimiter != '\t') return false;
  }
  if (!doubt.empty()) refuse_at(file(), line, doubt);
  start(headings, line, line + 1, delimiter_of_rows(headings.size(), line + 1, delimiter));
  return true;
}

bool CsvReader::find_header() {
  if (std::ranges::any_of(fields_, is_numbered)) {
    const Shape shape = guess_shape(records_);
    return !shape.rows.empty() && try_header(shape.rows[0].line, shape.delimiter, Numbers::kAllowed);
  }
  for (const std::string_view delimiters : {",;\t|", " "}) {
    for (std::int64_t line = 1; line <= std::min(kTitleLines, std::ssize(records_.head())); ++line) {
      for (const char delimiter : delimiters) {
        if (try_header(line, delimiter, Numbers::kIgnored)) return true;
      }
    }
  }
  return false;
}

void CsvReader::need_header() {
  if (find_header()) return;
  const Shape shape = guess_shape(records_);
  const auto is_placed = [&](int k) { return is_numbered(fields_[k]); };
  bool all_numbered = !shape.rows.empty();
  for (const Field& field : fields_) all_numbered &= !field.required || is_numbered(field);
  for (const std::vector<int>& group : alternatives_) all_numbered &= std::ranges::any_of(group, is_placed);
  if (all_numbered) {
    take_in_order(shape, {});
    return;
  }

  // The table's first row is most likely its header, so the message names what that lacks.
  const Cells headings = shape.rows.empty() ? Cells() : shape.rows[0].cells;
  std::string doubt;
  for (std::size_t k = 0; k < fields_.size(); ++k) columns_[k] = choose(fields_[k], headings, Numbers::kIgnored, doubt);
  std::vector<std::string> missing = missing_fields(headings, doubt);
  if (missing.empty()) {
    std::ranges::fill(columns_, Column());
    missing = missing_fields({}, doubt);
  }
  if (shape.rows.empty())
    refuse_at(file(), 1, "the file is empty; it needs a header line with the columns ", join(missing, ", "));
  refuse_at(file(), shape.rows[0].line, "found no header line with a column for ", join(missing, ", and for "),
            "; --columns says which column is which");
}

void CsvReader::take_in_order(const Shape& shape, const std::vector<int>& fields) {
  Cells headings;
  for (std::size_t k = 0; k < shape.width; ++k) headings.push_back(cat("column ", k + 1));
  std::string doubt;
  for (std::size_t k = 0; k < fields_.size(); ++k) columns_[k] = choose(fields_[k], headings, Numbers::kAllowed, doubt);
  std::vector<std::string> assumed;
  for (int k = 0; k < std::ssize(fields) && k < std::ssize(headings); ++k) {
    const Field& field = fields_[fields[k]];
    if (!field.chosen.empty() && !field.chosen.starts_with(':')) continue;
    if (std::ranges::count(columns_, k, &Column::position) > 0) {
      if (field.required) refuse_flag("columns", "give the number of '", field.names[0], "' in ", file(), " too");
      continue;
    }
    columns_[fields[k]] = {.position = k, .scale = 1, .heading = headings[k]};
    assumed.push_back(cat(field.names[0], '=', k + 1));
  }
  if (!assumed.empty())
    records_.context().note(file(), "it has no header, and is read as with --columns ", join(assumed, ","));
  start(headings, shape.rows[0].line, shape.rows[0].line, shape.delimiter);
}

void CsvReader::note_units(int field, const std::vector<Record>& rows) {
  const Field& own = fields_[field];
  const Column& column = columns_[field];
  if (own.unit != in_gbps || own.chosen.find(':') != std::string::npos || column.heading.starts_with("column ")) return;
  const bool in_cells = !rows.empty() && column.position < std::ssize(rows[0].cells) &&
                        !split_unit(rows[0].cells[column.position]).second.empty();
  const bool unsaid = own.is_bare(column.heading) || (!own.match(column.heading) && !own.match_unit(column.heading));
  if (unsaid && !in_cells)
    records_.context().note(NoticeKind::kAssumedUnit, file(), "the column ", quote(column.heading),
                            " names no unit, and is read as Gb/s");
  if (column.heading.find("B/S") != std::string::npos)
    records_.context().note(file(), "the column ", quote(column.heading), " is read as bits, not bytes");
}

// Takes the unit that --columns gives, and reports a chosen column that the table lacks.
void CsvReader::apply_choice(int field) {
  const Field& own = fields_[field];
  Column& column = columns_[field];
  if (own.chosen.starts_with(':') && own.unit != nullptr && own.unit(own.chosen)) {
    column.scale = *own.unit(own.chosen);
    return;
  }
  if (own.chosen.empty() || own.chosen == "none" || own.match_chosen(column.heading, column.position + 1)) return;
  if (column.position < 0)
    refuse_flag("columns", file(), " has no column ", quote(own.chosen), "; to speak of one file only, write FLAG.",
                own.names[0]);
  context().note(file(), "it has no column ", quote(own.chosen), ", so ", quote(column.heading), " is read as ",
                 own.names[0]);
}

void CsvReader::start(const Cells& headings, std::int64_t top, std::int64_t first, char delimiter) {
  const std::vector<Record> rows = records_.sample(first, delimiter);
  for (int k = 0; k < std::ssize(fields_); ++k) {
    apply_choice(k);
    const Field& field = fields_[k];
    const Column& column = columns_[k];
    if (column.position < 0) continue;
    if (column.guessed) context().note(file(), "the column ", quote(column.heading), " is read as ", field.names[0]);
    note_units(k, rows);
    for (const Record& row : rows) {
      if (field.numeric && column.position < std::ssize(row.cells)) style_.observe(row.cells[column.position]);
    }
  }
  note_unused(headings, rows);
  records_.start(first, delimiter, headings.size(), top);
}

void CsvReader::note_unused(const Cells& headings, const std::vector<Record>& rows) {
  for (int k = 0; k < std::ssize(headings); ++k) {
    const bool filled = std::ranges::any_of(
        rows, [&](const Record& row) { return k < std::ssize(row.cells) && !row.cells[k].empty(); });
    const bool is_index = k == 0 && headings[k].empty();
    if ((filled || !records_.is_all_in_head()) && !is_index && !is_remark(headings[k]) &&
        std::ranges::count(columns_, k, &Column::position) == 0)
      unused_.push_back(headings[k].empty() ? cat("column ", k + 1) : headings[k]);
  }
  context().unused(file(), "columns", unused_);
}

void CsvReader::refuse_value(int field, std::string_view complaint) const {
  refuse_at(file(), line(), columns_[field].heading, ' ', quote(cell(field)), ' ', complaint);
}

std::string_view CsvReader::text(int field) const {
  if (cell(field).empty()) refuse_at(file(), line(), "the row has no value for ", quote(columns_[field].heading));
  return cell(field);
}

void CsvReader::refuse_number(int field) const {
  if (!has(field))
    refuse_at(file(), line(), "the row has no value for ", quote(heading(field)), ", only ", quote(cell(field)));
  refuse_value(field, style_.complaint(cell(field)));
}

std::optional<double> CsvReader::unit(int field) const {
  if (!has_column(field) || !fields_[field].has_unit(heading(field))) return std::nullopt;
  return columns_[field].scale;
}

CsvReader::Quantity CsvReader::quantity(int field) const {
  assert(fields_[field].unit != nullptr);
  if (const auto value = style_.parse(text(field))) return {*value, std::nullopt};
  const auto [number, name] = split_unit(cell(field));
  const auto value = style_.parse(number);
  const auto scale = fields_[field].unit(name);
  if (!value || !scale) refuse_number(field);
  return {*value, scale};
}

int CsvReader::node(int field, const NodeNames& names) const {
  const int found = names.find(text(field));
  if (found < 0) refuse_at(file(), line(), unknown_node(cell(field)));
  return found;
}

double CsvReader::number(int field) const {
  const auto value = style_.parse(text(field), fields_[field].unit, columns_[field].scale);
  if (!value) refuse_number(field);
  return *value;
}

double CsvReader::number(int field, double least, double most) const {
  const double value = number(field);
  if (value < least || value > most) refuse_value(field, cat("is not from ", least, " to ", most));
  return value;
}

std::int64_t CsvReader::whole_number(int field, double least, double most) const {
  const double value = number(field, least, most);
  if (value != std::trunc(value)) refuse_value(field, "is not a whole number");
  return static_cast<std::int64_t>(value);
}

}  // namespace eonsim
