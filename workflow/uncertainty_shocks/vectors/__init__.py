"""Arithmetic on several chains at once, as LLVM vectors: in numba kernels, or in traced loops."""
