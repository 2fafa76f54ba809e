package tfm.learning;

/** Where to train. */
public enum DeviceChoice {
    /** A GPU if there is one, and otherwise the CPU. */
    AUTO,
    CPU,
    CUDA
}
