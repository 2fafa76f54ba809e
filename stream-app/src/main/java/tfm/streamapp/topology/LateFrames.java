package tfm.streamapp.topology;

import java.time.Instant;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Live frames that got no forecast are no error, but their producer may wonder. This tells the log now and then. */
final class LateFrames {
    private static final Logger LOG = LoggerFactory.getLogger(LateFrames.class);

    private long count;
    private String example = "";

    void add(String key, Instant time, Instant newest) {
        if (count++ == 0) {
            example = key.replaceAll("\\p{Cntrl}", " ") + " at " + time + ", when its newest slot was " + newest;
        }
    }

    void report() {
        if (count > 0) {
            LOG.info("Late or repeated frames, which get no forecast: {}. The first was of {}", count, example);
            count = 0;
        }
    }
}
