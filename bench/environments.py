"""Steps a second of the Gymnasium environments, with observations and masks, on the DeepRMSA benchmark.

The agent takes the first allowed action. Its own time is left out.
"""
import resource
import statistics
import time

import eonsim

SETTINGS = {'preset': 'deeprmsa', 'erlang': 250}


def lone_step(steps: int = 100_000) -> float:
    env = eonsim.RMSAEnv(**SETTINGS)
    env.reset(seed=1)
    actions = [(action := env.suggest(), env.step(action))[0] for _ in range(steps)]
    env.reset(seed=1)
    started = time.perf_counter()
    for action in actions:
        env.action_masks()
        env.step(action)
    return (time.perf_counter() - started) / steps


def vector_step(threads: int, count: int = 1024, steps: int = 2000) -> float:
    envs = eonsim.RMSAVectorEnv(count, threads=threads, **SETTINGS)
    envs.reset(seed=1)
    actions = [(action := envs.suggest(), envs.step(action))[0].astype('u1') for _ in range(steps)]
    envs.reset(seed=1)
    started = time.perf_counter()
    for action in actions:
        envs.action_masks()
        envs.step(action)
    return (time.perf_counter() - started) / steps / count


def main() -> None:
    rounds = [(lone_step(), vector_step(1), vector_step(2)) for _ in range(5)]
    for name, times in zip(['one environment', '1024, one thread', '1024, two threads'], zip(*rounds)):
        print(f'{name:18} {statistics.median(times) * 1e9:6.0f} ns  {1 / statistics.median(times):12,.0f} a second')
    print(f'peak memory {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB')


if __name__ == '__main__':
    main()
