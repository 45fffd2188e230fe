"""From tables to the solver's Problem, with every error and likely slip tied to its cells."""
