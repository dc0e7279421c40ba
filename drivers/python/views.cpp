// Binds the views as Python's classes. Most methods only check the view's token and then call the kernel's method of
// the same name, so one template makes them.
#include "python/views.h"

#include <ranges>

#include "python/call.h"

namespace eonsim {
namespace {

using namespace nb::literals;

// Turns a method of a kernel's object into a function of a view. `kReach` finds the object in the view, and fails if
// the view has expired.
template <class View, auto kReach, class Object, class Result, class... Parameters>
auto through(Result (Object::*method)(Parameters...) const) {
  return [method](const View& view, Parameters... arguments) { return (kReach(view).*method)(arguments...); };
}
template <class View, auto kReach, class Object, class Result, class... Parameters>
auto through(Result (Object::*method)(Parameters...)) {
  return [method](const View& view, Parameters... arguments) { return (kReach(view).*method)(arguments...); };
}

const Routes& routes_in(const RoutesView& view) { return *view.operator->(); }
const Request& request_in(const RequestView& view) { return view.request(); }
Connection& pair_in(const ConnectionView& view) { return *view.pair; }
const Connections& all_in(const ConnectionsView& view) { return view->all; }
const Situation& situation_in(const SituationView& view) { return *view; }

void bind_routes(nb::module_& module) {
  const auto method = [](auto member) { return through<RoutesView, routes_in>(member); };
  nb::class_<RoutesView>(module, "Routes", "One pair's candidate paths, best first, over the spectrum as it is now.")
      .def_prop_ro("source", method(&Routes::from), "The number of the node where the paths start.")
      .def_prop_ro("target", method(&Routes::to), "The number of the node where they end.")
      .def_prop_ro("paths", method(&Routes::paths), "How many candidates there are.")
      .def_prop_ro("nodes", method(&Routes::nodes), "How many nodes the network has.")
      .def_prop_ro("slices", method(&Routes::slices), "How many slices a link has.")
      .def_prop_ro("directed_links", method(&Routes::directed_links), "Twice the network's links.")
      .def(
          "routes",
          [](const RoutesView& view, int from, int to) { return RoutesView(view->routes(from, to), view.token); },
          "source"_a, "target"_a, "Those of any other pair.")
      .def(
          "links",
          [](const RoutesView& view, int path) {
            return std::vector(view->links(path).begin(), view->links(path).end());
          },
          "path"_a, "The path's directed links, in order.")
      .def(
          "locate",
          [](const RoutesView& view, int slice) {
            const SlicePlace place = view->locate(slice);
            return std::tuple(place.core, place.band, place.slice);
          },
          "slice"_a, "A slice's core, its band (0 for C, 1 for L), and its number within those.")
      .def("metres", method(&Routes::metres), "path"_a, "The path's length.")
      .def("width", method(&Routes::width), "path"_a, "mbps"_a,
           "The slices that a rate needs on the path, guard included.")
      .def("capacity", method(&Routes::capacity), "path"_a, "width"_a, "The most Mb/s that so many slices carry there.")
      .def("free_slices", method(&Routes::free_slices), "link"_a, "How many slices of a directed link are free.")
      .def(
          "gaps",
          [](const RoutesView& view, int path) {
            std::vector<std::pair<int, int>> gaps;
            for (const Gap gap : view->gaps(path)) gaps.emplace_back(gap.first, gap.width);
            return gaps;
          },
          "path"_a, "The first slice and width of each run of slices that are free on the whole path.")
      .def("is_free", method(&Routes::is_free), "channel"_a, "Whether the channel lies in the band and is free.")
      .def("first_fit", method(&Routes::first_fit), "path"_a, "width"_a, "The lowest free channel, or None.")
      .def("last_fit", method(&Routes::last_fit), "path"_a, "width"_a, "The highest free channel, or None.")
      .def("best_fit", method(&Routes::best_fit), "path"_a, "width"_a,
           "The start of the narrowest gap that will do, or None.");
}

void bind_request(nb::module_& module) {
  const auto method = [](auto member) { return through<RequestView, request_in>(member); };
  nb::class_<RequestView, RoutesView>(module, "Request", "A request to place, with its pair's routes.")
      .def("needs", method(&Request::needs), "path"_a, "The slices that it takes on the path, guard included.")
      .def("clear_fit", method(&Request::clear_fit), "path"_a,
           "First-fit in the fastest format that signal quality admits, or None.")
      .def("gsnr_db", method(&Request::gsnr_db), "channel"_a,
           "What a free channel would have now; NaN under physics='reach'.")
      .def_prop_ro("gbps", method(&Request::gbps), "Its rate; 0 if it asks for slices.")
      .def_prop_ro("number", method(&Request::number), "Its place in the run, from 0, the warm-up included.")
      .def_prop_ro("time", method(&Request::time), "In mean gaps between arrivals, or as replayed.")
      .def("random", method(&Request::random), "draw"_a = 0,
           "Uniform on [0, 1), fixed by the seed, the request and `draw`.");
}

using OccupantTuple = std::tuple<int, Channel, Mbps, Mbps>;

OccupantTuple as_tuple(const Occupant& occupant) {
  return {occupant.pair, occupant.lightpath.channel, occupant.lightpath.capacity, occupant.lightpath.carried};
}

void bind_connection(nb::module_& module) {
  const auto method = [](auto member) { return through<ConnectionView, pair_in>(member); };
  nb::class_<ConnectionView, RoutesView>(module, "Connection",
                                         "One pair's light-paths, open for change. Rates are whole Mb/s.")
      .def_prop_ro("flow", method(&Connection::flow), "What the pair wants to send in this iteration.")
      .def_prop_ro("missing", method(&Connection::missing), "The part of it that no light-path carries yet.")
      .def_prop_ro("spare", method(&Connection::spare), "The unused capacity of all its light-paths.")
      .def_prop_ro(
          "lightpaths",
          [](const ConnectionView& view) {
            std::vector<std::tuple<Channel, Mbps, Mbps>> all;
            for (const Lightpath& held : view.pair->lightpaths())
              all.emplace_back(held.channel, held.capacity, held.carried);
            return all;
          },
          "The channel, capacity and carried rate of each, oldest first.")
      .def("search", method(&Connection::search), "mbps"_a,
           "The lowest free channel on the first path that has one, or None.")
      .def("add_to_one", method(&Connection::add_to_one), "Put all that is missing on one light-path, if one has room.")
      .def("fill", method(&Connection::fill), "Spread what is missing over spare capacity. True if nothing is left.")
      .def("establish", method(&Connection::establish), "channel"_a, "mbps"_a,
           "Carry so much of what is missing on a new light-path.")
      .def("replace", method(&Connection::replace), "index"_a, "channel"_a, "extra"_a,
           "Move a light-path, and add `extra` of what is missing.")
      .def("replace_all", method(&Connection::replace_all), "channel"_a, "Carry the whole flow on one new light-path.")
      .def("resize", method(&Connection::resize), "index"_a, "channel"_a, "Widen or narrow a light-path where it lies.")
      .def(
          "occupant",
          [](const ConnectionView& view, LinkId link, int slice) {
            return view.pair->occupant(link, slice).transform(as_tuple);
          },
          "link"_a, "slice"_a, "The pair, channel, capacity and carried rate of the light-path on a slice, or None.")
      .def(
          "preempt",
          [](const ConnectionView& view, const Channel& channel) {
            return view.pair->preempt(channel) | std::views::transform(as_tuple) | std::ranges::to<std::vector>();
          },
          "channel"_a, "Free a channel by ending other pairs' light-paths, and list those as `occupant` does.");
}

void bind_connections(nb::module_& module) {
  const auto method = [](auto member) { return through<ConnectionsView, all_in>(member); };
  nb::class_<ConnectionsView>(module, "Connections", "All pairs of a run, for an allocator's `tidy` and `conclude`.")
      .def_prop_ro("iteration", method(&Connections::iteration),
                   "The one that is about to start, or in `conclude` to end.")
      .def_prop_ro("nodes", method(&Connections::nodes), "How many nodes the network has.")
      .def_prop_ro("links", method(&Connections::links), "How many directed links it has.")
      .def_prop_ro("slices", method(&Connections::slices), "How many slices a link has.")
      .def("free_slices", method(&Connections::free_slices), "link"_a, "How many slices of a directed link are free.")
      .def(
          "open",
          [](const ConnectionsView& view, int pair) {
            TidyState& tidying = *view;
            // The new token expires the views of the pair that was open, which is closed before the next is opened.
            tidying.token_of_open = token_of_callback();
            tidying.open.reset();
            tidying.open.reset(new Connection(tidying.all.open(pair)));
            return ConnectionView(*tidying.open, tidying.token_of_open);
          },
          "pair"_a, "Pair number source * nodes + target. The one that was opened before expires.");
}

// Forecasts and rehearsals wait for other threads, which may need the GIL for callbacks of their own.
template <class Work>
double without_gil(const SituationView& view, const Work& work) {
  const Situation& now = *view;
  const nb::gil_scoped_release released;
  return work(now);
}

// Binds a method that tries moves out on a fork of the run.
auto trial(double (Situation::*play)(std::span<const Move>) const) {
  return [play](const SituationView& view, const std::vector<std::pair<int, int>>& pairs) {
    std::vector<Move> moves;
    moves.reserve(pairs.size());
    for (const auto& [client, dc] : pairs) moves.push_back({.client = client, .dc = dc});
    return without_gil(view, [&](const Situation& now) { return (now.*play)(moves); });
  };
}

void bind_situation(nb::module_& module) {
  const auto method = [](auto member) { return through<SituationView, situation_in>(member); };
  nb::class_<SituationView>(module, "Situation", "What a policy may know at a try. A move is a pair (client, dc).")
      .def_prop_ro("iteration", method(&Situation::iteration), "The one that is about to start.")
      .def_prop_ro("first_try", method(&Situation::first_try), "Whether no try came before.")
      .def_prop_ro("beta_r", method(&Situation::beta_r), "The threshold on the difference in rejections.")
      .def_prop_ro("beta_t", method(&Situation::beta_t), "The threshold on the difference in forecast traffic.")
      .def_prop_ro("nodes", method(&Situation::nodes), "How many nodes the network has.")
      .def_prop_ro(
          "dcs", [](const SituationView& view) { return std::vector(view->dcs().begin(), view->dcs().end()); },
          "The nodes that host a data centre that works.")
      .def("random", method(&Situation::random), "Uniform on [0, 1), fixed by the seed and the iteration.")
      .def("dc_of", method(&Situation::dc_of), "node"_a,
           "A client's data centre; -1 for a DC, or a node that reaches none.")
      .def("reaches", method(&Situation::reaches), "source"_a, "target"_a, "Whether a path joins the nodes.")
      .def_prop_ro("after_change", method(&Situation::after_change),
                   "Whether something has just failed or been repaired.")
      .def("is_cut", method(&Situation::is_cut), "link"_a, "Whether a directed link is down.")
      .def("displaced_from", method(&Situation::displaced_from), "node"_a,
           "The failed data centre that a client had to leave, or -1.")
      .def("path_metres", method(&Situation::path_metres), "source"_a, "target"_a, "The shortest path's length.")
      .def(
          "routes",
          [](const SituationView& view, int from, int to) { return RoutesView(view->routes(from, to), view.token()); },
          "source"_a, "target"_a, "The pair's candidate paths.")
      .def("rejected", method(&Situation::rejected), "node"_a, "Mb/s rejected at the node, summed since the last try.")
      .def(
          "forecast",
          [](const SituationView& view, int node) {
            return without_gil(view, [&](const Situation& now) { return now.forecast(node); });
          },
          "node"_a, "Its forecast traffic in Mb/s, summed until the next try.")
      .def("rehearse", trial(&Situation::rehearse), "moves"_a,
           "The share that a fork with these moves leaves unserved, on forecast traffic.")
      .def("replay", trial(&Situation::replay), "moves"_a, "The same on the traffic since the last try.");
}

}  // namespace

void bind_views(nb::module_& module) {
  bind_routes(module);
  bind_request(module);
  bind_connection(module);
  bind_connections(module);
  bind_situation(module);
}

}  // namespace eonsim
