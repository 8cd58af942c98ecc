"""Putting users' names into sentences."""

from collections.abc import Sequence

from mortaff.sentences import Sentence
from mortaff.wording.direction import closed

FEW_PRODUCTS = 4


def inline(text: str) -> str:
    """On one line, and closed so that an Arabic or Hebrew name does not draw the next number into itself."""
    return closed(" ".join(text.split()))


def shortened(text: str, limit: int) -> str:
    """Cut in the middle, as long names often differ only at their end."""
    if len(text) <= limit:
        return text
    head, tail = text[: limit - limit // 3], text[1 - limit // 3 :]
    # Between words, where that loses little.
    head = head[:cut] if (cut := head.rfind(" ")) > len(head) // 2 else head[:-1]
    tail = tail[cut + 1 :] if 0 <= (cut := tail.find(" ")) < len(tail) // 2 else tail
    return f"{head}…{tail}"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def longest_label(products: int) -> int:
    """In a table's row. A few products can take two lines each, and many must keep to one."""
    return 40 if products > FEW_PRODUCTS else 70


def quoted_name(name: str, products: Sequence[str] = ()) -> Sentence:
    """For a sentence. A product whose name is cut has its number too, as in the tables."""
    limit = longest_label(len(products))
    # Translators: the quotation marks round a name that the user gave.
    quoted = Sentence("“{name}”", name=" ".join(shortened(name, limit).split()))
    if len(name) > limit and name in products:
        return Sentence("{name} (no.\u00a0{number:rows})", name=quoted, number=products.index(name) + 1)
    return quoted
