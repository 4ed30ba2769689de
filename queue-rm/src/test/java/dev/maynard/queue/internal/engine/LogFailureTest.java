package dev.maynard.queue.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.log.internal.store.FateUnknownException;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueueException.Reason;
import dev.maynard.queue.item.QueuedItem;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class LogFailureTest extends EngineStage {
    private void loseTheAnswersOf(String call) {
        tripwire = method -> {
            if (method.equals(call)) throw new FateUnknownException("I/O error", new IOException());
        };
    }

    @Test
    void aCommitOfUnknownFateSaysSoAndTheNextOpeningDecides() {
        engine.putAlone(QUEUE, Item.of("old"));
        UnitOfWork unit = engine.begin();
        take(unit);
        unit.put(QUEUE, Item.of("new"));
        loseTheAnswersOf("force");

        assertThatThrownBy(unit::commit)
                .isInstanceOfSatisfying(
                        QueueException.class, e -> assertThat(e.reason()).isEqualTo(Reason.OUTCOME_UNKNOWN));
        unit.rollback();
        assertThat(unit.isRolledBack()).isFalse();
        assertThatThrownBy(this::takeAlone).hasMessageContaining("out of use");
        engine.maintain();
        assertThat(items(QUEUE)).extracting(QueuedItem::text).containsExactly("new");
    }

    @Test
    void aTakeThatRunsOutOfMemoryAsItWritesLeavesNoMarkBehindItsItem() throws IOException {
        engine.putAlone(QUEUE, Item.of("a"));
        tripwire = method -> {
            if (method.equals("appendPromptly")) throw new OutOfMemoryError();
        };
        assertThatThrownBy(() -> take(engine.begin())).isInstanceOf(OutOfMemoryError.class);
        engine.maintain();

        assertThat(takeAlone()).isPresent();
        restart();
        assertThat(items(QUEUE)).isEmpty();
    }

    @Test
    void aLogThatKeepsFailingIsOpenedOnceASecond() {
        loseTheAnswersOf("force");
        assertThatThrownBy(() -> engine.putAlone(QUEUE, Item.of("a"))).isInstanceOf(QueueException.class);
        engine.maintain();
        assertThat(operator.problem()).isEmpty();

        pass(400);
        assertThatThrownBy(() -> engine.putAlone(QUEUE, Item.of("b"))).isInstanceOf(QueueException.class);
        assertThat(engine.maintain()).isEqualTo(Duration.ofMillis(600));
        assertThat(operator.problem()).isPresent();
        pass(600);
        engine.maintain();
        assertThat(operator.problem()).isEmpty();
    }
}
