package tfm.catalog.client;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Arrays;
import org.apache.kafka.common.utils.Utils;

/** Kafka's clients time out alike whether nothing listens or a broker is too slow. A plain connection tells the two apart. */
final class Silence {
    private static final int CONNECT_MILLIS = 1000;

    private Silence() {}

    /** Why the bootstrap addresses have not answered in so much time. */
    static String explain(String bootstrap, Duration waited) {
        return Arrays.stream(bootstrap.split(",", -1)).map(String::strip).allMatch(Silence::isVacant)
                ? "no broker answers there; start one with 'tfm up', or check --bootstrap"
                : ("the request timed out after %d s; the broker may be overloaded or behind a firewall, may want TLS or SASL"
                                + " (--kafka-config), or may advertise an address that cannot be reached from here")
                        .formatted(waited.toSeconds());
    }

    private static boolean isVacant(String address) {
        try (Socket socket = new Socket()) {
            socket.connect(new InetSocketAddress(Utils.getHost(address), Utils.getPort(address)), CONNECT_MILLIS);
            return false;
        } catch (IOException e) {
            return !(e instanceof SocketTimeoutException);
        }
    }
}
