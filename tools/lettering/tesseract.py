"""Has Tesseract read a sample of numbers from sheets with outlines, each cut out and levelled for it."""

import argparse
import json
import math
import os
import subprocess
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

from PIL import Image

from score import HALF_WIDTH, Sheet, Text, overlap, tokens

DOTS_PER_MM = 300 / 25.4
SHEETS, TEXTS_PER_SHEET = 15, 10


def cut_out(page: Image.Image, text: Text) -> Image.Image:
    x, y, height = text["x"] * DOTS_PER_MM, page.height - text["y"] * DOTS_PER_MM, text["height"] * DOTS_PER_MM
    reach, rise = round(height * (HALF_WIDTH * len(text["text"]) + 0.4)), round(0.72 * height)
    around = page.crop((round(x) - 2 * reach, round(y) - 2 * reach, round(x) + 2 * reach, round(y) + 2 * reach))
    level = around.rotate(-math.degrees(text["angle"]), Image.Resampling.BICUBIC)
    strip = level.crop((reach, 2 * reach - rise, 3 * reach, 2 * reach + rise))
    padded = Image.new("L", (strip.width + 20, strip.height + 20), 255)
    padded.paste(strip, (10, 10))
    return padded


def recognised(picture: Image.Image, folder: Path) -> str:
    picture.save(folder / "row.png")
    command = ["tesseract", str(folder / "row.png"), "-", "--psm", "7"]
    environment = {**os.environ, "OMP_THREAD_LIMIT": "1"}
    return subprocess.run(command, capture_output=True, text=True, check=True, env=environment).stdout


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("originals", type=Path)
    parser.add_argument("outlined", type=Path)
    arguments = parser.parse_args()
    originals: dict[str, Sheet] = {Path(s["path"]).name: s for s in json.loads(arguments.originals.read_text())}
    random, counts = Random(1), Counter[str]()
    for sheet in random.sample(json.loads(arguments.outlined.read_text()), SHEETS):
        given = originals[Path(sheet["path"]).name]["given"]
        numbers = [text for text in given if tokens("numbers", [text]) and len(text["text"]) <= 12]
        with tempfile.TemporaryDirectory() as name:
            subprocess.run(["pdftoppm", "-r", "300", "-gray", "-singlefile", sheet["path"], f"{name}/page"], check=True)
            page = Image.open(f"{name}/page.pgm")
            for text in random.sample(numbers, min(TEXTS_PER_SHEET, len(numbers))):
                wanted = tokens("numbers", [text])
                theirs = [Text({**text, "text": recognised(cut_out(page, text), Path(name))})]
                ours = [other for other in sheet["read"] if overlap(text, other)]
                counts["numbers"] += wanted.total()
                for reader, found in (("Tesseract", theirs), ("orthosat", ours)):
                    missed = wanted - tokens("numbers", found)
                    counts[f"missed by {reader}"] += missed.total()
                    counts[f"wrong by {reader}"] += bool(missed and tokens("numbers", found) - wanted)
    print(*(f"{count:6} {name}" for name, count in sorted(counts.items())), sep="\n")


if __name__ == "__main__":
    main()
