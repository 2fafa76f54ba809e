"""Writes this folder's arrays with NumPy and SciPy, so that the readers are tested on what those really write."""

import numpy as np
import scipy.io
import scipy.sparse

frames = np.array(
    [[61.5, 40.25, 12, -3.5], [60.5, np.nan, 13.75, -2], [58, 42.5, 15.5, 0.25],
     [55.25, 44.5, 11.5, 1.5], [57.5, 41.75, 10.25, 2.5], [59.75, 39.5, 9.5, -1.25]])
features = np.stack([frames * 0, frames, frames + 1], axis=-1)
ring = np.array([[0, 1, 0], [0, 0, 1], [1, 0, 0]], dtype=float)

np.save("f4.npy", frames.astype("<f4"))
np.save("f8-big-fortran.npy", np.asfortranarray(frames.astype(">f8")))
np.save("f2.npy", frames.astype("<f2"))
np.save("transposed.npy", frames.T.copy())
np.save("pickled.npy", np.array([{"a": 1}], dtype=object))
np.save("edge-index.npy", np.array([[0, 1, 2, 0], [1, 2, 0, 1]]))
for kind in ["u1", "i1", ">u2", "<i2", "<u4", ">i4", "<i8", ">u8"]:
    np.save(f"whole-{kind.strip('<>')}.npy", np.array([[1, 2, 3, 100], [5, 6, 7, 8]], dtype=kind))
np.savez("features.npz", data=features)
np.savez_compressed("two.npz", speed=frames, flow=frames * 2)
scipy.io.savemat("plain.mat", {"tc": frames.T, "tr": 0.72, "subject": "one"})
scipy.io.savemat("two.mat", {"speed": frames, "ring": scipy.sparse.csc_matrix(ring)}, do_compression=True)
