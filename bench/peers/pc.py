"""Runs causal-learn's PC on a table of numbers, and prints its time and skeleton."""
import json
import sys
import time

import numpy as np
from causallearn.search.ConstraintBased.PC import pc

request = json.load(sys.stdin)
data = np.loadtxt(request["file"], delimiter=request["separator"], skiprows=1)
start = time.perf_counter()
marks = pc(data, 0.05, request["test"], show_progress=False).G.graph
seconds = time.perf_counter() - start
print(json.dumps({"seconds": seconds, "pairs": np.argwhere(np.triu(marks != 0)).tolist()}))
