"""A library for flexible job shop scheduling: a Problem goes in, and Plans come out."""

from solver.calendar import Calendar
from solver.errors import Fault, PinError, ProblemError, SolverError
from solver.plan import OBJECTIVES, Objectives, Placement, Plan
from solver.problem import Changeover, Job, Machine, Operation, Option, Pin, Problem, Progress
