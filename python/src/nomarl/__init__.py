"""Gymnasium environments, the optimum and exact scores for NOMA vehicle-to-infrastructure links."""

import gymnasium

from nomarl._env import NomaEnv, NomaVectorEnv
from nomarl._logs import collect, load_log
from nomarl._multipliers import MultiplierUpdater
from nomarl._policies import Confirmation, confirm, evaluate, load_policy, solve
from nomarl._scenario import action_table
from nomarl._shaping import VectorDeliveryBonus
from nomarl._wrappers import LagrangianReward, ScaledObservation, VectorLagrangianReward, VectorScaledObservation

__all__ = [
    "Confirmation",
    "LagrangianReward",
    "MultiplierUpdater",
    "NomaEnv",
    "NomaVectorEnv",
    "ScaledObservation",
    "VectorDeliveryBonus",
    "VectorLagrangianReward",
    "VectorScaledObservation",
    "action_table",
    "collect",
    "confirm",
    "evaluate",
    "load_log",
    "load_policy",
    "solve",
]


gymnasium.register("nomarl/Noma-v0", entry_point="nomarl:NomaEnv", vector_entry_point="nomarl:NomaVectorEnv")
