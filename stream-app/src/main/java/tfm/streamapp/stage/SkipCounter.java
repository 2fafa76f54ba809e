package tfm.streamapp.stage;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.Spectrum;

/** Live frames that got no output are no error, but their producer may wonder. This tells the log now and then. */
public final class SkipCounter {
    private static final Logger LOG = LoggerFactory.getLogger(SkipCounter.class);

    private final String subject;
    private long count;
    private String example = "";

    public SkipCounter(String subject) {
        this.subject = subject;
    }

    public void add(Spectrum frame, String detail) {
        if (count++ == 0) {
            example = frame.getStream() + "/" + frame.getSeries().replaceAll("\\p{Cntrl}", " ") + " at "
                    + frame.getTime() + ", " + detail;
        }
    }

    public void report() {
        if (count > 0) {
            LOG.info("{}: {}. The first was of {}", subject, count, example);
            count = 0;
        }
    }
}
