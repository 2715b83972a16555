"""The few SVG elements that our pictures need. The y axis points down the page."""

from html import escape


def svg_box(x: float, y: float, width: float, height: float, colour: str) -> str:
    """A filled rectangle whose top left corner is at (x, y)."""
    return f'<rect x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}" fill="{colour}"/>'


def svg_text(x: float, y: float, text: object, anchor: str = "start", colour: str = "#111") -> str:
    """A line of text. The `anchor` says whether its "start", "middle" or "end" is at (x, y)."""
    place = f'x="{x:g}" y="{y:g}" text-anchor="{anchor}"'
    return f'<text {place} fill="{colour}">{escape(str(text))}</text>'


def svg_document(width: float, height: float, elements: list[str]) -> str:
    """A whole picture, with the elements on a white background."""
    start_tag = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
        f'viewBox="0 0 {width:g} {height:g}" font-family="sans-serif" font-size="12">'
    )
    return "\n".join([start_tag, svg_box(0, 0, width, height, "#fff"), *elements, "</svg>\n"])
