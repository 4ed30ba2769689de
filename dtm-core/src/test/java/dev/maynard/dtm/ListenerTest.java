package dev.maynard.dtm;

import static dev.maynard.testkit.scripted.ScriptedResource.Call.COMMIT;
import static dev.maynard.testkit.scripted.ScriptedResource.Call.PREPARE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.dtm.outcome.Completion;
import dev.maynard.dtm.outcome.Outcome;
import dev.maynard.dtm.outcome.TransactionListener;
import dev.maynard.testkit.scripted.ScriptedResource;
import jakarta.transaction.Transaction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ListenerTest extends Stage {
    private final List<String> heard = new ArrayList<>();
    private final List<Completion> completions = new ArrayList<>();

    @BeforeEach
    void listen() {
        engine.transactions().addListener(new TransactionListener() {
            @Override
            public void attached(String transactionId) {
                heard.add("attached " + transactionId.substring(transactionId.lastIndexOf('-') + 1));
            }

            @Override
            public void detached() {
                heard.add("detached");
                throw new IllegalStateException("a listener's own bug");
            }

            @Override
            public Consumer<Outcome> committing(String transactionId) {
                heard.add("committing");
                return outcome -> heard.add(outcome.name());
            }

            @Override
            public void completed(Completion completion) {
                completions.add(completion);
            }
        });
    }

    @Test
    void aListenerFollowsTheThreadThroughSuspendAndResume() throws Exception {
        begin();
        Transaction outer = manager.suspend();
        commit();
        manager.resume(outer);
        manager.rollback();

        assertThat(heard)
                .containsExactly(
                        "attached 1",
                        "detached",
                        "attached 2",
                        "committing",
                        "COMMITTED",
                        "detached",
                        "attached 1",
                        "detached");
        assertThat(completions).extracting(Completion::outcome).containsExactly(Outcome.COMMITTED, Outcome.ROLLED_BACK);
    }

    @Test
    void eachPhaseGetsItsOwnTime() throws Exception {
        ScriptedResource orders =
                resource("orders").once(PREPARE, xid -> nanos.addAndGet(10)).once(COMMIT, xid -> nanos.addAndGet(3000));
        store.beforeForce = () -> nanos.addAndGet(200);

        commit(orders, resource("ledger"));

        assertThat(completions)
                .flatExtracting(Completion::prepare, Completion::decision, Completion::finish, Completion::total)
                .containsExactly(
                        Duration.ofNanos(10), Duration.ofNanos(200), Duration.ofNanos(3000), Duration.ofNanos(3210));
    }

    @Test
    void aTimeoutIsCountedOnce() throws Exception {
        begin(resource("orders"));
        elapse(TIMEOUT);
        manager.rollback();

        assertThat(completions).extracting(Completion::outcome).containsExactly(Outcome.TIMED_OUT);
    }
}
