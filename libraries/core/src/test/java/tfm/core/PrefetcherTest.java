package tfm.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PrefetcherTest {
    @Test
    void resultsComeInOrderAndAFailureAsItWasThrown() {
        Prefetcher<Integer> squares = Prefetcher.of(1, 100, index -> {
            if (index == 70) {
                throw new InputException("row 70");
            }
            return index * index;
        });

        assertThat(Stream.generate(squares::next).limit(70))
                .containsExactlyElementsOf(
                        IntStream.range(0, 70).mapToObj(i -> i * i).toList());
        assertThatThrownBy(squares::next).isInstanceOf(InputException.class).hasMessage("row 70");
    }

    @Test
    void onlyAFewOfEndlessJobsAreTaken() {
        AtomicInteger taken = new AtomicInteger();
        Prefetcher<Integer> numbers =
                new Prefetcher<>(1, Stream.generate(taken::getAndIncrement).map(number -> () -> number));

        assertThat(numbers.next()).isZero();
        assertThat(taken.get()).isBetween(3, 33);
    }

    @Test
    void onHugeFramesOneJobWorksWhileTheResultBeforeItIsUsed() {
        AtomicInteger taken = new AtomicInteger();
        new Prefetcher<Integer>(
                        Integer.MAX_VALUE,
                        Stream.generate(taken::getAndIncrement).map(number -> () -> number))
                .next();

        assertThat(taken).hasValue(2);
    }
}
