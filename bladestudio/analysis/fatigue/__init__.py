"""Safety factors, allowable amplitudes and life."""
