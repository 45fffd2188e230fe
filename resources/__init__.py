"""Icons, examples, the blank template and the manual, shipped as `fjsp_desktop.resources`."""
