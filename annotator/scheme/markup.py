"""Markdown as elements and text, which a page builds without parsing any HTML."""

from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token

Markup = str | dict[str, Any]

DEEPEST = 40
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
_MARKDOWN.disable("image")  # which leaves a link to it


def markup_of(text: str) -> list[Markup]:
    content: list[Markup] = []
    open_elements = [content]
    for token in _flat(_MARKDOWN.parse(text)):
        children = open_elements[-1]
        if token.nesting < 0:
            open_elements.pop()
        elif token.nesting == 0:
            children.append(_leaf(token))
        elif token.hidden or len(open_elements) > DEEPEST:
            open_elements.append(children)
        else:
            children.append(element := _element(_tag(token), attributes=_attributes(token)))
            open_elements.append(element["children"])
    return content


def _flat(tokens: Sequence[Token]) -> Iterator[Token]:
    for token in tokens:
        yield from (token.children or ()) if token.type == "inline" else (token,)


def _element(
    tag: str, *children: Markup, attributes: dict[str, str] | None = None
) -> dict[str, Any]:
    return {"tag": tag, "attributes": attributes or {}, "children": list(children)}


def _leaf(token: Token) -> Markup:
    match token.type:
        case "code_inline":
            return _element("code", token.content)
        case "fence" | "code_block":
            return _element("pre", _element("code", token.content))
        case "hardbreak" | "hr":
            return _element(token.tag)
        case "softbreak":
            return "\n"
    return token.content


def _tag(token: Token) -> str:
    """Headings go one level down, below the page's own."""
    return f"h{min(6, int(token.tag[1]) + 1)}" if token.type == "heading_open" else token.tag


def _attributes(token: Token) -> dict[str, str]:
    if token.type == "link_open":
        href = str(token.attrs["href"])
        # Only up to the colon, as a malformed host would be an error.
        scheme = urlsplit(href[: href.find(":") + 1].lstrip("/")).scheme
        allowed = scheme in ("", "http", "https", "mailto")
        return {"href": href, "rel": "noreferrer", "target": "_blank"} if allowed else {}
    if token.type == "ordered_list_open":
        return {"start": str(token.attrs.get("start", 1))}
    return {"dir": "auto"} if token.type in ("paragraph_open", "heading_open") else {}
