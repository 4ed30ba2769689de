package dev.maynard.acms;

import static dev.maynard.acms.Stage.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.acms.Stage.Count;
import dev.maynard.acms.Stage.Note;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.procedure.Refusal;
import jakarta.validation.constraints.Size;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(60)
class ExactlyOnceTest {
    private static final Note HELLO = new Note("hello");

    @RegisterExtension
    final Stage stage = new Stage();

    private final AtomicInteger runs = new AtomicInteger();
    private final Task<Note, Note> save = Task.taking(Note.class)
            .perform(stage::save)
            .map(Note.class, note -> new Note("€ 😀 " + runs.incrementAndGet()))
            .named("save");

    @ParameterizedTest
    @EnumSource
    void aKeyBelongsToOneUserOneRequestAndOneDay(Engine engine) {
        var other = Task.taking(Note.class).named("other");
        Note first = stage.on(engine).start(save, other).run("app", save, HELLO, "key");
        Agent restarted = stage.start(save, other);

        assertThat(restarted.run("app", save, HELLO, "key")).isEqualTo(first).isEqualTo(new Note("€ 😀 1"));
        refusal(Reason.KEY_REUSED, () -> restarted.run("app", save, new Note("another"), "key"));
        refusal(Reason.KEY_REUSED, () -> restarted.run("app", other, HELLO, "key"));
        assertThat(stage.notes()).hasSize(1);

        restarted.run("app", save, HELLO, "KEY");
        stage.monitor.agent(Caller.named("Teller")).run("app", save, HELLO, "key");
        assertThat(stage.notes()).hasSize(3);

        stage.now = Stage.NOON.plus(Duration.ofHours(24));
        restarted.run("app", save, new Note("another"), "key");
        assertThat(stage.notes()).hasSize(4);
    }

    @ParameterizedTest
    @EnumSource
    void fiftyAtOnceOnFiveNodesWithNoTablesYetHaveOneEffect(Engine engine) {
        stage.on(engine);
        List<Agent> nodes =
                IntStream.range(0, 5).mapToObj(node -> stage.start(save)).toList();

        List<CompletableFuture<Object>> sent = IntStream.range(0, 50)
                .mapToObj(i -> stage.meanwhile(() -> nodes.get(i % 5).run("app", save, HELLO, "key")))
                .toList();

        assertThat(sent.stream().map(CompletableFuture::join).filter(answer -> answer != Reason.ALREADY_RUNNING))
                .containsOnly(new Note("€ 😀 1"));
        assertThat(stage.notes()).hasSize(1);
    }

    @Test
    void theSameKeyIsTurnedAwayWhileItRuns() {
        Turnstile slow = new Turnstile();
        var task = Task.taking(Note.class).perform(slow::pass).named("slow");
        Agent agent = stage.start(task);
        var first = stage.meanwhile(() -> agent.run("app", task, HELLO, "key"));
        slow.awaitArrivals(1);

        refusal(Reason.ALREADY_RUNNING, () -> agent.run("app", task, HELLO, "key"));
        slow.open();
        assertThat(first.join()).isEqualTo(HELLO);
    }

    @Test
    void aRefusedRequestRunsAgainWithoutTheBlocksThatCommitted() {
        var task = Task.taking(Note.class)
                .inNewTransaction(block -> block.call(save))
                .perform(note -> {
                    if (runs.incrementAndGet() == 2) throw new Refusal("Not yet.");
                })
                .named("twice");
        Agent agent = stage.start(task);
        refusal(Reason.REFUSED, () -> agent.run("app", task, HELLO, "key"));
        Agent restarted = stage.start(task);

        refusal(Reason.KEY_REUSED, () -> restarted.run("app", task, new Note("another"), "key"));
        assertThat(restarted.run("app", task, HELLO, "key")).isEqualTo(new Note("€ 😀 1"));
        assertThat(stage.notes()).hasSize(1);
    }

    record Brief(@Size(max = 2) String text) {}

    @Test
    void aRepeatGetsItsReplyThoughTheRulesHaveTightened() {
        Note first = stage.start(save).run("app", save, HELLO, "key");
        var stricter = Task.taking(Brief.class).map(Note.class, in -> HELLO).named("save");
        Agent agent = stage.start(stricter);

        assertThat(agent.run("app", stricter, new Brief("hello"), "key")).isEqualTo(first);
        refusal(Reason.INVALID, () -> agent.run("app", stricter, new Brief("hello"), "fresh"));
    }

    @Test
    void aKeyedTaskOnOneDatabaseHasOneBranch() {
        Agent agent = stage.start(save);
        List<Integer> branches = new CopyOnWriteArrayList<>();
        stage.service.addListener(new dev.maynard.dtm.outcome.TransactionListener() {
            @Override
            public void completed(dev.maynard.dtm.outcome.Completion completion) {
                branches.add(completion.branches());
            }
        });

        agent.run("app", save, HELLO, "key");

        assertThat(branches).containsExactly(1);
    }

    @Test
    void aKeyIsBriefPrintableText() {
        Agent agent = stage.start(save);

        for (String key : List.of("", " ", "a\nb", "é", "k".repeat(256))) {
            assertThat(refusal(Reason.INVALID, () -> agent.run("app", save, HELLO, key)))
                    .hasMessageContaining("idempotency key");
        }
        agent.run("app", save, HELLO, "'; --" + "k".repeat(250));
        assertThat(stage.notes()).hasSize(1);
    }

    @Test
    void aReplyTooLargeToSaveTakesItsWorkWithIt() {
        var task = Task.taking(Count.class)
                .perform(n -> stage.write("x"))
                .map(Note.class, n -> new Note("x".repeat(n.value())))
                .named("big");
        Agent agent = stage.start(task);

        assertThat(refusal(Reason.FAILED, () -> agent.run("app", task, new Count(8 << 20), "key"))
                        .getCause())
                .hasMessageContaining("stores at most");
        assertThat(stage.notes()).isEmpty();
    }
}
