package tfm.cli.stack;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import tfm.cli.terminal.CommandFailure;
import tfm.core.InputException;

/** Loopback ports. */
final class Ports {
    static final String LOOPBACK = "127.0.0.1";

    private Ports() {}

    /** Fails in one line now, rather than in a server's stack trace later. */
    static void checkFree(int port, String option) {
        if (port < 1 || port > 65_535) {
            throw new InputException("the port " + port + " is not from 1 to 65535; choose another with " + option);
        }
        try {
            open(port).close();
        } catch (IOException e) {
            throw new CommandFailure("port " + port + " is in use or not allowed; choose another with " + option, e);
        }
    }

    static int anyFree() throws IOException {
        try (ServerSocket socket = open(0)) {
            return socket.getLocalPort();
        }
    }

    private static ServerSocket open(int port) throws IOException {
        return new ServerSocket(port, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    }
}
