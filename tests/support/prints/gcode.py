"""How long a Prusa MK3S takes over some G-code, worked out from its moves.

Each move speeds up, cruises and slows down. A pass each way along the moves limits the speed at every corner to what
the printer can reach and stop from. The limits are those of PrusaSlicer's profile for that printer.
"""

import numpy as np

TOP_SPEEDS = np.array([200, 200, 12, 120])  # mm/s, along x, y and z, and of the filament
JERKS = np.array([8, 8, 0.4, 4.5])  # mm/s; the most by which each of those may change at once
ACCELERATION = 1000  # mm/s²
REACH = 300  # mm; no axis is longer
SLOWEST_FEED = 1  # mm/min
CHANGE_SECONDS = 27  # to unload one filament and load the next


def _moves(lines):
    """A row for each move: how far x, y, z and the filament go, and the speed. Impossible numbers are passed over."""
    at = {"X": 0.0, "Y": 0.0, "Z": 0.0}
    feed = 1000.0
    rows = []
    for line in lines:
        if not line.startswith("G1 "):
            continue
        words = {word[0]: float(word[1:]) for word in line.partition(";")[0].split()[1:]}
        if words.get("F", 0) >= SLOWEST_FEED:
            feed = words["F"]
        to = at | {axis: words[axis] for axis in at if abs(words.get(axis, np.inf)) < REACH}
        step = [to[axis] - at[axis] for axis in at] + [words.get("E", 0)]
        at = to
        if any(step):
            rows.append([*step, feed / 60])
    return np.array(rows)


def hours_of(gcode):
    lines = gcode.splitlines()
    moves = _moves(lines)
    steps = moves[:, :4]
    lengths = np.linalg.norm(steps[:, :3], axis=1)
    lengths = np.where(lengths > 0, lengths, abs(steps[:, 3]))
    directions = steps / lengths[:, None]
    speeds = np.minimum(moves[:, 4], 1 / (abs(directions) / TOP_SPEEDS).max(axis=1))

    sharpness = (abs(np.diff(directions, axis=0)) / JERKS).max(axis=1)
    at_corners = np.minimum.reduce([speeds[:-1], speeds[1:], 1 / sharpness.clip(min=1e-9)])
    squares = [0.0, *(at_corners**2).tolist(), 0.0]
    gains = (2 * ACCELERATION * lengths).tolist()  # in the square of the speed
    for move, gain in enumerate(gains):
        squares[move + 1] = min(squares[move + 1], squares[move] + gain)
    for move, gain in reversed(list(enumerate(gains))):
        squares[move] = min(squares[move], squares[move + 1] + gain)

    start, end = np.sqrt(squares[:-1]), np.sqrt(squares[1:])
    peak = np.minimum(speeds, np.sqrt(ACCELERATION * lengths + (start**2 + end**2) / 2))
    ramps = (2 * peak**2 - start**2 - end**2) / (2 * ACCELERATION)
    seconds = (2 * peak - start - end) / ACCELERATION + (lengths - ramps) / peak
    changes = sum(line[:1] == "T" and line[1:].isdigit() for line in lines)
    return (seconds.sum() + changes * CHANGE_SECONDS) / 3600
