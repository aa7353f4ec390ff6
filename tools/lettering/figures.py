"""Figures that fonts lack: the signs of hole callouts, and the parts of a drawing that are no character."""

import math
from dataclasses import replace
from random import Random

import numpy as np
from PIL import ImageDraw

from fonts import Glyph, Stroke, stroked


def path(*points: tuple[float, float]) -> Stroke:
    return np.array(points, dtype=np.float64)


def arc(radius: float, centre: tuple[float, float] = (0, 0), sweep: float = math.tau) -> Stroke:
    angles = np.linspace(0, sweep, 25)
    return np.stack([centre[0] + radius * np.cos(angles), centre[1] + radius * np.sin(angles)], axis=1)


def turned(strokes: list[Stroke], angle: float) -> list[Stroke]:
    cos, sin = math.cos(angle), math.sin(angle)
    return [stroke @ np.array([[cos, sin], [-sin, cos]]) for stroke in strokes]


def sign(letter: str, random: Random) -> Glyph:
    """One of the signs, in the range of proportions that drafting programs give it."""
    between = random.uniform
    height = between(0.8, 1.1)
    if letter == "Ø":
        radius, slope = between(0.33, 0.55), between(0.75, 1.35)
        x, y = radius * between(1.1, 1.6) * np.array([math.cos(slope), math.sin(slope)])
        strokes = [arc(radius, (0, 0.5)), path((-x, 0.5 - y), (x, 0.5 + y))]
    elif letter == "↧":
        bar, wing, rise = between(0.22, 0.55), between(0.15, 0.4), between(0.25, 0.55)
        head = path((-wing, rise), (0, 0), (wing, rise))
        strokes = [path((-bar, height), (bar, height)), path((0, height), (0, 0)), head]
        if random.random() < 0.2:
            strokes.append(head[::2])
    elif letter == "⌴":
        height = between(0.5, 1.05)
        width = height * between(1.0, 2.3)
        strokes = [path((0, height), (0, 0), (width, 0), (width, height))]
    elif letter == "⌵":
        height = between(0.55, 1.05)
        half = height * between(0.75, 1.15)
        strokes = [path((-half, height), (0, 0), (half, height))]
    else:
        side = between(0.65, 1.05)
        strokes = [path((0, 0), (side, 0), (side, side), (0, side), (0, 0))]
    return stroked(strokes, random.randint(2, 7))


def crossed(seven: Glyph, random: Random) -> Glyph:
    """A seven with a bar through its stem, as ISO 3098 allows and few fonts have."""
    ink = seven.ink.copy()
    level = round(ink.height * random.uniform(0.42, 0.58))
    stem = np.flatnonzero(np.asarray(ink)[level])
    reach = ink.width * random.uniform(0.22, 0.42)
    bar = [(float(stem.mean()) - reach, level), (float(stem.mean()) + reach, level)]
    ImageDraw.Draw(ink).line(bar, 255, max(len(stem) - 2, 2))
    return replace(seven, ink=ink)


def clutter(random: Random) -> Glyph:
    """An arrowhead, a marked or counterbored hole, a polygon, hatching or a scribble."""
    between = random.uniform
    kind, filled = random.randrange(9), False
    if kind == 8:
        half = between(0.12, 0.4)
        strokes, filled = [path((1, half), (0, 0), (1, -half), (between(0.65, 0.95), 0), (1, half))], True
    elif kind < 2:
        half = between(0.1, 0.6)
        strokes, filled = [path((1, half), (0, 0), (1, -half), (1, half))], kind == 0
    elif kind == 2:
        half = between(0.1, 0.4)
        strokes = [path((1, half), (0, 0), (1, -half)), path((0, 0), (between(0.9, 2), 0))]
    elif kind == 3:
        reach = between(0.5, 0.8)
        cross = [path((-reach, 0), (reach, 0)), path((0, -reach), (0, reach))]
        strokes = [arc(0.5), *random.choice([cross, [arc(between(0.15, 0.38))]])]
    elif kind == 4:
        corners = arc(0.6)[:: random.choice([4, 8])]
        strokes = [corners, arc(0.25)][: random.randint(1, 2)]
    elif kind == 5:
        strokes = [path((0, k * 0.25), (between(0.5, 1.2), k * 0.25)) for k in range(random.randint(3, 5))]
    else:
        strokes = [np.array([[random.random(), random.random()] for _ in range(random.randint(5, 8))])]
        filled = kind == 6
    angle = random.randrange(4) * math.pi / 2 if random.random() < 0.5 else between(0, math.tau)
    return stroked(turned(strokes, angle), 1 if filled else random.randint(3, 7), filled=filled)
