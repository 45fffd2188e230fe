"""One search strategy a module, in plain Python over the compiled loops.

Each module has `run(search, parameters)` and `DEFAULT_STOP`, and is imported only when it is used.
"""

MODULES = {"iaco+": "iaco_plus", "iaco": "iaco", "nsga2": "nsga2", "iga": "iga"}
ALGORITHMS = tuple(MODULES)
