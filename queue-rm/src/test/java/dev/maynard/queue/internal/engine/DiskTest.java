package dev.maynard.queue.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.maynard.queue.internal.format.BranchName;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueueException.Reason;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.item.QueuedItem.State;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class DiskTest extends EngineStage {
    private static final Item KILOBYTE = Item.of(new byte[1024]);

    @Test
    void onlyACommitOrAVoteCostsASync() {
        engine.putAlone(QUEUE, KILOBYTE);
        UnitOfWork local = engine.begin();
        assertSyncs(0, () -> local.put(QUEUE, KILOBYTE));
        assertSyncs(0, () -> take(local));
        assertSyncs(1, local::commit);

        UnitOfWork failing = engine.begin();
        take(failing);
        assertSyncs(0, failing::rollback);

        UnitOfWork global = engine.begin();
        BranchName branch = new BranchName(1, new byte[1], new byte[1]);
        assertSyncs(0, () -> take(global));
        assertSyncs(1, () -> global.prepare(branch));
        assertSyncs(1, () -> engine.finish(branch, true));
        assertSyncs(0, this::takeAlone);
    }

    private void assertSyncs(int expected, Runnable step) {
        int before = disk.syncs;
        step.run();
        assertThat(disk.syncs - before).isEqualTo(expected);
    }

    @Test
    void spaceComesBackWhileTheOldestItemIsHeld() throws IOException {
        engine.putAlone(QUEUE, Item.of("old"));
        operator.hold(QUEUE, items(QUEUE).get(0).id());
        for (int i = 0; i < 1000; i++) engine.putAlone(QUEUE, KILOBYTE);
        assertThat(disk.used()).isGreaterThan(15 * SEGMENT_BYTES);
        UnitOfWork unit = engine.begin();
        for (int i = 0; i < 1000; i++) assertThat(take(unit)).isPresent();
        unit.commit();

        for (int i = 0; i < 100 && engine.maintain().isZero(); i++) pass(1);
        assertThat(disk.used()).isLessThan(3 * SEGMENT_BYTES);
        restart();
        assertThat(items(QUEUE))
                .extracting(QueuedItem::text, QueuedItem::state)
                .containsExactly(tuple("old", State.HELD));
    }

    @Test
    void putsStopShortOfAFullDiskSoThatTakesCanEmptyIt() {
        disk.capacity = 2_000_000;
        int accepted = fillUntil(Reason.FULL, "nearly full");

        assertThat(accepted).isGreaterThan(1000);
        for (int i = 0; i < accepted; i++) {
            UnitOfWork unit = engine.begin();
            assertThat(take(unit)).isPresent();
            unit.commit();
        }
        assertThat(report().depth()).isZero();
        engine.putAlone(QUEUE, KILOBYTE);
    }

    @Test
    void aDiskThatAnotherProgramFillsStopsTheQueuesUntilThereIsRoom() {
        engine.putAlone(QUEUE, KILOBYTE);
        UnitOfWork open = engine.begin();
        take(open);
        disk.capacity = disk.used();
        int accepted = 1 + fillUntil(Reason.UNAVAILABLE, "No space left on device");

        engine.maintain();
        assertThat(operator.problem().orElseThrow()).contains("No space left on device");
        assertThat(report().depth()).isEqualTo(accepted);
        assertThatThrownBy(this::takeAlone).hasMessageContaining("No space left on device");

        disk.capacity = Long.MAX_VALUE;
        pass(1000);
        engine.maintain();
        assertThat(operator.problem()).isEmpty();
        assertThatThrownBy(() -> open.put(QUEUE, KILOBYTE)).hasMessageContaining("failed during this transaction");
        assertThatThrownBy(open::commit).hasMessageContaining("failed during this transaction");
        assertThat(report().ready()).isEqualTo(accepted);
        assertThat(report().totals().added()).isEqualTo(accepted);
    }

    @Test
    void theQueuesRefuseMoreItemsThanTheHeapCouldReopen() throws IOException {
        limits = new MemoryLimits(5, limits.unwrittenBytes());
        restart();
        engine.putAlone("other", KILOBYTE);

        assertThat(fillUntil(Reason.FULL, "raise -Xmx")).isEqualTo(4);
        takeAlone();
        engine.putAlone(QUEUE, KILOBYTE);
    }

    private int fillUntil(Reason reason, String words) {
        for (int accepted = 0; accepted < 5000; accepted++) {
            try {
                engine.putAlone(QUEUE, KILOBYTE);
            } catch (QueueException e) {
                assertThat(e).hasMessageContaining(words);
                assertThat(e.reason()).isEqualTo(reason);
                return accepted;
            }
        }
        throw new AssertionError("Nothing was refused.");
    }

    @Test
    void upkeepSyncsOnceASecondHoweverOftenItemsAreGivenBack() {
        engine.putAlone(QUEUE, KILOBYTE);
        assertSyncs(1, () -> {
            for (int i = 0; i < 5; i++) {
                UnitOfWork unit = engine.begin();
                take(unit);
                unit.rollback();
                assertThat(engine.maintain()).isPositive();
            }
        });
    }
}
