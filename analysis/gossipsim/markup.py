"""Small HTML builders. Plain strings are always escaped; only `Html` passes through."""

import base64
import html
from collections.abc import Iterable, Sequence


class Html(str):
    """Finished markup."""


def join(parts: Iterable[str]) -> Html:
    return Html("".join(part if isinstance(part, Html) else html.escape(part) for part in parts))


def tag(name: str, *content: str, css: str = "") -> Html:
    attribute = f' class="{css}"' if css else ""
    return Html(f"<{name}{attribute}>{join(content)}</{name}>")


def image(data: bytes, media_type: str, description: str) -> Html:
    encoded = base64.b64encode(data).decode("ascii")
    return Html(f'<img alt="{html.escape(description)}" src="data:{media_type};base64,{encoded}">')


def table(header: Sequence[str], rows: Iterable[Sequence[str]], css: str = "") -> Html:
    """The first cell of each row is its heading."""
    head = tag("thead", tag("tr", *(tag("th", cell) for cell in header))) if header else ""
    body = (tag("tr", tag("th", row[0]), *(tag("td", cell) for cell in row[1:])) for row in rows)
    return tag("div", tag("table", head, tag("tbody", *body), css=css), css="scroll")
