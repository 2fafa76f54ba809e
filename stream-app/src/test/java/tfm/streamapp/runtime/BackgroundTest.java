package tfm.streamapp.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class BackgroundTest {
    @Test
    void aTaskGoesOnAfterAnyException() throws InterruptedException {
        Background background = new Background(Executors.newSingleThreadScheduledExecutor());
        CountDownLatch runs = new CountDownLatch(3);

        background.repeat("A test's task", Duration.ofMillis(1), () -> {
            runs.countDown();
            throw new IllegalStateException("expected");
        });

        assertThat(runs.await(1, TimeUnit.MINUTES)).isTrue();
        background.executor().shutdownNow();
    }
}
