"""Times one of causal-learn's FastKCI tests on the columns x, y, z1, z2, … given as JSON on standard input."""
import json
import sys
import time

import numpy as np
from causallearn.utils.cit import CIT

task = json.load(sys.stdin)
data = np.array(task["columns"]).T
np.random.seed(0)
test = CIT(data, "fastkci", K=task["components"], J=task["partitions"])
start = time.perf_counter()
p = test(0, 1, list(range(2, data.shape[1])))
print(json.dumps({"seconds": time.perf_counter() - start, "p": float(p)}))
