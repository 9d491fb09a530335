"""An episode as a frame of pixels: the schedule so far above, and each user's backlog or age below."""

import colorsys

import numpy as np
from numpy.typing import NDArray

from nomarl._scenario import Scenario

Frame = NDArray[np.uint8]

WIDTH, MARGIN, ROW, MOST_SLOTS, BARS = 640, 16, 24, 24, 96
PAPER, UNPLAYED, PLAYED, INK = 255, 244, 222, 30
# A bitmap of three columns by five rows for each digit. Each octal digit is one row.
DIGITS = (0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71111, 0o75757, 0o75717)


def _colour(user: int) -> Frame:
    golden_turn = 0.618
    return np.array([255 * part for part in colorsys.hls_to_rgb((0.58 + golden_turn * user) % 1, 0.7, 0.65)], np.uint8)


def _write(frame: Frame, number: int, middle: int, top: int, scale: int) -> None:
    text = str(number)
    for place, digit in enumerate(text):
        dots = (DIGITS[int(digit)] >> np.arange(14, -1, -1) & 1).reshape(5, 3).repeat(scale, 0).repeat(scale, 1)
        left = middle + scale * (4 * place - 2 * len(text))
        frame[top : top + 5 * scale, left : left + 3 * scale][dots == 1] = INK


def picture(scenario: Scenario, signals: NDArray[np.int32], observation: NDArray[np.float32]) -> Frame:
    """A signal is a box with its user's number, filled if it was acknowledged. Long episodes scroll."""
    band = ROW * scenario.superposed_users + 8
    floor = 2 * MARGIN + band * scenario.subchannels + BARS
    frame = np.full((floor + 2 * MARGIN, WIDTH, 3), PAPER, np.uint8)
    shown = min(scenario.slots, MOST_SLOTS)
    played = scenario.slots - int(observation[0])
    first, step = max(0, played - shown), (WIDTH - 2 * MARGIN) // shown
    for column, subchannel in np.ndindex(shown, scenario.subchannels):
        left, top = MARGIN + column * step, MARGIN + subchannel * band
        frame[top : top + band - 8, left : left + step - 2] = PLAYED if first + column < played else UNPLAYED
    for slot, subchannel, place, user, acknowledged in signals[signals[:, 0] >= first].tolist():
        left, top = MARGIN + (slot - first) * step, MARGIN + subchannel * band + place * ROW
        frame[top : top + ROW, left : left + step - 2] = _colour(user)
        if not acknowledged:
            frame[top + 3 : top + ROW - 3, left + 3 : left + step - 5] = PAPER
        _write(frame, user + 1, left + step // 2, top + 7, 2)
    users, reliable = scenario.users_with_state, len(scenario.max_outages)
    step = min(64, (WIDTH - 2 * MARGIN) // max(1, len(users)))
    most_packets = max([1.0, *scenario.highest[1 : 1 + reliable].tolist()])
    for column, user in enumerate(users):
        unit = BARS / (most_packets if column < reliable else scenario.slots)
        left = MARGIN + column * step
        for value, colour in ((scenario.highest[1 + column], UNPLAYED), (observation[1 + column], _colour(user))):
            frame[floor - int(np.ceil(unit * value)) : floor, left : left + step - 2] = colour
        _write(frame, user + 1, left + step // 2, floor + 4, 2 if step >= 18 else 1)
    return frame
