"""A library for flexible job shop scheduling: a Problem goes in, and Plans come out.

The names here and the classes in `solver.parameters` are its public interface.
"""

from solver.algorithms import ALGORITHMS
from solver.bounds import lower_bounds
from solver.calendar import Calendar
from solver.changes import Changes, changes
from solver.check import Verdict, check
from solver.errors import Fault, PinError, ProblemError, SolverError
from solver.front import recommend
from solver.plan import OBJECTIVES, Objectives, Placement, Plan
from solver.problem import Changeover, Job, Machine, Operation, Option, Pin, Problem, Progress
from solver.result import Result
from solver.solve import repair, solve, warm_up
from solver.stop import Stop

__all__ = [
    "ALGORITHMS", "OBJECTIVES", "Calendar", "Changeover", "Changes", "Fault", "Job", "Machine", "Objectives",
    "Operation", "Option", "Pin", "PinError", "Placement", "Plan", "Problem", "ProblemError", "Progress",
    "Result", "SolverError", "Stop", "Verdict", "changes", "check", "lower_bounds", "recommend", "repair",
    "solve", "warm_up",
]  # fmt: skip
