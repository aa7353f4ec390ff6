"""Scores the lettering that was read from sheets with outlines against the text of the same sheets."""

import argparse
import json
import math
import re
from collections import Counter
from pathlib import Path
from statistics import median
from typing import TypedDict

from alphabet import REJECT


class Text(TypedDict):
    text: str
    x: float
    y: float
    height: float
    angle: float


class Sheet(TypedDict):
    path: str
    seconds: float
    given: list[Text]
    read: list[Text]


TOKENS = {
    "numbers": r"[.,]?\d+(?:[.,]\d+)*",
    "signs": r"[-+±°'\"/:=()%Ø↧⌴⌵□]",
    "words": r"[^\W\dØ]{3,}",
}
# A number that an unread glyph touches is not given as a number.
SPOILT = re.compile(rf"[\d.,{REJECT}]*{REJECT}[\d.,{REJECT}]*")
SAME = str.maketrans("⌀∅ø–−’”º", "ØØØ--'\"°")
# About half the width of a character, in heights.
HALF_WIDTH = 0.45


def overlap(a: Text, b: Text) -> bool:
    """Whether two texts stand in one place, in whichever directions they run."""
    x, y = b["x"] - a["x"], b["y"] - a["y"]
    cos, sin = math.cos(a["angle"]), math.sin(a["angle"])
    reach = HALF_WIDTH * a["height"] * (len(a["text"]) + len(b["text"]))
    return abs(x * cos + y * sin) < reach and abs(y * cos - x * sin) < 0.6 * a["height"]


def tokens(kind: str, texts: list[Text]) -> Counter[str]:
    joined = SPOILT.sub(" ", " ".join(text["text"] for text in texts).translate(SAME))
    return Counter(re.findall(TOKENS[kind], joined.lower() if kind == "words" else joined))


def score(truth: list[Text], read: list[Text], counts: Counter[str]) -> list[str]:
    """Adds to the counts, and returns a line for each fault."""
    faults = []
    # A font without a table of characters says nothing of its digits, and its signs are U+FFFD.
    unknown = [text for text in truth if REJECT in text["text"] and not re.search(r"\d", text["text"])]
    truth = [Text({**text, "text": text["text"].replace(REJECT, " ")}) for text in truth]
    for text in truth:
        found = [other for other in read if overlap(text, other)]
        for kind in TOKENS:
            wanted = tokens(kind, [text])
            missing = wanted - tokens(kind, found)
            counts[kind] += wanted.total()
            counts[f"{kind} missed"] += missing.total()
            if missing:
                faults.append(f"{kind} missed: {text['text']!r} as {[other['text'] for other in found]}")
    for text in (text for text in read if not any(overlap(other, text) for other in unknown)):
        there = [other for other in truth if overlap(other, text)]
        wrong = (tokens("numbers", [text]) - tokens("numbers", there)).total()
        counts["numbers wrong" if there else "numbers where there is no text"] += wrong
        if wrong:
            faults.append(f"{'wrong' if there else 'extra'}: {text['text']!r} for {[o['text'] for o in there]}")
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("originals", type=Path, help="the list of texts of the sheets that have text")
    parser.add_argument("outlined", type=Path, help="the list of texts of the same sheets with outlines")
    parser.add_argument("--faults", action="store_true", help="print each fault")
    arguments = parser.parse_args()
    originals: dict[str, Sheet] = {Path(s["path"]).name: s for s in json.loads(arguments.originals.read_text())}
    outlined: list[Sheet] = [s for s in json.loads(arguments.outlined.read_text()) if not s["given"]]
    counts: Counter[str] = Counter()
    for sheet in outlined:
        name = Path(sheet["path"]).name
        if originals[name]["given"]:
            counts["sheets"] += 1
            faults = score(originals[name]["given"], sheet["read"], counts)
            print(*(f"{name}: {fault}\n" for fault in faults if arguments.faults), sep="", end="")
    print(*(f"{count:6} {name}" for name, count in sorted(counts.items())), sep="\n")
    for label, sheets in (("with text", list(originals.values())), ("with outlines", outlined)):
        times = [1000 * sheet["seconds"] for sheet in sheets]
        print(f"{label}: median {median(times):.2f} ms, at most {max(times):.1f} ms")


if __name__ == "__main__":
    main()
