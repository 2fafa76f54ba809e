package tfm.system;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What Linux says of the most resident memory that processes have had. */
final class PeakMemory {
    private PeakMemory() {}

    /** Each one's peak and their sum, which is at least the peak of their total. */
    static String of(List<ProcessHandle> processes) throws IOException {
        List<Long> megabytes = new ArrayList<>();
        for (ProcessHandle process : processes) {
            megabytes.add(megabytes(process, "VmHWM"));
        }
        return megabytes + " MB, in all "
                + megabytes.stream().mapToLong(Long::longValue).sum();
    }

    /** A figure of its status, such as VmRSS, or 0 if there is none. */
    static long megabytes(ProcessHandle process, String figure) throws IOException {
        Path status = Path.of("/proc/" + process.pid() + "/status");
        Matcher found =
                Pattern.compile(figure + ":\\s*(\\d+)").matcher(Files.exists(status) ? Files.readString(status) : "");
        return found.find() ? Long.parseLong(found.group(1)) * 1024 / 1_000_000 : 0;
    }
}
