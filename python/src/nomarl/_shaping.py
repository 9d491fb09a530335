"""Reward shaping that leads an agent towards delivering whole payloads."""

from typing import Any

import numpy as np
from gymnasium.vector import VectorEnv, VectorWrapper

from nomarl._wrappers import scenario_of


class VectorDeliveryBonus(VectorWrapper):
    """Adds `bonus` to the reward for each packet delivered to a reliable user. `bonus` may change at any time.

    Random play almost never delivers a whole payload, so the outage alone is too sparse a signal. This wrapper
    reads unscaled observations, so apply it before `VectorScaledObservation`.
    """

    def __init__(self, env: VectorEnv[Any, Any, Any], bonus: float) -> None:
        super().__init__(env)
        if env.single_observation_space != env.unwrapped.single_observation_space:
            raise ValueError("VectorDeliveryBonus reads raw observations; put it under the wrapper that changes them")
        self.bonus = bonus
        self._columns = slice(1, 1 + len(scenario_of(env).max_outages))
        self._left = np.zeros(env.num_envs)

    def reset(self, *, seed: Any = None, options: dict[str, Any] | None = None) -> tuple[Any, dict[str, Any]]:
        observations, info = self.env.reset(seed=seed, options=options)
        self._left = observations[:, self._columns].sum(axis=1)
        return observations, info

    def step(self, actions: Any) -> tuple[Any, Any, Any, Any, dict[str, Any]]:
        observations, rewards, ended, truncated, info = self.env.step(actions)
        left = observations[:, self._columns].sum(axis=1)
        delivered, self._left = np.maximum(0, self._left - left), left
        return observations, rewards + self.bonus * delivered, ended, truncated, info
