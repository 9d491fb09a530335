"""The workbench for constrained reinforcement learning on NOMA vehicle-to-infrastructure links."""

from typing import Any

import gymnasium

from nomarl._env import NomaEnv, NomaVectorEnv
from nomarl._logs import collect, load_log
from nomarl._multipliers import MultiplierUpdater
from nomarl._policies import Confirmation, Stochastic, confirm, evaluate, load_policy, solve
from nomarl._scenario import ScenarioLike, action_table
from nomarl._shaping import VectorDeliveryBonus
from nomarl._vehicles import PerVehicle
from nomarl._workbench import Report, compare, scenario, sweep, train
from nomarl._wrappers import LagrangianReward, ScaledObservation, VectorLagrangianReward, VectorScaledObservation

__all__ = [
    "Confirmation",
    "LagrangianReward",
    "MultiplierUpdater",
    "NomaEnv",
    "NomaVectorEnv",
    "PerVehicle",
    "Report",
    "ScaledObservation",
    "Stochastic",
    "VectorDeliveryBonus",
    "VectorLagrangianReward",
    "VectorScaledObservation",
    "action_table",
    "collect",
    "compare",
    "confirm",
    "evaluate",
    "load_log",
    "load_policy",
    "parallel_env",
    "scenario",
    "solve",
    "sweep",
    "train",
]


def parallel_env(scenario: ScenarioLike, render_mode: str | None = None) -> Any:
    """A PettingZoo parallel environment with one agent per vehicle. It needs the extra `pettingzoo`."""
    from nomarl._parallel import NomaParallelEnv

    return NomaParallelEnv(scenario, render_mode)


gymnasium.register("nomarl/Noma-v0", entry_point="nomarl:NomaEnv", vector_entry_point="nomarl:NomaVectorEnv")
