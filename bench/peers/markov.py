"""Times SciPy on a PRISM chain: loading it, and availability and reliability on an even grid of times."""

import json
import sys

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import expm_multiply
from timing import median_ms

job = json.load(sys.stdin)
grid = {"start": 0, "stop": job["horizon"], "num": job["times"]}
found = {}


def analyze():
    with open(job["tra"]) as file:
        states = int(file.readline().split()[0])
        table = np.loadtxt(file)
    with open(job["lab"]) as file:
        up = np.array([int(line.split(":")[0]) for line in file.readlines()[1:]])
    rates = sparse.csr_matrix((table[:, 2], table[:, :2].T.astype(int)), shape=(states, states))
    forward = (rates - sparse.diags(np.asarray(rates.sum(axis=1)).ravel())).T.tocsr()
    start = np.zeros(states)
    start[0] = 1
    found["availability"] = expm_multiply(forward, start, **grid)[:, up].sum(axis=1).tolist()
    found["reliability"] = expm_multiply(forward[up][:, up], start[up], **grid).sum(axis=1).tolist()


ms = median_ms(analyze)
print(json.dumps({"ms": ms, **found}))
