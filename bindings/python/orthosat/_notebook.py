"""Results as HTML for a notebook. Words are escaped and pictures are images, so a drawing's text stays text."""

from base64 import b64encode
from collections.abc import Mapping
from html import escape

_PICTURE_STYLE = "height:20em;max-width:100%;object-fit:contain;background:white;margin:0 1em 0.5em 0"


def card(text: str, pictures: Mapping[str, str | None]) -> str:
    """SVG pictures by their descriptions, above some text."""
    images = "".join(_image(description, svg) for description, svg in pictures.items() if svg)
    return f'<div>{images}<pre style="white-space:pre-wrap">{escape(text)}</pre></div>'


def _image(description: str, svg: str) -> str:
    data = b64encode(svg.encode()).decode()
    return f'<img alt="{escape(description)}" style="{_PICTURE_STYLE}" src="data:image/svg+xml;base64,{data}">'
