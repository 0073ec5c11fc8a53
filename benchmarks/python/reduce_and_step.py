"""What an engineer would write in SciPy for the benchmark's part: read, reduce, and step.

It takes 120 Ritz vectors on trust, and has no error control. Arguments: the rows of the hammer and
of the tip, counted from 1. It prints the tip's last speed.
"""
import sys

import numpy as np
import scipy.linalg
import scipy.sparse
import scipy.sparse.linalg

VECTORS, STEP, STEPS = 120, 5e-5, 2000


def matrix(path: str) -> scipy.sparse.csc_matrix:
    rows, columns, values = np.loadtxt(path, unpack=True)
    half = scipy.sparse.coo_matrix((values, (rows.astype(int) - 1, columns.astype(int) - 1)))
    return (half + scipy.sparse.triu(half, 1).T).tocsc()


stiffness, mass = matrix("part.sti"), matrix("part.mas")
ports = [int(row) - 1 for row in sys.argv[1:3]]
factor = scipy.sparse.linalg.splu(
    stiffness, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
)

basis = np.zeros((mass.shape[0], VECTORS), order="F")
loads = np.zeros((mass.shape[0], 2))
loads[ports, [0, 1]] = 1
for size in range(0, VECTORS, 2):
    block, known = factor.solve(loads), basis[:, :size]
    for _ in range(2):
        block -= known @ (known.T @ (mass @ block))
    loads = mass @ block
    scale = np.linalg.inv(np.linalg.cholesky(block.T @ loads)).T
    basis[:, size : size + 2], loads = block @ scale, loads @ scale
squares, shapes = np.linalg.eigh(basis.T @ (stiffness @ basis))
hit, tip = basis[ports] @ shapes

# The states are the modes and the weight, their rates, and the hammer's force and its slope.
n = VECTORS + 1
link = np.outer(np.append(tip, -1), np.append(tip, -1))
masses = np.append(np.ones(VECTORS), 0.04)[:, None]
system = np.zeros((2 * n + 2, 2 * n + 2))
system[:n, n : 2 * n] = np.eye(n)
system[n : 2 * n, :n] = -(np.diag(np.append(squares, 0)) + 26000 * link) / masses
system[n : 2 * n, n : 2 * n] = -(np.diag(np.append(5 + 1e-6 * squares, 0)) + 8.5 * link) / masses
system[n : 2 * n - 1, 2 * n] = hit
system[2 * n, 2 * n + 1] = 1 / STEP
balanced, scaling = scipy.linalg.matrix_balance(STEP * system, permute=False)
flow = (scaling @ scipy.linalg.expm(balanced) / np.diag(scaling))[: 2 * n]

times, forces = np.loadtxt("hammer.csv", delimiter=",", skiprows=1, unpack=True)
force = np.interp(STEP * np.arange(STEPS + 1), times, forces)
state = np.zeros(2 * n)
for now, then in zip(force, force[1:]):
    state = flow @ np.append(state, [now, then - now])
print(tip @ state[n:-1])
