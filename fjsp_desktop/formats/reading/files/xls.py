"""Workbooks of Excel 97 to 2003."""

from datetime import datetime
from functools import partial
from io import StringIO

import xlrd
from xlrd.biffh import XLRDError

from fjsp_desktop.document.conventions import EXCEL_EPOCH, MAC_EPOCH
from fjsp_desktop.document.values import Value, excel_error
from fjsp_desktop.formats.reading.files.numbers import Reading, reading_for
from fjsp_desktop.formats.reading.grid import ENCRYPTED, Book, FileError, Grid, GridBuilder


def open_book(content: bytes) -> Book:
    # An encrypted .xlsx comes in the same container as an .xls.
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise FileError(ENCRYPTED)
    try:
        workbook = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=StringIO()
        )
    except XLRDError as failure:
        if "encrypted" in str(failure):
            raise FileError(ENCRYPTED) from None
        raise FileError("It is damaged, or is not a spreadsheet. Save it from Excel as .xlsx.") from None
    epoch = MAC_EPOCH if workbook.datemode else EXCEL_EPOCH
    return Book({title: partial(_grid, workbook, epoch, title) for title in workbook.sheet_names()}, epoch)


def _grid(workbook: xlrd.Book, epoch: datetime, title: str, most_rows: int) -> Grid:
    codes = {key: entry.format_str for key, entry in workbook.format_map.items()}
    readings = [
        reading_for(style.format_key, codes.get(style.format_key), epoch) for style in workbook.xf_list
    ]
    sheet, builder = workbook.sheet_by_name(title), GridBuilder(title, most_rows)
    for index in range(sheet.nrows):
        builder.add(index, [_value(cell, readings) for cell in sheet.row(index)])
    return builder.grid((top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells)


def _value(cell: xlrd.sheet.Cell, readings: list[Reading]) -> Value:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
            return readings[cell.xf_index or 0](float(cell.value))
        case xlrd.XL_CELL_ERROR:
            return excel_error(xlrd.error_text_from_code[int(cell.value)])
        case xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
    return str(cell.value) or None
