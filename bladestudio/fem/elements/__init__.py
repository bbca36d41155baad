"""Element kinds: their shape functions, matrices and stresses."""
