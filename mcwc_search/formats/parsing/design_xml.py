"""The XML of DesignTheory.org, in which a design lists its blocks with points from 0.

<block_design v="7" b="7"><blocks><block><z>0</z><z>1</z><z>3</z></block> ...
"""

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.formats.parsing import titles
from mcwc_search.formats.parsing.comments import cut_whole_lines
from mcwc_search.formats.parsing.text import printed_lines, require_small
from mcwc_search.formats.request import Request
from mcwc_search.formats.rows import WHOLE, Rows

_OPENING = re.compile(r"^[ \t]*<(?:\?xml|!--|!DOCTYPE|list_of_designs|block_design|blocks)", re.M)


def read(text: str, request: Request) -> Rows | None:
    """The blocks of the one design in the text, or None if the text is not such XML."""
    # Looking for the character first is much quicker on a large file of numbers.
    opening = _OPENING.search(text) if "<" in text else None
    if not opening:
        return None
    require_small(text)
    title_lines, _ = printed_lines(text[: opening.start()], request.skip_lines)
    titles.pass_over(title_lines, None, request)
    # An entity can be made to expand without end.
    if "<!ENTITY" in text:
        raise InputError("XML that declares entities is not read")

    design, blocks = _design_and_blocks(_parse(text[opening.start() :]))
    texts = [" ".join(map(_point, _children(block, "z"))) for block in _children(blocks, "block")]
    stated_size = _attribute(design, "b")
    if stated_size is not None and stated_size != len(texts):
        raise InvalidError(f"the design states {stated_size} blocks, but lists {len(texts)}")
    request.stated.take(design.attrib)
    return Rows("XML", texts, notation="supports", base=0, length=_attribute(design, "v"))


def _parse(text: str) -> Element:
    """The root element. Each tag loses its {namespace}."""
    without_comments, _ = cut_whole_lines(text)
    try:
        root = ElementTree.fromstring(without_comments.strip())
    except ElementTree.ParseError as error:
        raise InputError(f"the XML is damaged: {error}") from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _design_and_blocks(root: Element) -> tuple[Element, Element]:
    """A file may also hold a <blocks> alone, which then stands for its design."""
    designs = list(root.iter("block_design")) or [root]
    if root.tag == "blocks":
        return designs[0], root
    lists = [blocks for design in designs for blocks in design.findall("blocks")]
    if len(lists) != 1:
        raise InputError(f"the XML must hold the blocks of one design, but holds {len(lists)}")
    return designs[0], lists[0]


def _children(parent: Element, tag: str) -> list[Element]:
    loose_text = (parent.text or "") + "".join(child.tail or "" for child in parent)
    if loose_text.strip() or any(child.tag != tag for child in parent):
        raise InputError(f"<{parent.tag}> must hold only <{tag}> elements")
    return list(parent)


def _point(element: Element) -> str:
    text = (element.text or "").strip()
    has_children = len(element) > 0
    if has_children or not WHOLE.fullmatch(text):
        raise InputError("each <z> must hold one whole number")
    return text


def _attribute(design: Element, name: str) -> int | None:
    text = design.get(name)
    if text is None:
        return None
    if not WHOLE.fullmatch(text.strip()):
        raise InputError(f"the attribute {name} of the design must be a whole number")
    return int(text)
