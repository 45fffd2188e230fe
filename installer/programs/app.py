import os
import sys

from fjsp_desktop.ui import main

# The loader has read this already. Programs that the app opens must use the system's libraries, not ours.
if sys.platform == "linux":
    os.environ["LD_LIBRARY_PATH"] = os.environ.pop("LD_LIBRARY_PATH_ORIG", "")

raise SystemExit(main())
