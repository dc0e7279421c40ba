// The extension module. Python's side of the package, in eonsim/, turns keywords into flags and results into columns.
#include "eonsim/eonsim.h"
#include "eonsim/formats/text/checksums.h"
#include "eonsim/settings/settings.h"
#include "eonsim/setup/input_files.h"
#include "python/call.h"
#include "python/shutdown.h"

namespace eonsim {
namespace {

// Bad input and illegal calls are the caller's mistakes, and become a ValueError. Other failures become a RuntimeError.
void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const nb::builtin_exception&) {
    throw;
  } catch (const Error& error) {
    PyErr_SetObject(error.kind() == ErrorKind::kFailure ? PyExc_RuntimeError : PyExc_ValueError,
                    text_of(error.what()).ptr());
  } catch (const std::runtime_error& error) {
    PyErr_SetObject(PyExc_RuntimeError, text_of(error.what()).ptr());
  }
}

template <class Settings>
auto described(std::span<const Setting<Settings>> table) {
  constexpr std::array kKinds = {"number", "word", "file", "list", "switch"};  // in the order of FlagKind
  std::vector<std::tuple<std::string, std::string, std::string, std::string, std::string>> all;
  all.reserve(table.size());
  for (const auto& flag : table)
    all.emplace_back(flag.name, kKinds[static_cast<int>(flag.kind)], flag.unit, flag.help, flag.default_text);
  return all;
}

void add_text(const Context& context, const std::string& name, const nb::bytes& text) {
  context.setup().files()->memory().add(name, std::string(text.c_str(), text.size()));
}

// The array's shape is steps by nodes by nodes.
void add_matrices(const Context& context, const std::string& name,
                  const nb::ndarray<const double, nb::ndim<3>, nb::c_contig, nb::device::cpu>& gbps) {
  context.setup().files()->memory().add(name, TrafficMatrices{.nodes = static_cast<int>(gbps.shape(2)),
                                                              .gbps = {gbps.data(), gbps.data() + gbps.size()}});
}

void bind(nb::module_& module) {
  // Users may keep views and runs in globals until the interpreter ends.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  prepare_for_shutdown();
  module.def("version", [] { return std::string(version()); });
  module.def(
      "flow_flags", [] { return described(scenario_settings()); }, "Name, kind, unit, help and default of each.");
  module.def("request_flags", [] { return described(poisson_settings()); }, "The same for the request model.");
  nb::enum_<NoticeKind>(module, "NoticeKind")
      .value("GENERAL", NoticeKind::kGeneral)
      .value("UNUSED_SETTING", NoticeKind::kUnusedSetting)
      .value("ASSUMED_UNIT", NoticeKind::kAssumedUnit)
      .value("ASSUMED_NODE_ORDER", NoticeKind::kAssumedNodeOrder)
      .value("MERGED_DIRECTIONS", NoticeKind::kMergedDirections);
  nb::class_<Context>(module, "Context")
      .def(nb::init<const std::string&, int, nb::object>(), nb::arg("isa"), nb::arg("threads"), nb::arg("notify"))
      .def("announce",
           [](const Context& context, const std::string& notice) { context.setup().notices()->give(notice); })
      .def("add_text", add_text)
      .def("add_matrices", add_matrices)
      .def("on_folder_accepted", &Context::on_folder_accepted, nb::arg("listener").none());
  module.def("crc64", [](const nb::bytes& data) { return crc64({data.c_str(), data.size()}); });
  bind_views(module);
  bind_callbacks(module);
  bind_studies(module);
  bind_runs(module);
  bind_environments(module);
}

}  // namespace
}  // namespace eonsim

NB_MODULE(_core, module) { eonsim::bind(module); }  // NOLINT: the macro's own names and parameters
