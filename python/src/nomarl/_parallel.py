"""The PettingZoo parallel environment, with one agent per vehicle."""

from typing import Any

import numpy as np
from gymnasium.spaces import Box, Discrete
from pettingzoo import ParallelEnv

from nomarl._env import METADATA, NomaEnv
from nomarl._lanes import Observations
from nomarl._scenario import ScenarioLike
from nomarl._vehicles import Vehicles

ByVehicle = dict[str, Any]


class NomaParallelEnv(ParallelEnv):
    """Every vehicle gets the slot's whole reward, and the central environment's `info` with its own `ack`."""

    def __init__(self, scenario: ScenarioLike, render_mode: str | None = None) -> None:
        self.metadata = {**METADATA, "name": "noma_v0"}
        self.central = NomaEnv(scenario, render_mode)
        self.render_mode, self.limits = render_mode, self.central.limits
        facts = self.central.scenario
        self._vehicles = Vehicles(facts)
        self.possible_agents = self._vehicles.names
        self.agents: list[str] = []
        self._columns = dict(zip(self.possible_agents, self._vehicles.columns, strict=True))
        self.observation_names = {name: [facts.names[at] for at in own] for name, own in self._columns.items()}
        self.action_tables = {name: self._vehicles.choices(user) for user, name in enumerate(self.possible_agents)}
        self.observation_spaces = {
            name: Box(facts.lowest[own], facts.highest[own]) for name, own in self._columns.items()
        }
        self.action_spaces = {name: Discrete(len(table)) for name, table in self.action_tables.items()}
        self.state_space = self.central.observation_space
        self._state = np.zeros(len(facts.names), np.float32)

    def observation_space(self, agent: str) -> Any:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> Any:
        return self.action_spaces[agent]

    def state(self) -> Observations:
        """The access point's observation, for a centralised critic."""
        return self._state.copy()

    def _observations(self) -> ByVehicle:
        return {name: self._state[own] for name, own in self._columns.items()}

    def reset(self, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[ByVehicle, ByVehicle]:
        self._state, _ = self.central.reset(seed=seed)
        self.agents = list(self.possible_agents)
        return self._observations(), {name: {} for name in self.agents}

    def step(self, actions: ByVehicle) -> tuple[ByVehicle, ByVehicle, ByVehicle, ByVehicle, ByVehicle]:
        names = self.possible_agents
        if missing := [name for name in names if name not in actions]:
            raise ValueError(f"{missing[0]} has no action; 0 is silence")
        joined = self._vehicles.join(self._state[None], [[actions[name] for name in names]])
        self._state, reward, ended, _, info = self.central.step(joined[0])
        self.agents = [] if ended else self.agents
        infos = {name: {**info, "ack": bool(info["acks"][user])} for user, name in enumerate(names)}
        return (
            self._observations(),
            dict.fromkeys(names, reward),
            dict.fromkeys(names, ended),
            dict.fromkeys(names, False),
            infos,
        )

    def render(self) -> Any:
        return self.central.render()
