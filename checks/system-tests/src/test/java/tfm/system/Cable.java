package tfm.system;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A TCP proxy on loopback that can stop carrying bytes, as a network partition does. What was under way arrives late. */
final class Cable implements AutoCloseable {
    final int port = TfmProcess.freePort();
    final int targetPort = TfmProcess.freePort();

    private final ServerSocket listener = new ServerSocket(port, 100, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private volatile CountDownLatch mended = new CountDownLatch(0);

    Cable() throws IOException {
        threads.submit(() -> {
            while (true) {
                Socket client = listener.accept();
                threads.submit(() -> connect(client));
            }
        });
    }

    void cut() {
        mended = new CountDownLatch(1);
    }

    void mend() {
        mended.countDown();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }

    private Void connect(Socket client) throws IOException, InterruptedException {
        try (client;
                Socket target = new Socket(InetAddress.getLoopbackAddress(), targetPort)) {
            threads.submit(() -> carry(target, client));
            return carry(client, target);
        }
    }

    private Void carry(Socket from, Socket to) throws IOException, InterruptedException {
        try (to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[1 << 16];
            for (int count = from.getInputStream().read(buffer);
                    count >= 0;
                    count = from.getInputStream().read(buffer)) {
                mended.await();
                to.getOutputStream().write(buffer, 0, count);
            }
            mended.await();
            return null;
        }
    }
}
