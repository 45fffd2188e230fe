"""Paper and PDF: the Gantt chart, and a work list for each machine."""

from fjsp_desktop.ui.printing.dialog import print_gantt, print_work_lists, save_gantt_pdf, save_work_lists_pdf

__all__ = ["print_gantt", "print_work_lists", "save_gantt_pdf", "save_work_lists_pdf"]
