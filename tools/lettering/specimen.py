"""Writes sheets of drawn lettering as SVG, with the list of their texts that score.py takes as the truth."""

import argparse
import json
import math
from collections.abc import Callable
from pathlib import Path
from random import Random

from fontTools.pens.svgPathPen import SVGPathPen
from fontTools.pens.transformPen import TransformPen
from fontTools.ttLib import TTFont

from fonts import SHARE, StrokeFont
from score import Sheet, Text

# Gives a character's path, with Y up and a capital one unit high, and its advance.
Setter = Callable[[str], tuple[str, float]]

# None of these is trained on, though some have relatives that are.
STROKE_FONTS = ["iso3098_i", "azomix", "romanc", "unicode"]
FIXTURE_FONT = SHARE / "fonts/truetype/open-sans/OpenSans-Semibold.ttf"
FIXTURE_ROWS = ["Ø12,5 ±0.05", "4x M10 THRU", "SCALE 1:2 (90°)", "Plate thickness = 3 mm", "Größe 7/8", "Толщина 6"]
FIXTURE_ROWS += ["60", "9", "1§5"]
FORMS = ["{}", "{}.{}", "{},{}", "R{}", "M{}x{}", "{}°", "{} ±0.{}", "Ø{} THRU", "SCALE {}:{}", "{} mm deep", "({})"]
HEIGHT = 3.5
WIDTH, DEPTH = 420, 300


def stroke_setter(name: str) -> Setter:
    font = StrokeFont(name)

    def setter(letter: str) -> tuple[str, float]:
        strokes = font.strokes(letter)
        left = min((float(stroke[:, 0].min()) for stroke in strokes), default=0)
        strokes = [stroke - [left, 0] for stroke in strokes]
        path = "".join("M" + "L".join(f"{x:.3f} {y:.3f}" for x, y in stroke) for stroke in strokes)
        return path, max((float(stroke[:, 0].max()) for stroke in strokes), default=0.3) + 0.25

    return setter


def outline_setter(file: Path) -> Setter:
    font = TTFont(file)
    glyphs, names, scale = font.getGlyphSet(), font.getBestCmap() or {}, 1 / (0.714 * font["head"].unitsPerEm)

    def setter(letter: str) -> tuple[str, float]:
        glyph, pen = glyphs[names[ord(letter)]], SVGPathPen(glyphs, lambda number: f"{number:.3f}")
        glyph.draw(TransformPen(pen, (scale, 0, 0, scale, 0, 0)))
        return pen.getCommands(), glyph.width * scale

    return setter


def page(texts: list[Text], setter: Setter, style: str) -> str:
    lines = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}mm" height="{DEPTH}mm" {style}']
    lines.append(f' viewBox="0 {-DEPTH} {WIDTH} {DEPTH}">')
    for text in texts:
        glyphs = [setter(letter) for letter in text["text"]]
        place = f"scale(1 -1) translate({text['x']} {text['y']}) rotate({math.degrees(text['angle']):.1f})"
        lines.append(f'<g transform="{place} scale({text["height"]})">')
        x = -sum(advance for _, advance in glyphs) / 2
        for path, advance in glyphs:
            lines += [f'<path transform="translate({x:.3f} -0.5)" d="{path}"/>'] if path else []
            x += advance
        lines.append("</g>")
    return "\n".join([*lines, "</svg>\n"])


def random_texts(random: Random) -> list[Text]:
    texts: list[Text] = []
    for x in range(30, WIDTH - 20, 45):
        for y in range(25, DEPTH - 20, 45):
            words = random.choice(FORMS).format(random.randint(1, 250), random.randint(1, 99))
            degrees = random.choice([0, 0, 90, random.randint(-60, 80)])
            texts.append(Text(text=words, x=x, y=y, height=HEIGHT, angle=math.radians(degrees)))
    return texts


def write_strokes(folder: Path) -> None:
    random = Random(1)
    sheets: list[Sheet] = []
    for name in STROKE_FONTS:
        setter = stroke_setter(name)
        for number in range(4):
            texts = [text for text in random_texts(random) if all(setter(c)[0] for c in text["text"] if c != " ")]
            path = folder / f"{name}-{number}.svg"
            path.write_text(page(texts, setter, 'fill="none" stroke="black" stroke-width="0.07"'))
            sheets.append(Sheet(path=str(path), seconds=0, given=texts, read=[]))
    (folder / "truth.json").write_text(json.dumps(sheets))


def write_fixture(folder: Path) -> None:
    texts = [Text(text=row, x=100, y=200 - 12 * k, height=HEIGHT, angle=0) for k, row in enumerate(FIXTURE_ROWS)]
    (folder / "outlines.svg").write_text(page(texts, outline_setter(FIXTURE_FONT), 'fill="black"'))


def main() -> None:
    writers = {"strokes": write_strokes, "fixture": write_fixture}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=writers)
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    writers[arguments.kind](arguments.folder)


if __name__ == "__main__":
    main()
