// How the kernel's plain values look in Python: ranges as NumPy arrays, results as dictionaries, and a channel as a
// tuple.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "eonsim/plugins.h"
#include "eonsim/settings/columns.h"
#include "eonsim/settings/settings.h"
#include "python/shutdown.h"

namespace eonsim {

namespace nb = nanobind;

template <class Value>
using Array = nb::ndarray<nb::numpy, Value, nb::c_contig, nb::device::cpu>;

// An array that Python owns, with one dimension or two. Its values are not initialised.
template <class Value>
Array<Value> new_array(std::size_t rows, std::optional<std::size_t> columns = std::nullopt) {
  auto* values = new Value[rows * columns.value_or(1)];
  const nb::capsule owner(values, [](void* gone) noexcept { delete[] static_cast<Value*>(gone); });
  const std::size_t shape[] = {rows, columns.value_or(1)};
  return {values, columns ? 2U : 1U, shape, owner};
}

template <class Value, class Range>
Array<Value> array_of(const Range& values) {
  Array<Value> array = new_array<Value>(std::size(values));
  std::ranges::copy(values, array.data());
  return array;
}

// Names and messages hold users' text, which need not be UTF-8.
inline nb::str text_of(std::string_view text) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

// The results that exist under these flags, by the names of their columns.
template <class Result>
std::map<std::string, double> named(const Result& result, std::span<const Column<Result>> columns, const Flags& flags) {
  std::map<std::string, double> all;
  for (const auto& column : columns_for(columns, flags)) all[column.name] = result.*column.value;
  return all;
}

}  // namespace eonsim

// A channel is a named tuple, so it compares, copies and prints as users expect. Any three integers stand for one.
template <>
struct nanobind::detail::type_caster<eonsim::Channel> {
  NB_TYPE_CASTER(eonsim::Channel, const_name("eonsim._values.Channel"))

  bool from_python(handle source, std::uint32_t flags, cleanup_list* cleanup) noexcept {
    make_caster<std::tuple<int, int, int>> parts;
    if (!parts.from_python(source, flags, cleanup)) return false;
    std::tie(value.path, value.first, value.width) = parts.operator std::tuple<int, int, int>();
    return true;
  }

  static handle from_cpp(const eonsim::Channel& channel, rv_policy /*policy*/, cleanup_list* /*cleanup*/) {
    const object type = module_::import_("eonsim._values").attr("Channel");
    return eonsim::call_python(type, channel.path, channel.first, channel.width).release();
  }
};
