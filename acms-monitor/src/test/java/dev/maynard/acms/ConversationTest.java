package dev.maynard.acms;

import static dev.maynard.acms.Stage.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.acms.Stage.Count;
import dev.maynard.acms.Stage.Note;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.controller.Reply;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.internal.desk.OpenConversation;
import dev.maynard.acms.internal.shape.Input;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.outcome.Turn;
import dev.maynard.acms.procedure.Refusal;
import dev.maynard.acms.workspace.Nothing;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(60)
class ConversationTest {
    private static final Note A = new Note("a");
    private static final Note B = new Note("b");

    @RegisterExtension
    final Stage stage = new Stage();

    private final Task<Nothing, Note> talk = Task.taking(Nothing.class)
            .exchange("first", Note.class)
            .perform(stage::save)
            .perform(note -> {
                if (note.text().equals("bad")) throw new Refusal("Not that.");
            })
            .exchange(
                    Exchange.named("second", Note.class, Note.class)
                            .showing(Count.class, note -> new Count(note.text().length()))
                            .prefilled(note -> note),
                    Note.class,
                    (first, second) -> new Note(first.text() + second.text()))
            .perform(stage::save)
            .named("talk");

    private String begin(Agent agent) {
        return agent.start("app", talk, new Nothing()).conversation();
    }

    @ParameterizedTest
    @EnumSource
    void itSurvivesRestartsAndEachStepRunsOnce(Engine engine) {
        String id = begin(stage.on(engine).start(talk));
        stage.monitor.close();

        Turn<Note> second = stage.start(talk).answer("app", talk, id, 1, A);
        assertThat(second)
                .extracting(Turn::step, Turn::form, Turn::shown, Turn::prefilled)
                .containsExactly(2, "second", Optional.of(new Count(1)), Optional.of(A));
        assertThat(stage.database.pool().active()).isZero();

        Agent agent = stage.start(talk);
        assertThat(agent.answer("app", talk, id, 1, A).step()).isEqualTo(2);
        refusal(Reason.OUT_OF_STEP, () -> agent.answer("app", talk, id, 1, B));
        refusal(Reason.OUT_OF_STEP, () -> agent.answer("app", talk, id, 3, B));
        assertThat(agent.answer("app", talk, id, 2, B).output()).contains(new Note("ab"));
        assertThat(agent.answer("app", talk, id, 2, B).output()).contains(new Note("ab"));
        assertThat(agent.show("app", talk, id).output()).contains(new Note("ab"));
        refusal(Reason.OUT_OF_STEP, () -> agent.answer("app", talk, id, 3, B));
        refusal(Reason.OUT_OF_STEP, () -> agent.cancel("app", talk, id));
        assertThat(stage.notes()).containsExactlyInAnyOrder("a", "ab");
    }

    @ParameterizedTest
    @EnumSource
    void aStepSentToTwoNodesAtOnceRunsOnce(Engine engine) {
        Turnstile slow = new Turnstile();
        var task = Task.taking(Nothing.class)
                .exchange("only", Note.class)
                .perform(stage::save)
                .perform(slow::pass)
                .named("talk");
        Agent one = stage.on(engine).start(task);
        Agent two = stage.start(task);
        String id = one.start("app", task, new Nothing()).conversation();

        var first = stage.meanwhile(() -> one.answer("app", task, id, 1, A).output());
        slow.awaitArrivals(1);
        refusal(Reason.ALREADY_RUNNING, () -> one.answer("app", task, id, 1, A));
        refusal(Reason.ALREADY_RUNNING, () -> one.cancel("app", task, id));
        var second = stage.meanwhile(() -> two.answer("app", task, id, 1, A).output());
        Stage.until(() -> !stage.management().running().isEmpty());
        slow.open();

        assertThat(List.of(first.join(), second.join())).containsOnly(Optional.of(A));
        assertThat(stage.notes()).containsExactly("a");
    }

    @Test
    void aRefusedOrInvalidAnswerLeavesItAtItsForm() {
        Agent agent = stage.start(talk);
        String id = begin(agent);

        refusal(Reason.REFUSED, () -> agent.answer("app", talk, id, 1, new Note("bad")));
        refusal(Reason.INVALID, () -> agent.answer("app", talk, id, 1, new Note(null)));
        refusal(Reason.INVALID, () -> agent.answer("app", talk, id, 1, new Count(1)));

        assertThat(agent.answer("app", talk, id, 1, A).form()).isEqualTo("second");
        assertThat(stage.notes()).containsExactly("a");
    }

    @Test
    void onlyItsOwnerFindsIt() {
        var open = Task.taking(Nothing.class).exchange("first", Note.class).named("open");
        Agent owner = stage.start(talk, open);
        String id = begin(owner);
        Caller stranger = Caller.named("TELLER", "TELLER");

        refusal(Reason.NOT_FOUND, () -> stage.monitor.agent(stranger).show("app", talk, id));
        refusal(Reason.NOT_FOUND, () -> stage.monitor.agent(stranger).answer("app", talk, id, 1, A));
        refusal(Reason.NOT_FOUND, () -> stage.monitor.agent(stranger).cancel("app", talk, id));
        refusal(Reason.NOT_FOUND, () -> owner.answer("app", open, id, 1, A));
        refusal(Reason.NOT_FOUND, () -> owner.show("app", talk, "\0"));
        FrontDesk desk = stage.monitor.unwrap(FrontDesk.class);
        assertThat(desk.conversations(stranger)).isEmpty();
        assertThat(desk.conversations(Stage.TELLER))
                .extracting(OpenConversation::id)
                .containsExactly(id);

        owner.cancel("app", talk, id);
        refusal(Reason.NOT_FOUND, () -> owner.show("app", talk, id));
    }

    @Test
    void eachAnswerPutsOffItsExpiry() {
        Agent agent = stage.start(talk);
        String id = begin(agent);

        stage.now = Stage.NOON.plus(Duration.ofMinutes(29));
        agent.answer("app", talk, id, 1, A);
        stage.now = Stage.NOON.plus(Duration.ofMinutes(58));
        assertThat(agent.show("app", talk, id).step()).isEqualTo(2);
        stage.now = Stage.NOON.plus(Duration.ofMinutes(59));
        refusal(Reason.NOT_FOUND, () -> agent.answer("app", talk, id, 2, B));
    }

    @Test
    void itResumesInsideLoopsChoicesAndCalls() {
        var ask = Task.taking(Nothing.class).exchange("number", Count.class).named("ask");
        UnaryOperator<Steps<Count, Count>> add = steps ->
                steps.call(ask, sum -> new Nothing(), Count.class, (sum, n) -> new Count(sum.value() + n.value()));
        var task = Task.taking(Count.class)
                .repeatWhile(
                        sum -> sum.value() < 10,
                        body -> body.choose(
                                sum -> sum.value() % 2 == 0,
                                add,
                                odd -> add.apply(odd).map(Count.class, sum -> new Count(2 * sum.value()))))
                .named("sum");
        Agent agent = stage.start(task);

        String id = agent.start("app", task, new Count(0)).conversation();
        agent.answer("app", task, id, 1, new Count(1));
        agent.answer("app", task, id, 2, new Count(3));

        assertThat(agent.answer("app", task, id, 3, new Count(3)).output()).contains(new Count((1 + 3) * 2 + 3));
    }

    @Test
    void aKeyBeginsOneConversation() {
        stage.start(talk);
        FrontDesk desk = stage.monitor.unwrap(FrontDesk.class);

        var first = (Reply.Asking) desk.submit(Stage.TELLER, "app", "talk", Input.of(new Nothing()), "key");
        var again = (Reply.Asking) desk.submit(Stage.TELLER, "app", "talk", Input.of(new Nothing()), "key");

        assertThat(again.conversation()).isEqualTo(first.conversation());
        assertThat(desk.conversations(Stage.TELLER)).hasSize(1);
    }

    record Longer(String text, Optional<String> extra) {}

    @Test
    void afterARestartItGoesOnIfTheNewDefinitionStillFits() {
        Agent old = stage.start(talk);
        String id = begin(old);
        old.answer("app", talk, id, 1, A);
        var misfit = Task.taking(Count.class).exchange("second", Note.class).named("talk");
        var fit = Task.taking(Longer.class)
                .exchange(Exchange.named("second", Longer.class, Note.class), Longer.class, (kept, form) -> kept)
                .named("talk");

        refusal(
                Reason.OUT_OF_STEP,
                () -> stage.start(Stage.application(misfit).version("2")).answer("app", misfit, id, 2, B));
        assertThat(stage.start(Stage.application(fit).version("3"))
                        .answer("app", fit, id, 2, B)
                        .output())
                .contains(new Longer("a", Optional.empty()));
    }

    @Test
    void oneUserHasOnlySoMany() {
        Agent agent =
                stage.start(stage.builder().application(Stage.application(talk)).maxConversationsPerUser(2));
        String id = begin(agent);
        begin(agent);

        assertThat(refusal(Reason.REFUSED, () -> begin(agent))).hasMessageContaining("2 unfinished");
        begin(stage.monitor.agent(Caller.named("another")));
        agent.cancel("app", talk, id);
        assertThat(begin(agent)).isNotEqualTo(id);
    }
}
