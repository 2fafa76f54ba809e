package tfm.learning.djl;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;

/**
 * DJL frees all of a step's arrays at its end. glibc would hand their pages back to the kernel, and the next step would fault them in again, which
 * takes about a fifth of its time.
 */
public final class NativeHeap {
    private static final int M_TOP_PAD = -2;
    private static final int M_MMAP_THRESHOLD = -3;
    private static final int USUAL_PAD = 128 << 10;
    private static final int LARGEST_THRESHOLD = 32 << 20;

    private NativeHeap() {}

    /** Freed pages stay with the process until {@link #release}. */
    public static void retain() {
        call("mallopt", M_MMAP_THRESHOLD, LARGEST_THRESHOLD);
        call("mallopt", M_TOP_PAD, 2 * LARGEST_THRESHOLD);
    }

    public static void release() {
        call("mallopt", M_TOP_PAD, USUAL_PAD);
        call("malloc_trim", 0L);
    }

    /** On Linux, PyTorch has loaded only if there is glibc. */
    private static void call(String function, Object... arguments) {
        if (Platform.isLinux()) {
            NativeLibrary.getProcess().getFunction(function).invokeInt(arguments);
        }
    }
}
