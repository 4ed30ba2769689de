package dev.maynard.acms;

import static dev.maynard.acms.Stage.refusal;
import static dev.maynard.acms.Stage.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.acms.Stage.Count;
import dev.maynard.acms.Stage.Note;
import dev.maynard.acms.management.RunningTask;
import dev.maynard.acms.management.ServerReport;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.procedure.ProcedureServer;
import dev.maynard.acms.procedure.ServerLimits;
import jakarta.transaction.Synchronization;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(60)
class ServersTest {
    private static final Note QUICK = new Note("quick");
    private static final Note SLOW = new Note("slow");

    @RegisterExtension
    final Stage stage = new Stage();

    private final Turnstile slow = new Turnstile();
    private final AtomicInteger made = new AtomicInteger();
    private final List<Integer> ended = new CopyOnWriteArrayList<>();
    private final AtomicBoolean broken = new AtomicBoolean();
    private final ProcedureServer<Integer> server = ProcedureServer.named("numbered", () -> {
                if (broken.get()) throw new IOException("no licence");
                assertThat(stage.service.transactionManager().getTransaction()).isNull();
                return made.incrementAndGet();
            })
            .terminatedBy(ended::add);

    /** Answers with the number of the instance that served it. */
    private final Task<Note, Count> task = Task.taking(Note.class)
            .process(server, Count.class, (instance, note) -> {
                stage.save(note);
                if (note.equals(SLOW)) slow.pass(note);
                if (note.text().equals("error")) throw new StackOverflowError();
                if (note.text().equals("exception")) throw new IOException();
                return new Count(instance);
            })
            .named("serve");

    private Agent start(ServerLimits limits) {
        return stage.start(Stage.application(task).servers("numbered", limits));
    }

    private CompletableFuture<Object> sendSlow(Agent agent) {
        return stage.meanwhile(() -> agent.run("app", task, SLOW));
    }

    @AfterEach
    void letGo() {
        slow.open();
    }

    @Test
    void aPoolGrowsWithLoadShedsPastItsWaitListAndShrinksAgain() {
        Agent agent = start(ServerLimits.between(1, 3)
                .waitList(2)
                .maxWait(Duration.ofMinutes(1))
                .idleTimeout(Duration.ofMillis(50)));
        assertThat(made).hasValue(1);

        var sent = IntStream.range(0, 5).mapToObj(i -> sendSlow(agent)).toList();
        slow.awaitArrivals(3);
        until(() -> stage.pool("numbered").waiting() == 2);
        assertThat(refusal(Reason.BUSY, () -> agent.run("app", task, QUICK, "key"))
                        .retryAfter())
                .isPresent();
        assertThat(stage.database.pool().active()).isEqualTo(3);
        assertThat(stage.totals().shed()).isOne();

        slow.open();
        assertThat(sent.stream().map(CompletableFuture::join)).containsOnly(new Count(1), new Count(2), new Count(3));
        until(() -> ended.size() == 2);
        assertThat(stage.pool("numbered").idle()).isOne();
        stage.monitor.close();
        assertThat(ended).containsExactlyInAnyOrder(1, 2, 3);
    }

    @Test
    void aLaterStepsWaitListIsBoundedToo() {
        var later = Task.taking(Note.class)
                .perform(note -> {})
                .process(server, Note.class, (Integer instance, Note note) -> slow.pass(note))
                .named("later");
        Agent agent = stage.start(Stage.application(later)
                .servers("numbered", ServerLimits.between(1, 1).waitList(1)));
        var earlier = IntStream.range(0, 2)
                .mapToObj(i -> stage.meanwhile(() -> agent.run("app", later, SLOW)))
                .toList();
        until(() -> stage.pool("numbered").waiting() == 1);

        assertThat(refusal(Reason.BUSY, () -> agent.run("app", later, SLOW))).hasMessageContaining("is full");
        slow.open();
        assertThat(earlier).allMatch(answer -> answer.join().equals(SLOW));
    }

    @Test
    void anInitializationThatHangsGivesUpItsPlace() {
        var hanging = ProcedureServer.named("hanging", () -> made.incrementAndGet() == 2 ? slow.pass(QUICK) : QUICK);
        var fragile = Task.taking(Note.class)
                .process(hanging, Note.class, (Note instance, Note note) -> {
                    if (note.equals(SLOW)) throw new StackOverflowError();
                    return note;
                })
                .named("fragile");
        Agent agent = stage.start(Stage.application(fragile)
                .servers("hanging", ServerLimits.between(1, 1).maxWait(Duration.ofMillis(200))));
        refusal(Reason.FAILED, () -> agent.run("app", fragile, SLOW));
        slow.awaitArrivals(1);
        until(() -> stage.pool("hanging").busy() == 0);

        assertThat(agent.run("app", fragile, QUICK)).isEqualTo(QUICK);
    }

    @Test
    void aWaitIsBounded() {
        Agent agent = start(ServerLimits.between(1, 1).maxWait(Duration.ofMillis(20)));
        var first = sendSlow(agent);
        slow.awaitArrivals(1);

        assertThat(refusal(Reason.BUSY, () -> agent.run("app", task, QUICK))).hasMessageContaining("20 ms");
        slow.open();
        assertThat(first.join()).isEqualTo(agent.run("app", task, QUICK));
    }

    @Test
    void anErrorCostsAnInstanceAndAnExceptionDoesNot() {
        Agent agent = start(ServerLimits.between(1, 1));

        refusal(Reason.FAILED, () -> agent.run("app", task, new Note("exception")));
        assertThat(agent.run("app", task, QUICK)).isEqualTo(new Count(1));
        refusal(Reason.FAILED, () -> agent.run("app", task, new Note("error")));
        assertThat(agent.run("app", task, QUICK)).isEqualTo(new Count(2));

        until(() -> ended.equals(List.of(1)));
        assertThat(stage.notes()).containsExactly("quick", "quick");
    }

    @Test
    void aHungInstanceIsReplacedAndWhatItDidNeverCommits() {
        Agent agent = start(ServerLimits.between(1, 1).maxWait(Duration.ofMinutes(1)));
        var hung = sendSlow(agent);
        slow.awaitArrivals(1);
        stage.management().cancel(stage.management().running().get(0).id(), "operator");
        assertThat(hung.join()).isEqualTo(Reason.CANCELLED);

        assertThat(agent.run("app", task, QUICK)).isEqualTo(new Count(2));
        assertThat(stage.management().running())
                .extracting(RunningTask::state)
                .containsExactly(RunningTask.State.STUCK);
        assertThat(stage.pool("numbered").replaced()).isOne();
        assertThat(ended).isEmpty();

        slow.open();
        until(() -> ended.equals(List.of(1)) && stage.management().running().isEmpty());
        assertThat(stage.notes()).containsExactly("quick");
    }

    @Test
    void aWaitingTaskCanBeCancelled() {
        Agent agent = start(ServerLimits.between(1, 1).maxWait(Duration.ofMinutes(1)));
        var first = sendSlow(agent);
        slow.awaitArrivals(1);
        var second = sendSlow(agent);
        until(() -> stage.management().running().stream().anyMatch(run -> run.state() == RunningTask.State.WAITING));

        stage.management().cancel(stage.management().running().get(1).id(), "operator");

        assertThat(second.join()).isEqualTo(Reason.CANCELLED);
        slow.open();
        assertThat(first.join()).isEqualTo(new Count(1));
        assertThat(stage.pool("numbered"))
                .extracting(ServerReport::busy, ServerReport::waiting)
                .containsExactly(0, 0);
    }

    @Test
    void aTaskThatHasCommittedCannotBeCancelled() {
        var late = Task.taking(Note.class)
                .perform(stage::save)
                .perform(note -> stage.service
                        .synchronizationRegistry()
                        .registerInterposedSynchronization(new Synchronization() {
                            @Override
                            public void beforeCompletion() {}

                            @Override
                            public void afterCompletion(int status) {
                                slow.pass(status);
                            }
                        }))
                .named("late");
        Agent agent = stage.start(late);
        var sent = stage.meanwhile(() -> agent.run("app", late, QUICK));
        slow.awaitArrivals(1);

        assertThatThrownBy(() -> stage.management()
                        .cancel(stage.management().running().get(0).id(), "operator"))
                .hasMessageContaining("is committing");
        slow.open();
        assertThat(sent.join()).isEqualTo(QUICK);
    }

    @Test
    void aServerThatCannotStartIsNamedAndCostsNoPlace() {
        broken.set(true);
        assertThatThrownBy(() -> start(ServerLimits.between(1, 1))).hasMessageContainingAll("'numbered'", "no licence");

        Agent agent = start(ServerLimits.between(0, 1));
        refusal(Reason.UNAVAILABLE, () -> agent.run("app", task, QUICK));
        broken.set(false);
        assertThat(agent.run("app", task, QUICK)).isEqualTo(new Count(1));
    }

    @Test
    void resizingLetsWaitersInAndEndsTheSurplus() {
        Agent agent = start(ServerLimits.between(1, 1).maxWait(Duration.ofMinutes(1)));
        var sent = List.of(sendSlow(agent), sendSlow(agent));
        until(() -> stage.pool("numbered").waiting() == 1);

        stage.management().resize("app", "numbered", ServerLimits.between(1, 2), "operator");
        slow.awaitArrivals(2);
        stage.management().resize("app", "numbered", ServerLimits.between(1, 1), "operator");
        slow.open();

        assertThat(sent.stream().map(CompletableFuture::join)).containsOnly(new Count(1), new Count(2));
        until(() -> ended.size() == 1);
    }

    @Test
    void underLoadNoInstanceRunsTwoProceduresAndNestedBlocksGetTheirConnections() {
        var exclusive = ProcedureServer.named("exclusive", AtomicInteger::new);
        var busy = Task.taking(Count.class)
                .perform(n -> stage.write("outer"))
                .inNewTransaction(block -> block.process(exclusive, Count.class, (users, n) -> {
                    int together = users.incrementAndGet();
                    stage.write("inner");
                    users.decrementAndGet();
                    return new Count(together);
                }))
                .named("busy");
        Agent agent = stage.start(busy);

        var sent = IntStream.range(0, 60)
                .mapToObj(i -> stage.meanwhile(() -> agent.run("app", busy, new Count(0))))
                .toList();

        assertThat(sent.stream().map(CompletableFuture::join)).containsOnly(new Count(1));
        assertThat(stage.notes()).hasSize(120);
    }

    @Test
    void closingAnswersEveryCaller() {
        Agent agent = start(ServerLimits.between(1, 1));
        var sent = sendSlow(agent);
        slow.awaitArrivals(1);
        var closing = CompletableFuture.runAsync(stage.monitor::close);

        assertThat(sent.join()).isEqualTo(Reason.UNAVAILABLE);
        slow.open();
        closing.join();
        refusal(Reason.UNAVAILABLE, () -> agent.run("app", task, QUICK));
        assertThat(stage.notes()).isEmpty();
    }
}
