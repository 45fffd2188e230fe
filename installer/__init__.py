"""Sets the product up from a checkout (`run.py`), and builds its packages (`build.py`)."""
