"""The lowest 500 modes of a Hodge Laplacian on edges, by SciPy's shift-invert Lanczos: python modes.py FOLDER"""
import json
import sys
import time
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigsh


def simplices(name: str, corners: int) -> list[list[int]]:
    return np.loadtxt(Path(sys.argv[1], name), int, delimiter=",", skiprows=1, usecols=range(corners)).tolist()


edges, triangles = simplices("edges.csv", 2), simplices("triangles.csv", 3)
side = {(a, b): (i, 1.0) for i, (a, b) in enumerate(edges)} | {(b, a): (i, -1.0) for i, (a, b) in enumerate(edges)}
ends = sparse.csr_array((np.tile([-1.0, 1.0], len(edges)), (np.ravel(edges), np.arange(len(edges)).repeat(2))))
places, signs = zip(*(side[pair] for a, b, c in triangles for pair in ((a, b), (b, c), (c, a))))
sides = sparse.csr_array((signs, (places, np.arange(len(triangles)).repeat(3))), (len(edges), len(triangles)))
laplacian = (ends.T @ ends + sides @ sides.T).tocsc()

began = time.perf_counter()
values, _ = eigsh(laplacian, 500, sigma=-1e-3)
print(json.dumps({"seconds": time.perf_counter() - began, "eigenvalues": sorted(values)}))
