"""Some rows of an array, as a file of their own: python rows.py IN.npy FROM TO OUT.npy"""
import sys

import numpy as np

np.save(sys.argv[4], np.load(sys.argv[1])[int(sys.argv[2]) : int(sys.argv[3])])
