package tfm.cli.stack;

/** Turns SIGINT and SIGTERM into an orderly stop with exit code 0, since that is how a server is meant to end. */
final class Shutdown {
    private final Thread hook;

    private Shutdown(Runnable stop) {
        hook = new Thread(
                () -> {
                    stop.run();
                    Runtime.getRuntime().halt(0);
                },
                "shutdown");
        Runtime.getRuntime().addShutdownHook(hook);
    }

    static Shutdown onSignal(Runnable stop) {
        return new Shutdown(stop);
    }

    /** For a command that ends by itself. If a signal came first, this waits for its stop and never returns. */
    void cancel() throws InterruptedException {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException e) {
            Thread.currentThread().join();
        }
    }
}
