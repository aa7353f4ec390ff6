"""Seeded samples: glyphs that are stretched, slanted, tilted and coarsened, then fitted to the network's bitmap."""

import math
from random import Random

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from alphabet import ALPHABET, CYRILLIC, DIGITS, LATIN, SIGNS, VARIANTS, weight
from figures import clutter, crossed, sign
from fonts import CAPITAL, IDEOGRAPH_FONT, Font, Glyph, OutlineFont, all_fonts

Floats = NDArray[np.float32]

# As in src/sheet/lettering/glyph/bitmap.rs and features.rs.
SIDE, INNER, CELLS = 32, 28, 7
REJECT_SHARE = 0.2
CROSSED_SHARE = 0.2
# Characters that stay characters when they are turned by any angle, or by half a turn.
ROUND = "oO0Ilixc"
REVERSIBLE = "689NZSHXszpdbqnuMW"


class Sampler:
    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        self.fonts = all_fonts()
        self.ideographs = OutlineFont(IDEOGRAPH_FONT)

    def glyph(self, letter: str) -> Glyph:
        random = self.random
        if letter in SIGNS and (letter != "Ø" or random.random() < 0.4):
            return sign(letter, random)
        while True:
            font = random.choice(self.fonts)
            # Cursive Cyrillic has other forms, most of them Latin.
            if font.is_italic and letter in CYRILLIC:
                continue
            glyph = font.glyph(random.choice(VARIANTS.get(letter, letter)), random.random())
            if glyph:
                return crossed(glyph, random) if letter == "7" and random.random() < CROSSED_SHARE else glyph

    def pair(self, font: Font) -> Image.Image | None:
        """Two glyphs that touch or are kerned, which must never pass for one."""
        random = self.random
        first = font.glyph(random.choice(DIGITS * 3 + LATIN + "TPFVY7/fr" * 3), 0.5)
        second = font.glyph(random.choice(DIGITS * 3 + LATIN + ".,-/" * 6), 0.5)
        if not first or not second:
            return None
        step = max(first.ink.width + round(CAPITAL * random.uniform(-0.15, 0.08)), first.ink.width // 2)
        page = Image.new("L", (first.ink.width + step + second.ink.width, 3 * CAPITAL))
        for glyph, x in ((first, 0), (second, step)):
            page.paste(255, (x, round((2 - glyph.top) * CAPITAL)), glyph.ink)
        return page

    def reject(self) -> Image.Image:
        random = self.random
        kind = random.random()
        if kind < 0.25:
            return clutter(random).ink
        if kind < 0.33:
            ideograph = self.ideographs.glyph(chr(0x4E00 + 13 * random.randrange(1, 1500)), 0)
            return ideograph.ink if ideograph else self.reject()
        if kind < 0.58:
            return self.pair(random.choice(self.fonts)) or self.reject()
        letter = random.choice([letter for letter in DIGITS * 4 + LATIN if letter not in ROUND])
        angle = random.choice([90, 270, 180, random.uniform(30, 150), -random.uniform(30, 150)])
        if angle == 180 and letter in REVERSIBLE:
            return self.reject()
        return self.glyph(letter).ink.rotate(angle, Image.Resampling.BILINEAR, expand=True)

    def distorted(self, ink: Image.Image) -> Image.Image:
        random = self.random
        slant = random.uniform(0.1, 0.3) if random.random() < 0.2 else random.gauss(0, 0.025)
        tilt = random.gauss(0, 0.025)
        margin = 8 + ink.height // 4
        width, height = ink.width + 2 * margin, ink.height + 16
        # Each corner moves on its own as well, which changes a glyph's proportions as another font might.
        corners = []
        for x, y in ((-1, -1), (-1, 1), (1, 1), (1, -1)):
            across, down = x * width / 2, y * height / 2
            corners.append(ink.width / 2 + across * random.gauss(1, 0.05) + slant * down)
            corners.append(ink.height / 2 + down * random.gauss(1, 0.04) + tilt * across)
        ink = ink.transform((width, height), Image.Transform.QUAD, corners, Image.Resampling.BILINEAR)
        if random.random() < 0.08:
            shrink = random.uniform(2, 3.5)
            coarse = ink.resize((math.ceil(width / shrink), math.ceil(height / shrink)), Image.Resampling.BOX)
            ink = coarse.resize(ink.size, Image.Resampling.BILINEAR)
        return ink.crop(ink.point(FIRM).getbbox())

    def batch(self, count: int) -> tuple[Floats, NDArray[np.int64]]:
        """The features of so many samples, and their classes."""
        weights = [weight(letter) for letter in ALPHABET[1:]]
        weights.insert(0, sum(weights) * REJECT_SHARE / (1 - REJECT_SHARE))
        labels = self.random.choices(range(len(ALPHABET)), weights, k=count)
        bitmaps, aspects = np.zeros((count, SIDE, SIDE), np.float32), np.zeros(count, np.float32)
        for index, label in enumerate(labels):
            ink = self.distorted(self.glyph(ALPHABET[label]).ink if label else self.reject())
            aspects[index] = ink.width / ink.height * math.exp(self.random.gauss(-0.03, 0.12))
            bitmaps[index] = fitted(ink, float(aspects[index]))
        return features(bitmaps, aspects), np.array(labels)


FIRM = [0] * 100 + [255] * 156


def fitted(ink: Image.Image, aspect: float) -> Floats:
    """The longer side fills the bitmap, and the shorter takes the square root of its share."""
    width, height = INNER * math.sqrt(min(aspect, 1)), INNER / math.sqrt(max(aspect, 1))
    x, y = ink.width * (SIDE / width - 1) / 2, ink.height * (SIDE / height - 1) / 2
    left, top = math.ceil(x), math.ceil(y)
    page = ink.crop((-left, -top, ink.width + left, ink.height + top))
    box = (left - x, top - y, left + ink.width + x, top + ink.height + y)
    return np.asarray(page.resize((SIDE, SIDE), Image.Resampling.HAMMING, box), np.float32) / np.float32(255)


def features(bitmaps: Floats, aspects: Floats) -> Floats:
    """The ink, and its edges in eight directions, pooled in cells; then the aspect."""
    padded = np.pad(bitmaps, ((0, 0), (1, 1), (1, 1)))
    across, down = padded[:, :, 2:] - padded[:, :, :-2], padded[:, 2:] - padded[:, :-2]
    x = (across[:, :-2] + 2 * across[:, 1:-1] + across[:, 2:]) / 4
    y = (down[:, :, :-2] + 2 * down[:, :, 1:-1] + down[:, :, 2:]) / 4
    straight = [x - abs(y), -x - abs(y), y - abs(x), -y - abs(x)]
    oblique = [math.sqrt(2) * np.minimum(a, b) for a in (x, -x) for b in (y, -y)]
    planes = np.maximum(np.stack([*straight, *oblique, bitmaps / 4], axis=1), 0)
    place = np.arange(SIDE) * (CELLS - 1) / (SIDE - 1)
    pool = np.maximum(1 - abs(place - np.arange(CELLS)[:, None]), 0).astype(np.float32)
    pooled = np.sqrt((pool @ planes @ pool.T).transpose(0, 2, 3, 1).reshape(len(bitmaps), -1) / 4)
    return np.concatenate([pooled, np.log(aspects)[:, None]], axis=1).astype(np.float32)


def metrics(sampler: Sampler, letter: str) -> list[float]:
    """The mean and the deviation of a character's bottom and of its top, and its two usual bearings."""
    glyphs = [sampler.glyph(letter) for _ in range(120)]
    bottoms, tops = np.array([[glyph.bottom, glyph.top] for glyph in glyphs]).T
    bearings = np.median([glyph.bearings for glyph in glyphs if glyph.bearings] or [(0.1, 0.1)], axis=0)
    return [bottoms.mean(), bottoms.std(), tops.mean(), tops.std(), *bearings]
