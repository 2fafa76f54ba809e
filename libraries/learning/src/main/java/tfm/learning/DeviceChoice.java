package tfm.learning;

/** Where to train. */
public enum DeviceChoice {
    /** A GPU if there is one that this build can use, and otherwise the CPU. */
    AUTO,
    CPU,
    CUDA
}
