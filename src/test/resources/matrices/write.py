"""Writes the .mat files in this folder, with SciPy and h5py. MatFileTest holds the same matrices."""

import h5py
import numpy as np
from scipy import io, sparse

MODEL = {
    "J": np.array([[0, 1, 0], [-1, 0, 2.5], [0, -2.5, 0]]),
    "R": np.diag([0, 0.25, 0]),
    "Q": np.array([[4, -1, 0], [-1, 3, 0], [0, 0, 1e-12]]),
    "G": np.array([[1, 0], [0, 0], [200, -3]], dtype=np.int16),
    "E": np.zeros((0, 0)),
    "S": np.zeros((2, 2)),
}
SPARSE = {name: sparse.csc_matrix(m, dtype=float) for name, m in MODEL.items() if m.size}
CLUTTER = {"n": 3.0, "e": np.ones((3, 1)), "title": "a model", "options": {"tolerance": 1e-6}}


def save_v73(path, variables):
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, m in variables.items():
            kind = "double" if m.dtype == float else m.dtype.name
            if sparse.issparse(m):
                node = file.create_group(name)
                node.attrs["MATLAB_sparse"] = np.uint64(m.shape[0])
                node["jc"] = m.indptr.astype(np.uint64)
                if m.nnz:
                    node["ir"], node["data"] = m.indices.astype(np.uint64), m.data
            elif m.size == 0:
                node = file.create_dataset(name, data=np.uint64(m.shape))
                node.attrs["MATLAB_empty"] = np.uint8(1)
            elif m.size > 1e9:  # only claimed: no chunk is ever written
                node = file.create_dataset(name, shape=m.shape, dtype=float, chunks=(8, 8))
            else:
                node = file.create_dataset(name, data=m.T, compression="gzip")
            node.attrs["MATLAB_class"] = np.bytes_(kind)
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\0\2IM")


io.savemat("dense-v6.mat", {**CLUTTER, **MODEL})
io.savemat("sparse-v7.mat", {**CLUTTER, **SPARSE}, do_compression=True)
save_v73("dense-v73.mat", MODEL)
save_v73("sparse-v73.mat", SPARSE)
save_v73("huge-v73.mat", {"J": np.broadcast_to(0.0, (100_000, 100_000))})
