"""The command line's event files, read by TensorBoard itself."""

import csv
import subprocess
import sys
from pathlib import Path

import pytest
from tensorboard.backend.event_processing.event_accumulator import EventAccumulator

NOMA = Path(__file__).parents[2] / "experiments/target/unpacked/noma/bin/noma"


def test_tensorboard_reads_every_round_of_a_run(tmp_path):
    launcher = NOMA.with_suffix(".bat") if sys.platform == "win32" else NOMA
    command = [launcher, "train", "paper", "--agent", "q-learning", "--steps", "2e5", "--tensorboard"]
    subprocess.run([*command, "--out", tmp_path], check=True, capture_output=True)

    events = EventAccumulator(str(tmp_path / "tensorboard")).Reload()
    with (tmp_path / "curve.csv").open() as file:
        rounds = list(csv.DictReader(file))

    assert len(rounds) > 100
    assert {"loss", "true/throughput", "true/outage_1"} <= set(events.Tags()["scalars"])
    for tag, column in [("estimate/throughput", "throughput"), ("lambda_1", "lambda_1")]:
        assert [point.step for point in events.Scalars(tag)] == [int(row["steps"]) for row in rounds]
        assert [point.value for point in events.Scalars(tag)] == pytest.approx([float(row[column]) for row in rounds])
