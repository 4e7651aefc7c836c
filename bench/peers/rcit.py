"""Times causal-learn's RCIT on the columns x, y, z1, z2, … given as JSON on standard input."""
import json
import sys
import time

import numpy as np
from causallearn.utils.cit import CIT

task = json.load(sys.stdin)
data = np.array(task["columns"]).T
np.random.seed(0)
times = []
for _ in range(task["repeats"]):
    # A new object each time, since one remembers its answers.
    test = CIT(data, "rcit")
    start = time.perf_counter()
    test(0, 1, list(range(2, data.shape[1])))
    times.append(time.perf_counter() - start)
print(json.dumps({"seconds": float(np.median(times))}))
