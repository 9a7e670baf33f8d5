"""Lines that are no part of the table. Each is cut down to "#", and so keeps its number."""

import re

import numpy as np

from levysym.data._messages import on_lines
from levysym.data._request import Request

_HEAD = 100_000
"""The characters that show which marks a file uses."""
# Neither a spreadsheet's error value (#N/A, #DIV/0!) nor a column named "#" is a comment.
_HASH = r"#(?!N/A|[A-Z/0]+[!?]|#+$|[,;]|[#>] +\[\d+\] )"
_OTHER_MARKS = ("%", "//", "!", "@", ";", "--", "&")
_REMARK = re.compile(r'(?<=\d)[ \t]+# [^"\n,;\t]*$', re.MULTILINE)
_RULE = r" *(?=.*(?:[-=_─━]{3}|\|:?-))[-=_─━┼+|: \t]+$| *```.*"
_STARTS_AS_DATA = re.compile(
    r"^ *[-+]?[.\d].*|^.*[,;\t| ] *[-+]?[.\d][-+.,\deE]*[ |]*$", re.MULTILINE
)
_SHORTEST_INNER_RULE = 8
"""Among the data, a shorter row of dashes may stand for a missing value."""


def mute_lines(text: str, request: Request) -> str:
    if not request.skip_rows:
        return text
    lines = text.split("\n", min(max(span.stop for span in request.skip_rows), len(text) + 1) - 1)
    numbers = np.arange(1, len(lines) + bool(lines[-1]))
    skipped = numbers[request.skips(numbers)]
    for number in skipped:
        lines[number - 1] = "#\0"
    request.note_skipped(skipped, "as asked")
    return "\n".join(lines)


def mute_comments(text: str, request: Request) -> str:
    """NumPy writes its header as a comment, so one that names a column asked for is kept."""
    marks = _marks(text[:_HEAD], request)
    patterns = [rf" *(?:{'|'.join(marks)}).*"] if any(_may_occur(m, text) for m in marks) else []
    text = _with_its_header(text, "|".join(marks), request.keys) if patterns else text
    if text.startswith("sep="):  # a hint that Excel reads
        patterns.append(r"\Asep=.$")
    if re.search(r"[-=_─━]{3}|\|:?-|```", text[:_HEAD]):
        patterns.append(_RULE)
    if not patterns:
        return text
    first_data = _STARTS_AS_DATA.search(
        re.sub(f"(?m)^(?:{'|'.join(patterns)})", lambda m: "#" * len(m[0]), text[:_HEAD])
    )
    muted: list[int] = []
    line, counted = 1, 0

    def mute(match: re.Match[str]) -> str:
        nonlocal line, counted
        line, counted = line + text.count("\n", counted, match.start()), match.start()
        is_among_data = first_data and first_data.start() < match.start()
        if is_among_data and re.fullmatch(rf"[-_ ]{{0,{_SHORTEST_INNER_RULE - 1}}}", match[0]):
            return match[0]
        if match[0] != "#\0":  # which was skipped as asked
            muted.append(line)
        return "" if match.lastgroup == "remark" else "#"

    whole_lines = f"^(?:{'|'.join(patterns)})"
    has_remarks = " # " in text or "\t# " in text
    found = re.sub(
        f"(?m){whole_lines}" + (f"|(?P<remark>{_REMARK.pattern})" if has_remarks else ""),
        mute,
        text,
    )
    if muted:
        request.notes.append(f"Skipped comments on {on_lines(muted)}.")
    return found


def _may_occur(mark: str, text: str) -> bool:
    return mark != _HASH or "#" in text


def _marks(head: str, request: Request) -> list[str]:
    """As patterns. A mark other than # must be set off by a space, or fill the opening lines."""
    if request.comment is not None:
        return [re.escape(request.comment.strip()), _HASH]
    lines = [line.lstrip(" ") for line in head.splitlines() if line.strip() and line[0] != "#"]
    marks = [_HASH]
    for mark in _OTHER_MARKS:
        others = [line for line in lines if not line.startswith(mark)]
        if len(others) in (0, len(lines)) or mark in others[-1] or mark in others[len(others) // 2]:
            continue  # it starts no line, or belongs to the data
        is_set_off = any(re.match(rf"{mark}(?:[ \t]|{mark}|$)", line) for line in lines)
        opens = lines[0].startswith(mark) and not _STARTS_AS_DATA.match(lines[0])
        # One such line just above the data may be a header, such as %RH.
        opens = opens and (lines[1].startswith(mark) or not _STARTS_AS_DATA.match(lines[1]))
        if opens or (is_set_off and lines[0].startswith(mark) and mark != "--"):
            marks.append(rf"{mark}(?![-.]?\d)")
        elif is_set_off and mark in ("%", "//", "!"):
            marks.append(rf"{mark}[ \t]")
    return marks


def _with_its_header(text: str, marks: str, keys: list[str]) -> str:
    last_opening = rf"(?:(?:{marks}).*\n|\n)*((?:{marks})+ *)(.*)\n(?=[-+.\d ])"
    if not (match := re.match(last_opening, text[:_HEAD])):
        return text
    below = text[match.end() : match.end() + 10_000].partition("\n")[0]
    names = _names(match[2])
    asked = {key.casefold() for key in keys if not key.isdecimal()}
    if not asked & {name.casefold() for name in names} - {c.casefold() for c in _names(below)}:
        return text
    # savetxt takes any text for its header, whatever separates the numbers.
    mark = next((mark for mark in "\t;|," if mark in below), " ")
    header = (
        match[2]
        if mark in match[2] and (mark != " " or "," not in match[2])
        else mark.join(f'"{name}"' for name in names)
    )
    return text[: match.start(1)] + header + text[match.end(2) :]


def _names(line: str) -> list[str]:
    return (
        [name.strip() for name in re.split(r"[,;\t|]", line)]
        if re.search(r"[,;\t|]", line)
        else line.split()
    )
