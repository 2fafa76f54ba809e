"""W1 and W2 between two equally large sets of frames, by SciPy: python distances.py A.npy B.npy"""
import json
import sys

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist


def least_mean(costs: np.ndarray) -> float:
    return float(costs[linear_sum_assignment(costs)].mean())


distances = cdist(np.load(sys.argv[1]), np.load(sys.argv[2]))
print(json.dumps({"w1": least_mean(distances), "w2": least_mean(distances**2) ** 0.5}))
