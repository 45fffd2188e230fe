"""What is measured and not asserted. Run each module with `python -m`."""
