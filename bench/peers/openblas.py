"""Times NumPy's matrix products, and prints the best time of each with the BLAS that did them."""
import json
import sys
import timeit

import numpy as np

request = json.load(sys.stdin)
random = np.random.default_rng(0)
seconds = []
for shape in request["shapes"]:
    a = np.asfortranarray(random.normal(size=shape["a"]))
    b = np.asfortranarray(random.normal(size=shape.get("b", (1, 1))))
    work = (lambda: a @ b) if "b" in shape else (lambda: a.T @ a)
    seconds.append(min(timeit.repeat(work, number=1, repeat=request["repeats"])))
blas = np.show_config(mode="dicts")["Build Dependencies"]["blas"]
print(json.dumps({"seconds": seconds, "blas": f"{blas['name']} {blas['version']}"}))
