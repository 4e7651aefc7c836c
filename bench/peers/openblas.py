"""Times NumPy's matrix products, and prints the best time of each with the BLAS that did them."""
import json
import re
import sys
import timeit
from pathlib import Path

import numpy as np

request = json.load(sys.stdin)
random = np.random.default_rng(0)
seconds = []
for shape in request["shapes"]:
    a = np.asfortranarray(random.normal(size=shape["a"]))
    b = np.asfortranarray(random.normal(size=shape.get("b", (1, 1))))
    work = (lambda: a @ b) if "b" in shape else (lambda: a.T @ a)
    seconds.append(min(timeit.repeat(work, number=1, repeat=request["repeats"])))
# A distribution's NumPy picks its BLAS when it loads, so only the process's own map can name it.
maps = Path("/proc/self/maps")
library = re.search(r"lib[\w-]*openblas[\w.-]*", maps.read_text() if maps.exists() else "")
blas = library.group() if library else "a BLAS that could not be identified as OpenBLAS"
print(json.dumps({"seconds": seconds, "blas": f"NumPy {np.__version__} with {blas}"}))
