package dev.maynard.queue.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueuedItem;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimeTest extends EngineStage {
    @Test
    void aDelayEndsOnTimeAcrossARestartAndUpkeepKnowsWhen() throws IOException {
        engine.putAlone(QUEUE, Item.of("a").withDelay(Duration.ofMillis(300)));
        restart();
        assertThat(engine.maintain()).isEqualTo(Duration.ofMillis(300));
        pass(299);
        assertThat(takeAlone()).isEmpty();
        pass(1);
        assertThat(takeAlone()).isPresent();
    }

    @Test
    void backOffDoublesUpToItsLimitAndOthersGoAhead() {
        operator.configure(
                QUEUE, settings -> settings.withBackOff(Duration.ofSeconds(1)).withMaxBackOff(Duration.ofSeconds(5)));
        engine.putAlone(QUEUE, Item.of("failing"));
        for (long pause : List.of(1000, 2000, 4000, 5000, 5000)) {
            UnitOfWork unit = engine.begin();
            assertThat(take(unit).orElseThrow().text()).isEqualTo("failing");
            unit.rollback();
            pass(pause - 1);
            engine.putAlone(QUEUE, Item.of("younger"));
            assertThat(takeAlone().orElseThrow().text()).isEqualTo("younger");
            pass(1);
        }
    }

    @Test
    void anItemExpiresUnlessItIsTakenOrHeld() {
        for (String text : List.of("taken", "held", "ready")) {
            engine.putAlone(QUEUE, Item.of(text).withTimeToLive(Duration.ofSeconds(1)));
        }
        engine.putAlone(QUEUE, Item.of("delayed").withDelay(Duration.ofHours(1)).withTimeToLive(Duration.ofSeconds(1)));
        UnitOfWork unit = engine.begin();
        take(unit);
        long held = items(QUEUE).get(1).id();
        operator.hold(QUEUE, held);
        pass(1000);
        assertThat(items(QUEUE)).extracting(QueuedItem::text).containsExactly("taken", "held");

        unit.rollback();
        operator.release(QUEUE, held);
        assertThat(takeAlone()).isEmpty();
        assertThat(report().totals().expired()).isEqualTo(4);
        assertThat(items("errors")).isEmpty();
    }

    @Test
    void aKeptItemThatExpiredWhileTheNodeWasDownLivesOnInTheErrorQueue() throws IOException {
        operator.configure(QUEUE, settings -> settings.withKeepsExpired(true));
        engine.putAlone(QUEUE, Item.of("a").withTimeToLive(Duration.ofSeconds(1)));
        pass(5000);
        restart();

        assertThat(items("errors").get(0).failure().orElseThrow().reason()).contains("expired");
        operator.moveBack("errors");
        pass(5000);
        assertThat(takeAlone()).isPresent();
    }

    @Test
    void aClockThatIsSetBackDelaysNothing() throws IOException {
        engine.putAlone(QUEUE, Item.of("a"));
        millis.addAndGet(-3_600_000);
        restart();

        assertThat(report().oldestAge()).isZero();
        assertThat(takeAlone()).isPresent();
    }

    @Test
    void theOldestItemsAgeRaisesAnAlert() {
        operator.configure(QUEUE, settings -> settings.withAlertAge(Duration.ofMinutes(1)));
        engine.putAlone(QUEUE, Item.of("a"));
        pass(59_999);
        engine.putAlone(QUEUE, Item.of("b"));
        assertThat(report().alerts()).isEmpty();
        pass(1);
        assertThat(report().alerts())
                .containsExactly("The oldest item of queue 'orders' is 60 s old, and its alert is set at 60 s.");
        takeAlone();
        assertThat(report().oldestAge()).isEqualTo(Duration.ofMillis(1));
    }
}
