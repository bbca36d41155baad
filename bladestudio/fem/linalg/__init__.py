"""Ordering, factorization and dense kernels. They know nothing of sectors."""
