package dev.maynard.queue.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.queue.internal.format.BranchName;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.item.QueuedItem.State;
import dev.maynard.queue.operations.QueueSettings;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RelocationTest extends EngineStage {
    private static final BranchName BRANCH = new BranchName(1, new byte[1], new byte[1]);

    private QueueEngine openHost() throws IOException {
        return new QueueEngine(() -> store.open("host"), this, QueueSettings.DEFAULTS, limits, () -> {});
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void itemsThatAreInDoubtBetweenTwoLogsEndInOneAsTheyStood(boolean commit) throws IOException {
        engine.putAlone(QUEUE, Item.of("held"));
        engine.putAlone(QUEUE, Item.of("ready"));
        operator.hold(QUEUE, items(QUEUE).get(0).id());
        UnitOfWork from = engine.begin();
        UnitOfWork to = openHost().begin();
        Relocation.moveBatch(from, to);
        from.prepare(BRANCH);
        to.prepare(BRANCH);

        restart();
        assertThat(Relocation.canMove(engine)).isFalse();
        assertThat(engine.finish(BRANCH, commit)).isTrue();
        assertThat(openHost().finish(BRANCH, commit)).isTrue();

        QueueEngine host = openHost();
        assertThat((commit ? engine : host).isEmpty()).isTrue();
        assertThat((commit ? host : engine).browse(QUEUE, Selection.OLDEST))
                .allMatch(item -> item.failure().isEmpty())
                .extracting(QueuedItem::state)
                .containsExactly(State.HELD, State.READY);
    }
}
