package tfm.core.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CourseTest {
    /** A "b" marks backfill, and an "s" a frame without a time of its own. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        0 1 2 5 4 6           | 0 1 2 5 5 6           | 6
        0 1 900 2 3           | 0 1 900 2 3           | 3
        0 1 900 2 3 4 5 901 6 7 8 9 902 10 | 0 1 900 2 3 4 5 901 6 7 8 9 902 10 | 10
            0 -900 1 -899 2 -898 3 -897 | 0 -900 1 -899 2 -898 3 3 | 3
            0 1 5s 2 3 4 5 6      | 0 1 5 2 3 4 5 6       | 6
            0 1s 3s 4s            | 0 1 3 4               | 4
            0 1 900 500b          | 0 1 900 900           | 500
        0 1 900 901 902 2     | 0 1 900 901 902 902   | 902
        0 1 900 899 900       | 0 1 900 900 900       | 1
        0 -900 -899           | 0 -900 -899           | -899
        0 1 -900 2            | 0 1 1 2               | 2
        0 20 40 60            | 0 20 40 60            | 40
        0 1 12 2b 3b 4b       | 0 1 12 12 12 12       | 12
        0 -20b -19b 1         | 0 0 0 1               | -19
        """)
    void theNewestFrameIsThatOfTheLineThatGoesOn(String slots, String heads, long settled) {
        Course course = Course.startingAt(Instant.EPOCH);
        List<String> seen = new ArrayList<>();

        for (String slot : slots.split(" ", -1)) {
            course = course.after(
                    Long.parseLong(slot.replaceAll("[bs]", "")),
                    new Course.Arrival(!slot.endsWith("b"), slot.endsWith("s")));
            seen.add(Long.toString(course.head()));
        }

        assertThat(String.join(" ", seen)).isEqualTo(heads);
        assertThat(course.settled()).isEqualTo(settled);
    }
}
