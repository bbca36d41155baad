"""Designing with the solver: dimensions, sensitivities, sweeps and automatic detuning."""
