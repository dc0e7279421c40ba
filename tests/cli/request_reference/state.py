"""What changes during a run: the connections, and the links that are cut."""
from dataclasses import dataclass, field
from decimal import Decimal

from .case import Request
from .spectrum import Capacity, Channel, Occupancy


@dataclass(frozen=True)
class Placement:
    """What an admitted request holds."""

    channel: Channel
    backup: Channel | None = None
    regenerators: int = 0
    gsnr_db: float | None = None  # This is the GSNR at admission, unless the formats go by their reach.
    threshold_db: float | None = None  # Under live physics, no later light-path may push the GSNR below this.
    backup_threshold_db: float | None = None


@dataclass(eq=False)
class Connection:
    """A request that was carried. It has no placement while it waits to be restored, or after it is dropped."""

    request: Request
    placement: Placement | None
    is_on_backup: bool = False
    is_down: bool = False
    is_dropped: bool = False
    time_down: Decimal = Decimal(0)


@dataclass
class State:
    capacity: Capacity
    connections: list[Connection] = field(default_factory=list)  # The oldest is first.
    cut_links: frozenset[int] = frozenset()

    def placements(self):
        return [connection.placement for connection in self.connections if connection.placement]

    def is_cut(self, channel):
        return channel.path.crosses(self.cut_links)

    def occupancy(self):
        placements = self.placements()
        channels = [placement.channel for placement in placements]
        channels += [placement.backup for placement in placements if placement.backup]
        return Occupancy(self.capacity, self.cut_links, channels)

    def occupancy_for_shared_backup(self, working_path):
        """Leaves out the backups whose slices the backup of this working path may share."""
        placements = self.placements()
        channels = [placement.channel for placement in placements]
        channels += [placement.backup for placement in placements
                     if not placement.channel.path.is_disjoint_from(working_path)]
        return Occupancy(self.capacity, self.cut_links, channels)
