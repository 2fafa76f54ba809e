package tfm.catalog.define;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import tfm.avro.FrameMark;
import tfm.catalog.CatalogStream;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.domain.Layout;
import tfm.core.spectrum.Basis;

class RedefinitionTest {
    private final CatalogStream old = define(null, "period: 5m", false, "a", "b").stream();

    @Test
    void theSameDefinitionChangesNothing() {
        assertThat(define(old, "period: 300s", false, "a", "b"))
                .isEqualTo(new Redefinition(Redefinition.Change.UNCHANGED, old));
    }

    @Test
    void anotherSettingKeepsTheIncarnationAndTheBasis() {
        Redefinition result = define(old, "period: 5m\nmin: 0", false, "a", "b");

        assertThat(result.change()).isEqualTo(Redefinition.Change.UPDATED);
        assertThat(result.stream().incarnation()).isEqualTo(old.incarnation());
        assertThat(result.stream().signalStream().basis())
                .isSameAs(old.signalStream().basis());
    }

    @Test
    void storedFramesFollowTheirIdsToNewElements() {
        CatalogStream changed = define(old, "period: 5m", false, "c", "b", "a").stream();

        assertThat(changed.align(old.signalStream().layout().id(), new float[] {1, 2})
                        .orElseThrow())
                .containsExactly(Float.NaN, 2, 1);
    }

    @Test
    void aMarkDoesNotApplyToATopicThatWasMadeAnew() {
        assertThat(old.layoutAt(0, 4, Instant.EPOCH)).isEmpty();
        assertThat(old.layoutAt(0, 5, Instant.EPOCH)).isPresent();
        assertThat(old.layoutAt(0, 4, Instant.ofEpochSecond(3600))).isPresent();
    }

    @Test
    void aForecastThatWouldFillTheHeapIsRefused() {
        String[] ids = Layout.numbered(40).elements().toArray(String[]::new);

        assertThatThrownBy(() -> define(null, "period: 5m\nforecast: {members: 1024, horizon: 512}", false, ids))
                .hasMessageContaining("limit of 20000000");
    }

    @Test
    void anotherPeriodNeedsReplace() {
        assertThatThrownBy(() -> define(old, "period: 1m", false, "a", "b"))
                .hasMessageContainingAll("5m", "1m", "--replace");
        assertThat(define(old, "period: 1m", true, "a", "b").stream().incarnation())
                .isNotEqualTo(old.incarnation());
    }

    @Test
    void moreChannelsNeedReplaceAndMakeAnotherLayout() {
        assertThatThrownBy(() -> define(old, "period: 5m\nchannels: 2", false, "a", "b"))
                .hasMessageContainingAll("channels 1", "--replace");
        assertThat(define(old, "channels: 2", true, "a", "b").stream()
                        .signalStream()
                        .layout()
                        .id())
                .isNotEqualTo(old.signalStream().layout().id());
    }

    private static Redefinition define(CatalogStream before, String settings, boolean replace, String... ids) {
        Domain domain = Domain.ofLaplacian(new Layout(List.of(ids)), true, new double[ids.length][ids.length]);
        StreamDefinition definition = StreamDefinition.parse("name: s\ndomain: {edges: e}\n" + settings);
        return Redefinition.of(
                before,
                definition,
                domain,
                replace,
                () -> Basis.of(domain, null, Progress.SILENT),
                () -> new FrameMark(List.of(5L), List.of(), Instant.EPOCH, List.of()));
    }
}
