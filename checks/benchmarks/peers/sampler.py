"""The speed of the paper's sampler, on PyTorch and on NumPy: python sampler.py LAPLACIAN.npy COUNT

It takes 1,000 Euler steps of a residual network of three layers of 256. The time does not depend on the weights.
"""
import json
import sys
import time

import numpy as np
import torch

STEPS, WIDTH, CLOCK = 1000, 256, 128

rates, basis = (array.astype("f4") for array in np.linalg.eigh(np.load(sys.argv[1])))
count, modes = int(sys.argv[2]), len(rates)
random = np.random.default_rng(0)


def normal(rows: int, columns: int) -> np.ndarray:
    return random.standard_normal((rows, columns), "f4") / np.float32(rows**0.5)


def samples_a_second(own, affine, silu) -> float:
    """`own` turns an array into the library's own type."""
    shapes = [(modes, WIDTH), (CLOCK, WIDTH), (WIDTH, WIDTH), (WIDTH, WIDTH), (WIDTH, WIDTH), (WIDTH, modes)]
    enter, when, first, second, third, leave = [(own(normal(*shape)), own(normal(shape[1], 1)[:, 0])) for shape in shapes]
    clocks, kept = own(normal(STEPS, CLOCK)), own(1 - rates / STEPS)
    began = time.perf_counter()
    state = own(normal(count, modes))
    for step in range(STEPS):
        hidden = affine(state, *enter)
        hidden += affine(clocks[step : step + 1], *when)
        hidden += affine(silu(affine(silu(affine(hidden, *first)), *second)), *third)
        state *= kept
        state += affine(hidden, *leave) / STEPS
    assert np.isfinite(np.asarray(state @ own(basis).T)).all()
    return count / (time.perf_counter() - began)


with torch.inference_mode():
    on_torch = samples_a_second(torch.from_numpy, lambda x, w, b: torch.addmm(b, x, w), torch.nn.functional.silu)
on_numpy = samples_a_second(lambda array: array, lambda x, w, b: x @ w + b, lambda x: x / (1 + np.exp(-x)))
print(json.dumps({"PyTorch": on_torch, "NumPy": on_numpy}))
