"""All that one run is given: its settings, network, formats, requests and outages.

Times are decimal, so a request that arrives at 0.1 and holds for 0.2 leaves at exactly 0.3.
"""
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from .network import Network, Path


@dataclass(frozen=True)
class Settings:
    """Each field is the value of the flag of the same name."""

    heuristic: str
    physics: str
    protection: str
    resume: bool
    order: str
    paths: int
    no_regenerators: bool
    slices: int
    link_slices: bool
    bidirectional: bool
    bands: str
    cores: int
    guard: int
    launch_power: float
    margin: float
    coupling: float
    warm_up: int

    @property
    def band_count(self):
        return len(self.bands.split('+'))

    @property
    def has_backups(self):
        return self.protection in ('dedicated', 'shared')

    @property
    def is_audited(self):
        """The reference cannot predict these heuristics. It reads their choices from the trace, and checks them."""
        return self.heuristic in ('random-fit', 'adaptive')


@dataclass(frozen=True)
class Format:
    """A transmission format. The rate and the slices are those of one transponder."""

    gbps: float
    slices: int
    reach_km: int
    threshold_db: float

    @property
    def gbps_per_slice(self):
        return Fraction(self.gbps) / self.slices


# This is the reference's own copy of the table in the manual.
BUILT_IN_FORMATS = [
    Format(gbps=50, slices=3, reach_km=6300, threshold_db=3.71),
    Format(gbps=100, slices=3, reach_km=3500, threshold_db=6.72),
    Format(gbps=150, slices=3, reach_km=1200, threshold_db=10.84),
    Format(gbps=200, slices=3, reach_km=600, threshold_db=13.24),
]


@dataclass(frozen=True)
class Request:
    time: Decimal
    pair: tuple[int, int]
    holding: Decimal
    size: int  # The case says whether this is in Gb/s or in slices.

    @property
    def departure(self):
        return self.time + self.holding


@dataclass(frozen=True)
class Traffic:
    """What requests are drawn from."""

    count: int  # This includes the warm-up.
    erlang: float
    holding: float  # This is the mean, in hours.
    sizes: list[int]

    @property
    def hours_between_arrivals(self):
        return self.holding / self.erlang


@dataclass(frozen=True)
class Reservation:
    """Slices of an arc that are taken from the start, in every band and core."""

    arc: int
    first: int
    count: int


@dataclass(frozen=True)
class Outage:
    """The failure of one node, or of the link between two. It lasts for ever if it has no end."""

    start: Decimal
    end: Decimal | None
    nodes: tuple[int, ...]

    def lasts_at(self, time):
        return self.start <= time and (self.end is None or time < self.end)

    def cuts(self, link):
        return set(self.nodes) <= {link.source, link.target}


@dataclass(frozen=True)
class Case:
    settings: Settings
    network: Network
    modulations: list[Format]  # This is empty unless the case has a file of formats.
    routes: dict[tuple[int, int], list[Path]]  # This is empty unless the case has a file of routes.
    reservations: list[Reservation]
    size_unit: str  # This is 'gbps' or 'slices'.
    traffic: Traffic
    requests: list[Request]  # If this is empty, eonsim draws the requests, and the reference reads them from its trace.
    outages: list[Outage]

    @property
    def formats(self):
        return self.modulations or BUILT_IN_FORMATS
