"""Nodes, links and paths.

Nodes are numbers. Link r becomes the arcs 2r and 2r + 1, one for each direction; the manual calls them directed links.
"""
from dataclasses import dataclass


@dataclass(frozen=True)
class Link:
    source: int
    target: int
    metres: int
    slices: int


@dataclass(frozen=True, eq=False)
class Path:
    """A simple path. The network makes each path only once, so paths compare by identity."""

    arcs: tuple[int, ...]
    nodes: tuple[int, ...]
    links: frozenset[int]
    spectra: tuple[int, ...]  # These are the numbers of the spectra that the arcs use.
    metres: int

    @property
    def hops(self):
        return len(self.arcs)

    def is_disjoint_from(self, other):
        return self.links.isdisjoint(other.links)

    def shares_spectrum_with(self, other):
        return not set(self.spectra).isdisjoint(other.spectra)

    def crosses(self, links):
        return not self.links.isdisjoint(links)


def by_length(path):
    """Returns the key that sorts paths by length, then hops, then link numbers."""
    return path.metres, path.hops, path.arcs


class Network:
    """A graph without parallel links."""

    def __init__(self, links, bidirectional):
        self.links = links
        self.bidirectional = bidirectional
        self.arcs = range(2 * len(links))
        self.arcs_from = {}
        for arc in self.arcs:
            source, target = self.ends(arc)
            self.arcs_from.setdefault(source, {})[target] = arc
        self.nodes = sorted(self.arcs_from)
        self._path_of_nodes = {}
        self._paths_of_pair = {}

    def link_of(self, arc):
        return self.links[arc // 2]

    def ends(self, arc):
        link = self.link_of(arc)
        return (link.target, link.source) if arc % 2 else (link.source, link.target)

    def spectrum_of(self, arc):
        """Returns the number of the arc's spectrum. A spectrum that both directions share has the even arc's number."""
        return arc - arc % 2 if self.bidirectional else arc

    def path_through(self, nodes):
        nodes = tuple(nodes)
        if nodes not in self._path_of_nodes:
            arcs = tuple(self.arcs_from[node][following] for node, following in zip(nodes, nodes[1:]))
            self._path_of_nodes[nodes] = Path(
                arcs=arcs,
                nodes=nodes,
                links=frozenset(arc // 2 for arc in arcs),
                spectra=tuple(self.spectrum_of(arc) for arc in arcs),
                metres=sum(self.link_of(arc).metres for arc in arcs))
        return self._path_of_nodes[nodes]

    def all_paths(self, pair):
        """Returns every simple path between the pair of nodes, the shortest first."""
        if pair not in self._paths_of_pair:
            source, target = pair
            self._paths_of_pair[pair] = sorted(self._paths_starting_with([source], target), key=by_length)
        return self._paths_of_pair[pair]

    def _paths_starting_with(self, nodes, target):
        if nodes[-1] == target:
            return [self.path_through(nodes)]
        paths = []
        for neighbour in self.arcs_from[nodes[-1]]:
            if neighbour not in nodes:
                paths += self._paths_starting_with(nodes + [neighbour], target)
        return paths
