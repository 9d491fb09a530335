"""One agent per vehicle: what each vehicle sees and may choose, and a policy made of their choices."""

import re
from collections.abc import Callable
from typing import Any

import jpype
import numpy as np
from numpy.typing import ArrayLike, NDArray

from nomarl._java import java_class, python_errors
from nomarl._lanes import Observations
from nomarl._scenario import Scenario


class Vehicles:
    """Splits observations among the vehicles, and joins their choices into the access point's action."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        with python_errors():
            self._java = java_class("experiments.internal.bridge.Vehicles")(scenario.session.scenario())
        self.names = [f"vehicle_{user + 1}" for user in range(scenario.users)]
        # A column's first number is its user's, and the slots left have none.
        owners = [int(found[0]) if (found := re.search(r"\d+", name)) else None for name in scenario.names]
        self.columns = [
            [column for column, owner in enumerate(owners) if owner in (None, user + 1)]
            for user in range(scenario.users)
        ]

    def choices(self, user: int) -> list[dict[str, Any] | None]:
        """What each of a vehicle's actions sends, with None for silence."""
        return [
            None,
            *(
                {"subchannel": subchannel + 1, "power": float(power), "rate": int(rate)}
                for subchannel in range(self._scenario.subchannels)
                for power in self._java.levels()
                for rate in self._java.rates(user)
            ),
        ]

    def join(self, observations: Observations, chosen: ArrayLike) -> NDArray[np.int64]:
        """Maps the choices, as `[row, vehicle]`, to a transmission for each row and subchannel."""
        choices = np.asarray(chosen)
        if choices.shape != (len(observations), len(self.names)) or choices.dtype.kind not in "iu":
            raise ValueError("each vehicle must give one whole number for each observation")
        rows = jpype.JArray(jpype.JFloat)(np.array(observations).reshape(-1))
        with python_errors():
            joined = self._java.join(rows, jpype.JArray(jpype.JLong)(choices.astype(np.int64).reshape(-1)))
        return np.array(joined, np.int64).reshape(len(observations), self._scenario.subchannels)


class PerVehicle:
    """A policy of vehicles that decide apart. `choose(vehicle, observations)` gives one vehicle's action for each row.

    Vehicles are named, and their observations and actions laid out, as in `parallel_env`.
    """

    def __init__(self, choose: Callable[[str, Observations], ArrayLike]) -> None:
        self.choose = choose

    def central(self, scenario: Scenario) -> Callable[[Observations], ArrayLike]:
        """The same policy, as a function of the access point's observations."""
        vehicles = Vehicles(scenario)

        def act(rows: Observations) -> ArrayLike:
            own = zip(vehicles.names, vehicles.columns, strict=True)
            return vehicles.join(rows, np.column_stack([self.choose(name, rows[:, shown]) for name, shown in own]))

        return act
