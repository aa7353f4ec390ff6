"""Open fonts from Debian's packages, as glyphs that can be drawn at any weight."""

import math
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from fontTools.ttLib import TTFont
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

Stroke = NDArray[np.float64]

# The height of a capital in pixels, before a glyph is fitted to the network's bitmap.
CAPITAL = 56
SHARE = Path("/usr/share")
OUTLINE_FONTS = {
    "truetype/liberation2": r"Liberation(Sans|Serif|Mono)-(Regular|Bold|Italic)",
    "truetype/dejavu": r"DejaVu(Sans|Sans-Bold|Sans-ExtraLight|SansCondensed|SansMono|Serif)",
    "truetype/noto": r"NotoSansMono-Regular",
    "truetype/osifont": r"osifont",
    "truetype/opendin": r"OSP-DIN",
    "truetype/routed-gothic": r"routed-gothic(|-narrow|-wide|-half-italic)",
    "truetype/crosextra": r"Carlito-(Regular|Bold|Italic)",
    "truetype/open-sans": r"OpenSans-(Regular|Light|Bold|Italic|CondLight)",
    "truetype/roboto/unhinted": r"Roboto(Condensed)?-(Regular|Light)",
    "truetype/quicksand": r"Quicksand-(Regular|Medium)",
    "truetype/lato": r"Lato-(Regular|Light)",
    "truetype/adf": r"GilliusADFNo2-Regular",
    "opentype/dosis": r"Dosis-(Book|Medium)",
    "opentype/b612": r"B612-Regular",
    "opentype/cantarell": r"Cantarell-Regular",
    "opentype/jura": r"Jura-Medium",
    "opentype/urw-base35": r"URWGothic-(Book|Demi)|NimbusSans(Narrow)?-(Regular|Bold)|NimbusMonoPS-Regular"
    r"|NimbusRoman-(Regular|Bold|Italic)|(C059|P052)-Roman",
}
STROKE_FONTS = ["iso", "iso3098", "romans", "romanp", "romand", "simplex", "standard", "lc_opengost-ar"]
STROKE_FONTS += ["lc_opengost-br", "kst32b"]
IDEOGRAPH_FONT = SHARE / "fonts/truetype/droid/DroidSansFallbackFull.ttf"


@dataclass(frozen=True)
class Glyph:
    """White ink on black, cropped, with its place in the row in heights of a capital."""

    ink: Image.Image
    bottom: float
    top: float
    # The white on each side, for an outline font.
    bearings: tuple[float, float] | None = None


class OutlineFont:
    def __init__(self, path: Path) -> None:
        self.letters = {chr(code) for code in TTFont(path, lazy=True).getBestCmap() or {}}
        self.is_italic = "italic" in path.stem.lower()
        trial = ImageFont.truetype(path, 1000, layout_engine=ImageFont.Layout.BASIC)
        height = -trial.getbbox("H", anchor="ls")[1] if "H" in self.letters else 800
        self.face = trial.font_variant(size=CAPITAL * 1000 / height)
        self.drawn: dict[tuple[str, int], Glyph | None] = {}

    def glyph(self, letter: str, boldness: float) -> Glyph | None:
        """`boldness` runs from 0 to 1."""
        key = (letter, int(boldness > 0.8))
        if key not in self.drawn:
            self.drawn[key] = self.draw(*key) if letter in self.letters else None
        return self.drawn[key]

    def draw(self, letter: str, spread: int) -> Glyph | None:
        page = Image.new("L", (4 * CAPITAL, 3 * CAPITAL))
        x, y = CAPITAL, 2 * CAPITAL
        ImageDraw.Draw(page).text((x, y), letter, 255, self.face, "ls", stroke_width=spread)
        box = page.getbbox()
        if box is None:
            return None
        bearings = ((box[0] - x) / CAPITAL, (x + self.face.getlength(letter) - box[2]) / CAPITAL)
        return Glyph(page.crop(box), (y - box[3]) / CAPITAL, (y - box[1]) / CAPITAL, bearings)


class StrokeFont:
    """A font in LibreCAD's format: polylines with bulges, and references to other glyphs."""

    is_italic = False

    def __init__(self, name: str) -> None:
        text = (SHARE / f"librecad/fonts/{name}.lff").read_text(errors="replace")
        blocks = re.findall(r"^\[#?([0-9a-fA-F]{4})\].*\n((?:[^\[\n].*\n)*)", text, re.MULTILINE)
        self.sources: dict[str, list[str]] = {chr(int(code, 16)): body.split() for code, body in blocks}
        self.height = max(float(stroke[:, 1].max()) for stroke in self.unscaled("H"))
        self.drawn: dict[tuple[str, int], Glyph | None] = {}

    def unscaled(self, letter: str) -> list[Stroke]:
        strokes: list[Stroke] = []
        for line in self.sources.get(letter, []):
            if line.startswith("C"):
                strokes += self.unscaled(chr(int(line[1:], 16)))
            elif ";" in line:
                strokes.append(polyline(line))
        return strokes

    def strokes(self, letter: str) -> list[Stroke]:
        strokes = [stroke / self.height for stroke in self.unscaled(letter)]
        # Some fonts have a dot in place of each glyph that they lack.
        is_real = strokes and (letter == "." or np.ptp(np.concatenate(strokes), axis=0).max() > 0.15)
        return strokes if is_real else []

    def glyph(self, letter: str, boldness: float) -> Glyph | None:
        key = (letter, 3 + int(5 * boldness))
        if key not in self.drawn:
            strokes = self.strokes(letter)
            self.drawn[key] = stroked(strokes, key[1]) if strokes else None
        return self.drawn[key]


def polyline(line: str) -> Stroke:
    points: list[complex] = []
    for vertex in filter(None, line.split(";")):
        x, y, *rest = vertex.split(",")
        end = complex(float(x), float(y))
        sweep = 4 * math.atan(float(rest[0].lstrip("A"))) if rest and points else 0.0
        if abs(sweep) > 1e-3:
            start = points[-1]
            centre = (start + end) / 2 + 0.5j * (end - start) / math.tan(sweep / 2)
            points += [centre + (start - centre) * np.exp(1j * sweep * step / 12) for step in range(1, 12)]
        points.append(end)
    return np.array([[point.real, point.imag] for point in points])


def stroked(strokes: list[Stroke], pen: int, *, filled: bool = False) -> Glyph:
    """Strokes in heights of a capital, drawn with a round pen of so many pixels."""
    points = np.concatenate(strokes)
    low, high = points.min(axis=0), points.max(axis=0)
    width, height = (high - low) * CAPITAL + 2 * pen + 4
    page = Image.new("L", (int(width), int(height)))
    draw = ImageDraw.Draw(page)
    for stroke in strokes:
        path = [(round(x), round(y)) for x, y in (stroke - [low[0], high[1]]) * [CAPITAL, -CAPITAL] + pen + 2]
        if filled:
            draw.polygon(path, 255)
        draw.line(path, 255, pen)
        for point in path:
            draw.circle(point, (pen - 1) / 2, 255)
    return Glyph(page.crop(page.getbbox()), float(low[1]), float(high[1]))


Font = OutlineFont | StrokeFont


@cache
def all_fonts() -> list[Font]:
    fonts: list[Font] = []
    for folder, pattern in OUTLINE_FONTS.items():
        files = sorted((SHARE / "fonts" / folder).rglob("*.[ot]tf"))
        paths = [path for path in files if re.fullmatch(pattern, path.stem)]
        if not paths:
            raise SystemExit(f"No font in {folder}: install the packages that docs/lettering.md lists.")
        # Drawings use technical lettering far more than books do.
        fonts += [OutlineFont(path) for path in paths] * (4 if pattern == "osifont" else 1)
    return fonts + [StrokeFont(name) for name in STROKE_FONTS] * 2
