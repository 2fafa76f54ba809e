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

    /** A cancelled fit can end after the next one has begun. */
    private static int fits;

    private NativeHeap() {}

    /** Freed pages stay with the process until the last {@link #release}. The threshold stays for good, at the most that glibc would choose itself. */
    public static synchronized void retain() {
        fits++;
        call("mallopt", M_MMAP_THRESHOLD, LARGEST_THRESHOLD);
        call("mallopt", M_TOP_PAD, 2 * LARGEST_THRESHOLD);
    }

    public static synchronized void release() {
        if (--fits == 0) {
            call("mallopt", M_TOP_PAD, USUAL_PAD);
            call("malloc_trim", 0L);
        }
    }

    /** On Linux, PyTorch has loaded only if there is glibc. */
    private static void call(String function, Object... arguments) {
        if (Platform.isLinux()) {
            NativeLibrary.getProcess().getFunction(function).invokeInt(arguments);
        }
    }
}
