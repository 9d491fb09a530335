"""The rules by which noma's own learners move their multipliers."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nomarl._java import java_class
from nomarl._scenario import Scenario, ScenarioLike
from nomarl._wrappers import checked_multipliers


class MultiplierUpdater:
    """Holds one multiplier per reliable user, and moves it towards an outage of `aim` times that user's limit.

    The rule is "dual-ascent" (in relative terms, from a first `step` that then adapts), "fixed-step" (the textbook
    rule, with that `step`) or "pid" (with these `gains`).
    """

    def __init__(
        self,
        scenario: ScenarioLike,
        rule: str = "dual-ascent",
        multipliers: ArrayLike = 0.0,
        step: float = 0.2,
        gains: tuple[float, float, float] = (0.1, 0.3, 0.05),
        aim: float = 0.9,
    ) -> None:
        self._scenario = Scenario(scenario)
        java = java_class("agents.MultiplierUpdater")
        rules = {
            "dual-ascent": lambda: java.dualAscent(float(step)),
            "fixed-step": lambda: java.fixedStep(float(step)),
            "pid": lambda: java.pid(*map(float, gains)),
        }
        if rule not in rules:
            raise ValueError(f"unknown rule {rule!r}; (known: {', '.join(rules)})")
        if not (step > 0 and aim > 0):
            raise ValueError("step and aim must be above 0")
        self.multipliers = checked_multipliers(multipliers, self._scenario)
        self._targets = aim * self._scenario.max_outages
        self._updaters = [rules[rule]() for _ in self._targets]

    def update(self, outages: ArrayLike) -> NDArray[np.float64]:
        """The next multipliers, given each reliable user's measured outage under the present ones."""
        measured = np.array(outages, dtype=np.float64).reshape(-1)
        if len(measured) != len(self._targets) or not np.all((measured >= 0) & (measured <= 1)):
            raise ValueError(f"outages must be {len(self._targets)} probabilities, one per reliable user")
        unit = float(self._scenario.reward_unit)
        rows = zip(self._updaters, self.multipliers.tolist(), measured.tolist(), self._targets.tolist(), strict=True)
        self.multipliers = np.array([updater.update(*numbers, unit) for updater, *numbers in rows])
        return self.multipliers.copy()
