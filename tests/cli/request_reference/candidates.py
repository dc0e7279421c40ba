"""The paths that a pair of nodes may use."""
import math
from functools import cache
from itertools import combinations, permutations

from .network import by_length


def disjoint_pairs(paths):
    return [(one, other) for one, other in combinations(paths, 2) if one.is_disjoint_from(other)]


def shortest_disjoint_paths(network, pair):
    """Returns the two disjoint paths of least total length, or none. It tries all, where eonsim uses Suurballe's."""
    choices = disjoint_pairs(network.all_paths(pair))
    if not choices:
        return []
    one, other = min(choices, key=lambda paths: paths[0].metres + paths[1].metres)
    # Two paths that meet at a node can swap their tails. Convention: the first always takes the lower link number.
    arcs = sorted(one.arcs + other.arcs)
    first = follow_lowest_arcs(network, pair, arcs)
    second = follow_lowest_arcs(network, pair, [arc for arc in arcs if arc not in first.arcs])
    return sorted([first, second], key=by_length)


def follow_lowest_arcs(network, pair, arcs):
    source, target = pair
    nodes = [source]
    while nodes[-1] != target:
        lowest = min(arc for arc in arcs if network.ends(arc)[0] == nodes[-1])
        nodes.append(network.ends(lowest)[1])
    return network.path_through(nodes)


class Candidates:
    def __init__(self, case, formats):
        self.case = case
        self.settings = case.settings
        self.network = case.network
        self.formats = formats
        self._listed = cache(self._listed)
        self.of_pair = cache(self.of_pair)

    def of_pair(self, pair):
        """Returns the candidates while nothing has failed. A path on which no format works is none."""
        return [path for path in self._listed(pair) if self.formats.working_on(path)]

    def during(self, pair, cut_links):
        """Returns the candidates that cross no cut. If the cuts leave none, it returns the detour, if there is one."""
        candidates = self.of_pair(pair)
        intact = [path for path in candidates if not path.crosses(cut_links)]
        if intact or not candidates or self.settings.has_backups:
            return intact
        remaining = [path for path in self.network.all_paths(pair) if not path.crosses(cut_links)]
        if remaining and self.formats.working_on(remaining[0]):
            return [remaining[0]]
        return []

    def all_too_noisy(self, pair):
        return self.settings.physics != 'reach' and bool(self._listed(pair)) and not self.of_pair(pair)

    def first_of_each_pair(self):
        return [self.of_pair(pair)[0] for pair in permutations(self.network.nodes, 2) if self.of_pair(pair)]

    def _listed(self, pair):
        """Returns the pair's paths in their order, whether or not a format works on them."""
        if self.case.routes:
            return self.case.routes[pair][:self.settings.paths]
        paths = self._ranked(pair)
        if self.settings.has_backups and not disjoint_pairs(paths):
            paths += [path for path in shortest_disjoint_paths(self.network, pair) if path not in paths]
        return paths

    def _ranked(self, pair):
        paths = self.network.all_paths(pair)
        if self.settings.order in ('hops', 'cost'):
            paths = sorted(paths, key=lambda path: path.hops)
        paths = paths[:self.settings.paths]
        if self.settings.order == 'cost':
            paths = sorted(paths, key=self._cost)
        return paths

    def _cost(self, path):
        if not self.formats.working_on(path):
            return math.inf
        return path.hops / self.formats.densest_on(path).gbps_per_slice
