"""A vector environment in the form that Stable-Baselines3 wants, which is far faster than one worker per episode."""

from typing import Any

import numpy as np
from gymnasium.vector import VectorEnv
from numpy.typing import NDArray
from stable_baselines3.common.vec_env import VecEnv


class NomaVecEnv(VecEnv):
    """Wraps `gymnasium.make_vec("nomarl/Noma-v0", ...)`, with any of nomarl's vector wrappers around it."""

    def __init__(self, envs: VectorEnv[Any, Any, Any]) -> None:
        self.envs = envs
        self._actions: NDArray[Any] = np.zeros(envs.num_envs, np.int64)
        self._costs: list[NDArray[np.float64]] = []
        super().__init__(envs.num_envs, envs.single_observation_space, envs.single_action_space)

    def take_outages(self) -> NDArray[np.float64]:
        """Each reliable user's share of outages in the episodes that have ended since the last call."""
        if not self._costs:
            raise ValueError("no episode has ended since the last call")
        outages: NDArray[np.float64] = np.mean(self._costs, axis=0)
        self._costs.clear()
        return outages

    def reset(self) -> Any:
        observations, _ = self.envs.reset(seed=self._seeds[0])
        self._reset_seeds()
        return observations

    def step_async(self, actions: NDArray[Any]) -> None:
        self._actions = actions

    def step_wait(self) -> tuple[Any, NDArray[np.float32], NDArray[np.bool_], list[dict[str, Any]]]:
        observations, rewards, ended, _, info = self.envs.step(self._actions)
        infos: list[dict[str, Any]] = [{} for _ in range(self.num_envs)]
        if ended[0]:
            self._costs.append(info["costs"].mean(axis=0))
            rows = zip(observations, info["costs"], info["cost"], strict=True)
            infos = [{"terminal_observation": last, "costs": costs, "cost": cost} for last, costs, cost in rows]
            observations, _ = self.envs.reset()
        return observations, rewards.astype(np.float32), ended, infos

    def close(self) -> None:
        self.envs.close()

    def get_attr(self, attr_name: str, indices: Any = None) -> list[Any]:
        return [getattr(self.envs, attr_name) for _ in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: Any = None) -> None:
        setattr(self.envs, attr_name, value)

    def env_method(self, method_name: str, *args: Any, indices: Any = None, **kwargs: Any) -> list[Any]:
        result = getattr(self.envs, method_name)(*args, **kwargs)
        return [result for _ in self._get_indices(indices)]

    def env_is_wrapped(self, wrapper_class: Any, indices: Any = None) -> list[bool]:
        return [False for _ in self._get_indices(indices)]
