"""Reward shaping that leads an agent towards delivering whole messages."""

from typing import Any

import numpy as np
from gymnasium.vector import VectorEnv, VectorWrapper

from nomarl._wrappers import of_step, scenario_of


class VectorDeliveryBonus(VectorWrapper):
    """Adds `bonus` to the reward for each packet delivered to a reliable user. `bonus` may change at any time.

    Random play almost never delivers a whole message, so the outage alone is too sparse a signal.
    """

    def __init__(self, env: VectorEnv[Any, Any, Any], bonus: float) -> None:
        super().__init__(env)
        self.bonus = bonus
        self._nothing = np.zeros((env.num_envs, len(scenario_of(env).max_outages)))

    def step(self, actions: Any) -> tuple[Any, Any, Any, Any, dict[str, Any]]:
        observations, rewards, ended, truncated, info = self.env.step(actions)
        delivered = of_step(info, "delivered", self._nothing).sum(axis=1)
        return observations, rewards + self.bonus * delivered, ended, truncated, info
