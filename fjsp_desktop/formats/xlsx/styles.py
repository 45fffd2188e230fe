"""How cells look, and the workbook's table of those looks."""

from typing import NamedTuple

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

from fjsp_desktop.formats.xlsx.markup import (
    MAIN,
    append,
    children,
    descendants,
    made_for,
    parse,
    section,
    serialise,
    tag,
)

_SECTIONS = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs")
_SIDES = ("left", "right", "top", "bottom")
_FIRST_CUSTOM_FORMAT = 164
_BLANK = f"""<styleSheet xmlns="{MAIN}">
<fonts count="1"><font><sz val="11"/><name val="Calibri"/><family val="2"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>"""


class Style(NamedTuple):
    """Colours are RRGGBB. `lines` names the sides that have a border, of `line_colour`."""

    number_format: str = ""
    bold: bool = False
    size: int = 11
    colour: str = ""
    fill: str = ""
    align: str = ""
    indent: int = 0
    wrap: bool = False
    lines: tuple[str, ...] = ()
    line_colour: str = "D0D5DD"
    quoted: bool = False
    """Keeps text such as =1+1 from turning into a formula when its cell is edited."""


PLAIN = Style()


class Stylesheet:
    """Only ever adds entries, so the cells of other sheets keep their looks."""

    def __init__(self, xml: bytes | None) -> None:
        self._root = parse(xml or _BLANK)
        self._indexes = {PLAIN: 0}
        self._formats = BUILTIN_FORMATS | {
            int(entry.getAttribute("numFmtId")): entry.getAttribute("formatCode")
            for table in children(self._root, "numFmts")
            for entry in children(table)
        }
        self._entries: dict[str, list[str]] = {}

    def index(self, style: Style) -> int:
        if style not in self._indexes:
            self._indexes[style] = self._find_or_add("cellXfs", self._cell_format(style))
        return self._indexes[style]

    def showing_dates(self) -> set[int]:
        """The indexes under which a number is a date or a time."""
        entries = (entry for table in descendants(self._root, "cellXfs") for entry in children(table))
        codes = (self._formats.get(int(entry.getAttribute("numFmtId") or 0), "") for entry in entries)
        return {index for index, code in enumerate(codes) if is_date_format(code)}

    def to_xml(self) -> bytes:
        return serialise(self._root)

    def _cell_format(self, style: Style) -> str:
        alignment = tag(
            "alignment",
            horizontal=style.align,
            vertical="center",
            wrapText=style.wrap,
            indent=style.indent or None,
        )
        return tag(
            "xf",
            alignment,
            numFmtId=self._number_format(style.number_format or "General"),
            fontId=self._find_or_add("fonts", _font(style)),
            fillId=self._find_or_add("fills", _fill(style)) if style.fill else 0,
            borderId=self._find_or_add("borders", _border(style)) if style.lines else 0,
            xfId=0,
            quotePrefix=style.quoted,
            **{f"apply{part}": True for part in ("NumberFormat", "Font", "Fill", "Border", "Alignment")},
        )

    def _number_format(self, code: str) -> int:
        for number, known in self._formats.items():
            if known == code:
                return number
        number = max(_FIRST_CUSTOM_FORMAT, max(self._formats) + 1)
        self._formats[number] = code
        self._find_or_add("numFmts", tag("numFmt", numFmtId=number, formatCode=code))
        return number

    def _find_or_add(self, name: str, xml: str) -> int:
        table = section(self._root, name, _SECTIONS)
        if name not in self._entries:
            self._entries[name] = [entry.toxml() for entry in children(table)]
        entries, spelling = self._entries[name], made_for(table, xml).toxml()
        if spelling not in entries:
            append(table, xml)
            entries.append(spelling)
            table.setAttribute("count", str(len(entries)))
        return entries.index(spelling)


def _font(style: Style) -> str:
    weight = tag("b") if style.bold else ""
    colour = tag("color", rgb=f"FF{style.colour}") if style.colour else ""
    face = tag("name", val="Calibri") + tag("family", val=2)
    return tag("font", weight + tag("sz", val=style.size) + colour + face)


def _fill(style: Style) -> str:
    return tag("fill", tag("patternFill", tag("fgColor", rgb=f"FF{style.fill}"), patternType="solid"))


def _border(style: Style) -> str:
    colour = tag("color", rgb=f"FF{style.line_colour}")
    return tag(
        "border",
        "".join(tag(side, colour, style="thin") if side in style.lines else tag(side) for side in _SIDES),
    )
