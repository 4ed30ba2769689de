package dev.maynard.acms;

import static dev.maynard.acms.Stage.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.acms.Stage.Count;
import dev.maynard.acms.Stage.Note;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.procedure.Refusal;
import dev.maynard.acms.procedure.TaskContext;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a task's later tries, and a request's repeats, may take from the earlier ones. */
@Timeout(60)
class RepeatsTest {
    private static final Note NOTE = new Note("note");

    @RegisterExtension
    final Stage stage = new Stage();

    /** Stands for a row that another transaction changes between two tries. */
    private final AtomicInteger reads = new AtomicInteger();

    private Count read(Note note) {
        return new Count(reads.incrementAndGet());
    }

    private void failTheFirstTry(boolean keyed) throws SQLException {
        if (reads.get() > 1) return;
        if (keyed) throw new Refusal("Not yet.");
        throw new SQLException("deadlock", "40001");
    }

    private Count runAgain(Task<Note, Count> task, boolean keyed) {
        Agent agent = stage.start(task);
        if (!keyed) return agent.run("app", task, NOTE);
        refusal(Reason.REFUSED, () -> agent.run("app", task, NOTE, "key"));
        return agent.run("app", task, NOTE, "key");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSkippedBlockKeepsWhatTheRetryHasRead(boolean keyed) {
        var task = Task.taking(Note.class)
                .process(Count.class, this::read)
                .inNewTransaction(block -> block.perform(count -> stage.write("logged")))
                .perform(count -> failTheFirstTry(keyed))
                .named("task");

        assertThat(runAgain(task, keyed)).isEqualTo(new Count(2));
        assertThat(stage.notes()).containsExactly("logged");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anOutputMadeFromOlderDataIsNotUsed(boolean keyed) {
        var task = Task.taking(Note.class)
                .process(Count.class, this::read)
                .inNewTransaction(block -> block.map(Count.class, count -> new Count(count.value() * 10)))
                .perform(count -> failTheFirstTry(keyed))
                .named("task");

        assertThat(refusal(Reason.FAILED, () -> runAgain(task, keyed))).hasStackTraceContaining("another workspace");
    }

    @Test
    void aPassOfALoopIsNotSkippedForAnotherItem() {
        var task = Task.taking(Note.class)
                .process(Count.class, this::read)
                .repeatWhile(
                        count -> count.value() > 0,
                        pass -> pass.inNewTransaction(
                                        block -> block.perform(count -> stage.write("item " + count.value())))
                                .map(Count.class, count -> new Count(0)))
                .perform(count -> failTheFirstTry(false))
                .named("task");

        refusal(Reason.FAILED, () -> runAgain(task, false));
        assertThat(stage.notes()).containsExactly("item 1");
    }

    @Test
    void theKeyForOutsideSystemsBelongsToOneUserAndOneInput() {
        var task = Task.taking(Note.class)
                .process(Note.class, (Note note, TaskContext context) -> {
                    throw new Refusal(context.idempotencyKey().orElseThrow());
                })
                .named("task");
        Agent agent = stage.start(task);
        Agent other = stage.monitor.agent(Caller.named("other"));

        String key =
                refusal(Reason.REFUSED, () -> agent.run("app", task, NOTE, "1")).getMessage();

        assertThat(key).matches("[0-9a-f]{40}");
        assertThat(refusal(Reason.REFUSED, () -> agent.run("app", task, NOTE, "1")))
                .hasMessage(key);
        assertThat(refusal(Reason.REFUSED, () -> other.run("app", task, NOTE, "1")))
                .hasMessageNotContaining(key);
        assertThat(refusal(Reason.REFUSED, () -> agent.run("app", task, new Note("b"), "1")))
                .hasMessageNotContaining(key);
    }

    @Test
    void aTwinOnAnotherNodeIsNotToldThatTheRequestRolledBack() {
        stage.on(Engine.POSTGRES);
        Turnstile slow = new Turnstile();
        var task =
                Task.taking(Note.class).perform(stage::save).perform(slow::pass).named("task");
        var impatient = task.timeLimit(Duration.ofSeconds(2));
        Agent one = stage.start(task);
        Agent two = stage.start(impatient);
        var first = stage.meanwhile(() -> one.run("app", task, NOTE, "key"));
        slow.awaitArrivals(1);

        refusal(Reason.ALREADY_RUNNING, () -> two.run("app", impatient, NOTE, "key"));

        slow.open();
        assertThat(first.join()).isEqualTo(NOTE);
    }

    @Test
    void aTaskDoesNotJoinATransactionWithLessIsolation() throws Exception {
        var task = Task.taking(Note.class)
                .perform(stage::save)
                .named("task")
                .isolation(Connection.TRANSACTION_SERIALIZABLE);
        Agent agent = stage.start(task);
        stage.service.userTransaction().begin();

        assertThat(refusal(Reason.FAILED, () -> agent.run("app", task, NOTE))).hasMessageContaining("isolation");

        stage.service.userTransaction().commit();
        assertThat(stage.notes()).isEmpty();
    }

    record Until(Instant when) {}

    @Test
    void anOutputThatCannotBeReadBackIsNotCalledInvalid() {
        var task = Task.taking(Note.class)
                .map(Until.class, note -> new Until(Instant.MAX))
                .named("task");
        Agent agent = stage.start(task);

        assertThatThrownBy(() -> agent.run("app", task, NOTE)).hasMessageStartingWith("The task has taken effect");
    }
}
