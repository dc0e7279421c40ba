"""Draws the case that a number stands for.

A value that is listed more than once in a choice is drawn more often. Cases are small, so that the reference can try
everything, and crowded, so that requests are lost for every cause.
"""
import random
from decimal import Decimal
from itertools import permutations

from .case import Case, Format, Outage, Request, Reservation, Settings, Traffic
from .network import Link, Network

HEURISTICS = ['first-fit', 'lowest-slice', 'best-fit', 'last-fit', 'exact-fit', 'random-fit', 'mscl', 'adaptive',
              'repack']
PHYSICS = ['reach', 'full-load', 'live']
PROTECTIONS = ['none', 'restore', 'dedicated', 'shared']

SINGLE_SLICES = [
    Format(gbps=25, slices=1, reach_km=2500, threshold_db=9.5),
    Format(gbps=37.5, slices=1, reach_km=1250, threshold_db=13),
    Format(gbps=50, slices=1, reach_km=625, threshold_db=16),
]
MIXED_WIDTHS = [
    Format(gbps=100, slices=2, reach_km=900, threshold_db=15),
    Format(gbps=40, slices=1, reach_km=1500, threshold_db=12),
    Format(gbps=100, slices=4, reach_km=2000, threshold_db=8),
]
# Rows of one reach tie in the slices that some rates need, and in their Gb/s per slice. The densest is not always best.
ROW_FOR_EACH_RATE = [
    Format(gbps=25, slices=2, reach_km=1100, threshold_db=7),
    Format(gbps=50, slices=3, reach_km=1100, threshold_db=7),
    Format(gbps=75, slices=4, reach_km=1100, threshold_db=7),
    Format(gbps=100, slices=6, reach_km=1100, threshold_db=7),
    Format(gbps=150, slices=8, reach_km=1100, threshold_db=7),
    Format(gbps=25, slices=1, reach_km=700, threshold_db=13),
    Format(gbps=100, slices=3, reach_km=700, threshold_db=13),
    Format(gbps=150, slices=4, reach_km=700, threshold_db=13),
]
# A case without a table passes no --modulations, and so tests the built-in formats.
FORMAT_TABLES = [[], SINGLE_SLICES, MIXED_WIDTHS, ROW_FOR_EACH_RATE]

RATES = [10, 25, 50, 51, 100, 150]
WIDTHS = [1, 2, 3, 4, 5]

# On a grid of times, events coincide. Binary fractions cannot hold most multiples of 0.1.
GRIDS = [None, Decimal(1), Decimal('0.25'), Decimal('0.1')]


def draw_case(number):
    return Generator(number).case()


class Generator:
    """The constructor draws the traits that several parts of a case depend on."""

    def __init__(self, number):
        self.random = random.Random(number)
        self.heuristic = self.pick(*HEURISTICS, 'first-fit', 'first-fit')
        self.physics = self.pick(*self._allowed_physics(), 'reach', 'reach')
        self.protection = self._protection()
        is_quick = self.physics == 'reach' and self.heuristic != 'mscl'
        # A long network has paths of many hops, and may have more links than a machine word has bits.
        self.is_long = is_quick and self.chance(0.15)
        # A wide spectrum takes many machine words.
        self.is_wide = is_quick and self.chance(0.15)
        self.bands = self.pick('C', 'C', 'C+L')
        self.cores = self.pick(1, 1, 1, 2, 3, 7)
        self.bands_per_link = len(self.bands.split('+')) * self.cores
        self.slices = self._slices()
        self.eonsim_draws_requests = self.chance(0.2)
        self.grid = None if self.eonsim_draws_requests else self.pick(*GRIDS)

    def pick(self, *values):
        return self.random.choice(values)

    def chance(self, probability):
        return self.random.random() < probability

    def case(self):
        link_slices = self.chance(0.2)
        links = [self._link(pair, link_slices) for pair in self._adjacent_pairs()]
        settings = self._settings(links, link_slices)
        network = Network(links, settings.bidirectional)
        has_routes = settings.order == 'length' and not self.is_long and self.chance(0.25)
        size_unit = 'slices' if self.chance(0.3) else 'gbps'
        traffic = self._traffic(network, size_unit)
        return Case(
            settings=settings,
            network=network,
            modulations=self.pick(*FORMAT_TABLES),
            routes=self._routes(network) if has_routes else {},
            reservations=self._reservations(network),
            size_unit=size_unit,
            traffic=traffic,
            requests=[] if self.eonsim_draws_requests else self._requests(network, traffic),
            outages=self._outages(network, traffic))

    def _allowed_physics(self):
        return ['reach', 'full-load'] if self.heuristic == 'repack' else PHYSICS

    def _protection(self):
        if self.heuristic == 'repack':
            return 'none'
        allowed = ['none']
        # A trace does not show where a request is restored, so an audit could not follow it.
        if self.heuristic not in ('random-fit', 'adaptive'):
            allowed += ['restore']
            # Nor does it show which backups were tried, and so whether noise turned any down.
            if self.physics == 'live':
                allowed += ['dedicated']
        if self.physics != 'live':
            allowed += ['dedicated', 'shared', 'shared']
        return self.pick(*allowed)

    def _slices(self):
        if self.is_wide:
            return self.pick(255, 256, 513, 1100) // self.bands_per_link
        if self.bands_per_link >= 4:
            return self.pick(8, 11)
        if self.bands_per_link > 1 or self.physics == 'live':
            return self.pick(8, 11, 16, 31)
        return self.pick(8, 11, 16, 31, 63, 64, 65, 70, 130)

    def _settings(self, links, link_slices):
        return Settings(
            heuristic=self.heuristic,
            physics=self.physics,
            protection=self.protection,
            resume=self.chance(0.5),
            order=self.pick('length', 'length', 'hops', 'cost'),
            paths=self.pick(1, 2, 3, 5),
            no_regenerators=self.chance(0.2),
            slices=max(link.slices for link in links),
            link_slices=link_slices,
            bidirectional=self.chance(0.4),
            bands=self.bands,
            cores=self.cores,
            guard=self.pick(0, 1, 1, 2),
            launch_power=self.pick(-8, -4, 0),
            margin=self.pick(0, 1, 2),
            coupling=self.pick(1e-10, 3e-9) if self.cores == 7 else 0,
            warm_up=self.pick(0, 0, 20))

    def _adjacent_pairs(self):
        """Returns a ring with two chords, or else a random tree with some more links."""
        if self.is_long:
            nodes = self.pick(20, 66, 130)
            pairs = {(node - 1, node) for node in range(1, nodes)}
            pairs |= {(0, nodes - 1), (2, nodes // 2), (5, nodes - 4)}
        else:
            nodes = self.random.randint(3, 7)
            pairs = {(self.random.randrange(node), node) for node in range(1, nodes)}
            # Backups meet each other only where most pairs have disjoint paths.
            fewest_more = nodes if self.protection in ('dedicated', 'shared') else 1
            for _ in range(self.random.randint(fewest_more, fewest_more + 6)):
                pairs.add(tuple(sorted(self.random.sample(range(nodes), 2))))
        return self.random.sample(sorted(pairs), len(pairs))

    def _link(self, pair, has_own_slices):
        source, target = self.random.sample(pair, 2)
        slices = self.random.randint(self.slices // 2, self.slices) if has_own_slices else self.slices
        return Link(source, target, metres=self.random.randint(50_000, 1_200_000), slices=slices)

    def _routes(self, network):
        """Lists up to three paths of each pair, in any order."""
        routes = {}
        for pair in permutations(network.nodes, 2):
            paths = network.all_paths(pair)
            routes[pair] = self.random.sample(paths, min(3, len(paths)))
        return routes

    def _reservations(self, network):
        reservations = []
        for number in self.random.sample(range(len(network.links)), self.pick(0, 0, 1, 2)):
            slices = network.links[number].slices
            first = self.random.randrange(slices)
            count = self.random.randint(1, min(4, slices - first))
            reservations.append(Reservation(2 * number + self.pick(0, 1), first, count))
        return reservations

    def _time(self, hours):
        time = Decimal(repr(hours))
        return round(time / self.grid) * self.grid if self.grid else time

    def _duration(self, mean):
        return self._time(self.random.expovariate(1 / mean))

    def _traffic(self, network, size_unit):
        is_slow = self.physics == 'live' or self.heuristic in ('mscl', 'repack') or self.is_long or self.is_wide
        count = self.pick(60, 200) if is_slow else self.pick(60, 300, 700, 1200)
        all_slices = self.slices * self.bands_per_link * len(network.links)
        erlang = min(self.pick(0.05, 0.15, 0.4) * all_slices, 40 if is_slow else 150)
        scale = max(1, self.slices // 25) if self.is_wide else 1
        sizes = [size * scale for size in (WIDTHS if size_unit == 'slices' else RATES)]
        # The grids suit one arrival in an hour. Other rates show whether eonsim's trace is in the hours of the outages.
        holding = self.pick(0.5, 1, 12) if self.eonsim_draws_requests else erlang
        return Traffic(count, erlang, holding, sizes)

    def _requests(self, network, traffic):
        # If no request stays for any time, there is no availability.
        holds = not self.chance(0.04)
        ends = self.random.sample(network.nodes, min(len(network.nodes), 7))
        requests = []
        now = 0
        for _ in range(traffic.count):
            now += self.random.expovariate(1 / traffic.hours_between_arrivals)
            pair = tuple(self.random.sample(ends, 2))
            holding = self._duration(traffic.holding) if holds else Decimal(0)
            requests.append(Request(time=self._time(now), pair=pair, holding=holding, size=self.pick(*traffic.sizes)))
        return requests

    def _outages(self, network, traffic):
        count = 0 if self.heuristic == 'repack' else self.pick(0, 1, 4, 15, 15, 40)
        if count and self.chance(0.03):
            # Every node is down from the start, so nothing is carried.
            return [Outage(start=Decimal(0), end=None, nodes=(node,)) for node in network.nodes]
        return [self._outage(network, traffic) for _ in range(count)]

    def _outage(self, network, traffic):
        # Some outages begin after the last arrival, while requests are still being held.
        latest_start = 1.2 * traffic.count * traffic.hours_between_arrivals
        start = self._time(self.random.uniform(0, latest_start))
        mean_duration = self.pick(1, 10, 40) * traffic.hours_between_arrivals
        end = None if self.chance(0.015) else start + self._duration(mean_duration)
        if self.chance(0.15):
            return Outage(start, end, nodes=(self.pick(*network.nodes),))
        link = self.pick(*network.links)
        return Outage(start, end, nodes=(link.source, link.target))
