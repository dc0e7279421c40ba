"""Signal quality."""
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._settings import FLOWS, Setup


def gsnr(channels: Any = None, spans: Iterable[float] | None = None, *, between: tuple[Any, Any] | None = None,
         **settings: Any) -> dict[str, NDArray[np.float64]]:
    """Each channel's signal-to-noise ratios in dB, as `eonsim gsnr` gives them.

    channels: a file or a table with freq_thz, baud_gbd and power_dbm; without it, the band is full.
    spans: the kilometres between amplifiers.
    between: in place of those, two nodes of the `network`, for their shortest path.
    The settings are those of `simulate` for the network, the fibre and the amplifiers.
    """
    setup = Setup(FLOWS, settings)
    options = {} if between is None else dict(zip(('from', 'to'), map(str, between), strict=True))
    if spans is not None:
        options['spans'] = ','.join(map(str, spans))
    with setup.flags() as flags:
        if channels is not None:
            options['channels'] = setup.file('channels', channels)
        rows = _core.gsnr(setup.context, flags, options)
    return dict(zip(('freq_thz', 'osnr_ase_db', 'snr_nli_db', 'gsnr_db'), np.array(rows).T))
