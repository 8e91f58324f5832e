"""Reads a site's pages, and finds whatever they refer to that the site does not hold."""

import os
import re
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

ROOT = Path(__file__).resolve().parents[2]
SITE = ROOT / "build-site"

_ADDRESSES = ("href", "src", "xlink:href", "poster", "data", "action")
_IN_STYLES = re.compile(r"""url\(\s*(?:"([^"]*)"|'([^']*)'|([^)]*))|@import\s*["']([^"']*)""")


def addresses_in_style(style):
    return ["".join(groups) for groups in _IN_STYLES.findall(style)]


class Document(HTMLParser):
    """`links` are followed by the reader, and `resources` are loaded by the browser."""

    def __init__(self, path):
        super().__init__()
        self.ids, self.links, self.resources, self._texts = set(), [], [], []
        source = path.read_text(encoding="utf-8")
        if path.suffix == ".css":
            self.resources = addresses_in_style(source)
        else:
            self.feed(source)
        self.text = " ".join("".join(self._texts).split())

    def handle_starttag(self, tag, attributes):
        for name, value in attributes:
            if name == "id":
                self.ids.add(value)
            elif name in _ADDRESSES:
                (self.links if tag == "a" else self.resources).append(value or "")
            elif name == "style":
                self.resources += addresses_in_style(value)

    def handle_data(self, data):
        if self.cdata_elem == "style":
            self.resources += addresses_in_style(data)
        elif self.cdata_elem != "script":
            self._texts.append(data)


def read_documents(site):
    return {path: Document(path) for path in site.rglob("*")
            if path.suffix in (".html", ".css", ".svg")}


def target_of(page, address):
    path = unquote(urlsplit(address).path)
    return Path(os.path.normpath(page.parent / path)) if path else page


def faults(site, documents):
    """(page, address, reason) for each. Only a link that the reader follows may leave the site."""
    found = []
    for page, document in documents.items():
        links = [each for each in document.links if not each.startswith(("https://", "http://"))]
        for address in dict.fromkeys(links + document.resources):
            if reason := _fault(site, documents, page, address):
                found.append((page.relative_to(site).as_posix(), address, reason))
    return found


def _fault(site, documents, page, address):
    parts = urlsplit(address)
    if parts.scheme == "data":
        return None
    if parts.scheme or parts.netloc:
        return "another host"
    # Such a path depends on where the site is put, even if it comes back inside.
    from_top = os.path.normpath(page.parent.relative_to(site) / unquote(parts.path))
    if from_top.startswith(("/", "..")):
        return "outside the site"
    target = target_of(page, address)
    # A folder does not open its index from file:.
    if not target.is_file():
        return "no such file"
    if parts.fragment and unquote(parts.fragment) not in getattr(documents.get(target), "ids", ()):
        return "no such anchor"
    return None
