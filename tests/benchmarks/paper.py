"""The comparison of the paper's section 4.4 on a folder of instances, and what the paper reports.

Other options go to `fjsp compare`: with `--time S` the algorithms get equal time, not the paper's budgets.
"""

import argparse
import sys
from pathlib import Path

from fjsp_desktop.cli import main as fjsp
from fjsp_desktop.formats.examples import examples

CLAIMS = """\
The paper reports, on its own 28 instances:
  set coverage (wins/losses/ties)   iaco against iga 27/1/0, against nsga2 25/1/2; nsga2 against iga 14/6/8
  the most plans                    iaco 26, nsga2 2, iga 0
  the best of each objective        iaco 20, 24, 24, 25; nsga2 4, 3, 3, 2; iga 4, 1, 1, 1"""


def main():
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument(
        "--folder", type=Path, default=examples()[0].path.parent, help="default: the examples"
    )
    parser.add_argument("--runs", default="10", help="default: 10, as in the paper")
    args, others = parser.parse_known_args()
    files = sorted(str(path) for pattern in ("*.xlsx", "*.fjs") for path in args.folder.glob(pattern))
    if not files:
        parser.error(f"{args.folder} holds no .xlsx or .fjs file")
    status = fjsp(["compare", *files, "--algorithms", "iaco,nsga2,iga", "--runs", args.runs, *others])
    print(CLAIMS, file=sys.stderr)
    sys.exit(status)


if __name__ == "__main__":
    main()
