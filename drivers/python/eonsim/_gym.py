"""What the environments share."""
from typing import Any

import numpy as np


def action_of(action: Any) -> int:
    if isinstance(action, np.ndarray) and action.ndim == 0:
        action = action[()]
    if isinstance(action, bool) or not isinstance(action, (int, np.integer)):
        raise TypeError(f'an action is one integer, not {action!r}')
    if abs(int(action)) >= 2**63:
        raise ValueError(f'action {action} is out of range')
    return int(action)


def drawn_seed(generator: np.random.Generator) -> int:
    return int(generator.integers(2**52))


def untimed(metrics: dict[str, float]) -> dict[str, Any]:
    """An episode's info, which a seed must repeat."""
    return {name: value for name, value in metrics.items() if name != 'seconds'}


def refuse_rendering(render_mode: str | None) -> None:
    if render_mode is not None:
        raise TypeError(f'render_mode {render_mode!r}: nothing is rendered; spectrum() gives an array to draw')
