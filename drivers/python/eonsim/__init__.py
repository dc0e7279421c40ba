"""A fast simulator of elastic optical networks.

`simulate` and `poisson` run grids of the two models, and `Run` and `PoissonRun` step through one run. Importing the
package registers the Gymnasium environments eonsim/RMSA-v0 and eonsim/Relocation-v0.
"""
import gymnasium

from . import _core
from ._core import Connection, Connections, Request, Routes, Situation
from ._gsnr import gsnr
from ._leaderboard import Leaderboard, leaderboard
from ._relocation import RelocationEnv
from ._results import Runs
from ._rmsa import RMSAEnv, RMSAVectorEnv
from ._runs import Network, PoissonRun, Run
from ._studies import poisson, simulate
from ._values import Channel, Departure, Notice

__all__ = ['Channel', 'Connection', 'Connections', 'Departure', 'Leaderboard', 'Network', 'Notice', 'PoissonRun',
           'RMSAEnv', 'RMSAVectorEnv', 'RelocationEnv', 'Request', 'Routes', 'Run', 'Runs', 'Situation', 'gsnr',
           'leaderboard', 'poisson', 'simulate']
__version__: str = _core.version()

# Without Gymnasium's checking wrappers, which would hide action_masks(). The environments check their own calls.
gymnasium.register('eonsim/RMSA-v0', 'eonsim:RMSAEnv', vector_entry_point='eonsim:RMSAVectorEnv',
                   order_enforce=False, disable_env_checker=True)
gymnasium.register('eonsim/Relocation-v0', 'eonsim:RelocationEnv', order_enforce=False, disable_env_checker=True)
