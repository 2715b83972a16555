"""The XML of DesignTheory.org: <block_design v= b=>, whose <blocks> list 0-based points <z>."""

import re
from xml.etree import ElementTree

from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.formats.parsing import titles
from mcwc_search.formats.parsing.comments import cut_whole_lines
from mcwc_search.formats.parsing.text import printed_lines, require_small
from mcwc_search.formats.request import Request
from mcwc_search.formats.rows import Rows

_OPENING = re.compile(r"^[ \t]*<(?:\?xml|!--|!DOCTYPE|list_of_designs|block_design|blocks)", re.M)
_NUMBER = re.compile(r"\s*[0-9]{1,15}\s*")


def read(text: str, request: Request) -> Rows | None:
    """None unless XML opens the text."""
    if not (opening := _OPENING.search(text)):
        return None
    require_small(text)
    above, _ = printed_lines(text[: opening.start()], request.skip_lines)
    titles.pass_over(above, above[:0], request)
    if "<!ENTITY" in text:
        raise InputError("XML that declares entities is not read")
    try:
        root = ElementTree.fromstring(cut_whole_lines(text[opening.start() :])[0].strip())
    except ElementTree.ParseError as error:
        raise InputError(f"the XML is damaged: {error}") from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    designs = list(root.iter("block_design")) or [root]
    lists = [root] if root.tag == "blocks" else [b for d in designs for b in d.findall("blocks")]
    if len(lists) != 1:
        raise InputError(f"the XML must hold the blocks of one design, but holds {len(lists)}")
    blocks = _children(lists[0], "block")
    texts = [" ".join(map(_point, _children(block, "z"))) for block in blocks]
    if (size := _stated(designs[0], "b")) not in (None, len(texts)):
        raise InvalidError(f"the design states {size} blocks, but lists {len(texts)}")
    request.stated.take(designs[0].attrib)
    return Rows("XML", texts, notation="supports", base=0, length=_stated(designs[0], "v"))


def _children(parent: ElementTree.Element, tag: str) -> list[ElementTree.Element]:
    loose_text = (parent.text or "") + "".join(child.tail or "" for child in parent)
    if loose_text.strip() or any(child.tag != tag for child in parent):
        raise InputError(f"<{parent.tag}> must hold only <{tag}> elements")
    return list(parent)


def _point(element: ElementTree.Element) -> str:
    if len(element) or not _NUMBER.fullmatch(text := element.text or ""):
        raise InputError("each <z> must hold one whole number")
    return text.strip()


def _stated(design: ElementTree.Element, name: str) -> int | None:
    text = design.get(name)
    if text is not None and not _NUMBER.fullmatch(text):
        raise InputError(f"the attribute {name} of the design must be a whole number")
    return None if text is None else int(text)
