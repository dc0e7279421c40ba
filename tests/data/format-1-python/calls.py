"""The calls with which version 1.1 of the Python package made the folders beside this file: CALLS[name](out=name)."""
from functools import partial

import numpy as np

import eonsim


def shortest(request):
    return request.first_fit(0, request.needs(0))


UNEVEN = np.arange(14 * 14).reshape(14, 14) % 11 * (1 - np.eye(14))
GAPPY = {'from': ['A', 'B'], 'to': ['B', 'C'], 'km': [100, 200], 'comment': [1.0, np.nan]}
poisson = partial(eonsim.poisson, preset='deeprmsa', requests=400, warm_up=3000, replications=2)

CALLS = {
    'demands': partial(poisson, demands=UNEVEN),
    'traffic': partial(eonsim.simulate, network='nsfnet', dcs=2, paths=2, slices=30, replications=2,
                       traffic=np.stack([20 * UNEVEN, 30 * UNEVEN.T])),
    'heuristic': partial(poisson, heuristic=shortest),
    'table': partial(poisson, network=GAPPY),
}
