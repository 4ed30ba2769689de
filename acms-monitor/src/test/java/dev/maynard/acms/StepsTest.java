package dev.maynard.acms;

import static dev.maynard.acms.Stage.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.acms.Stage.Count;
import dev.maynard.acms.Stage.Note;
import dev.maynard.acms.outcome.FieldError;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.procedure.Refusal;
import dev.maynard.acms.workspace.Nothing;
import jakarta.transaction.Status;
import jakarta.transaction.TransactionManager;
import jakarta.validation.constraints.Max;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(60)
class StepsTest {
    private static final Note HELLO = new Note("hello");

    @RegisterExtension
    final Stage stage = new Stage();

    private static Note refuse(Note note) {
        throw new Refusal("text", "No.");
    }

    private static SQLException deadlock() {
        return new SQLException("deadlock", "40001");
    }

    @Test
    void aRefusalUndoesEveryStepAndNamesItsField() {
        var task = Task.taking(Note.class)
                .perform(stage::save)
                .perform(StepsTest::refuse)
                .named("save");
        Agent agent = stage.start(task);

        assertThat(refusal(Reason.REFUSED, () -> agent.run("app", task, HELLO)).fieldErrors())
                .containsExactly(new FieldError("text", "No."));
        assertThat(stage.notes()).isEmpty();
        assertThat(stage.totals().refused()).isOne();
    }

    @Test
    void aFailureKeepsItsCauseFromTheUserUnlessTheApplicationCallsItARefusal() {
        var task = Task.taking(Note.class)
                .perform(stage::save)
                .perform(note -> {
                    throw new IllegalStateException(
                            "wrapped",
                            note.equals(HELLO) ? new IOException("secret path") : new ArithmeticException("Too much."));
                })
                .named("save");
        Agent agent = stage.start(Stage.application(task).refusing(ArithmeticException.class));

        assertThat(refusal(Reason.FAILED, () -> agent.run("app", task, HELLO)))
                .hasMessageNotContaining("secret")
                .hasRootCauseMessage("secret path");
        assertThat(refusal(Reason.REFUSED, () -> agent.run("app", task, new Note("x"))))
                .hasMessage("Too much.");
        assertThat(stage.notes()).isEmpty();
    }

    @Test
    void aProcedureThatGivesNullFails() {
        var task = Task.taking(Note.class)
                .perform(stage::save)
                .process(Note.class, (Note note) -> null)
                .named("save");
        Agent agent = stage.start(task);

        assertThat(refusal(Reason.FAILED, () -> agent.run("app", task, HELLO)).getCause())
                .hasMessageContaining("gave null");
        assertThat(stage.notes()).isEmpty();
    }

    @Test
    void conditionsLoopsAndCallsPassTheWorkspaceOn() {
        var halve = Task.taking(Count.class)
                .map(Count.class, n -> new Count(n.value() / 2))
                .named("halve");
        var collatz = Task.taking(Count.class)
                .repeatWhile(
                        n -> n.value() > 1,
                        body -> body.choose(
                                        n -> n.value() % 2 == 0,
                                        even -> even.call(halve),
                                        odd -> odd.map(Count.class, n -> new Count(3 * n.value() + 1)))
                                .when(n -> n.value() > 4, large -> large.perform(n -> stage.write("" + n.value()))))
                .named("collatz");

        assertThat(stage.start(collatz).run("app", collatz, new Count(3))).isEqualTo(new Count(1));
        assertThat(stage.notes()).containsExactly("10", "5", "16", "8");
    }

    @Test
    void aLoopThatNeverEndsFails() {
        var task = Task.taking(Note.class)
                .repeatWhile(note -> true, body -> body.map(Note.class, note -> note))
                .named("spin");
        Agent agent = stage.start(task);

        assertThat(refusal(Reason.FAILED, () -> agent.run("app", task, HELLO)).getCause())
                .hasMessageContaining("100000 passes");
    }

    record Few(@Max(3) int value) {}

    @Test
    void aCalledTaskValidatesItsInput() {
        var inner = Task.taking(Few.class).named("inner");
        var outer = Task.taking(Count.class)
                .call(inner, n -> new Few(n.value()), Count.class, (n, few) -> n)
                .named("outer");
        Agent agent = stage.start(outer);

        assertThat(agent.run("app", outer, new Count(3))).isEqualTo(new Count(3));
        assertThat(refusal(Reason.INVALID, () -> agent.run("app", outer, new Count(4))))
                .hasMessageContaining("'inner'");
    }

    @Test
    void blocksCommitAloneJoinOrRunOutside() {
        var task = Task.taking(Note.class)
                .inTransaction(block -> block.perform(note -> stage.write("joined")))
                .inNewTransaction(block -> block.perform(note -> stage.write("new")))
                .withoutTransaction(block -> block.perform(note -> stage.write(
                                "none " + stage.service.transactionManager().getTransaction()))
                        .inTransaction(inner -> inner.perform(note -> stage.write(
                                "own " + stage.service.transactionManager().getStatus()))))
                .perform(StepsTest::refuse)
                .named("save");
        Agent agent = stage.start(task);

        refusal(Reason.REFUSED, () -> agent.run("app", task, HELLO));
        assertThat(stage.notes()).containsExactlyInAnyOrder("new", "none null", "own " + Status.STATUS_ACTIVE);
    }

    @Test
    void aRetryRepeatsNoBlockThatHasTakenEffect() {
        AtomicInteger tries = new AtomicInteger();
        var task = Task.taking(Count.class)
                .perform(n -> stage.write("outer"))
                .repeatWhile(
                        n -> n.value() < 2,
                        body -> body.inNewTransaction(block -> block.perform(n -> stage.write("new " + n.value())))
                                .withoutTransaction(block -> block.perform(n -> stage.write("none " + n.value())))
                                .map(Count.class, n -> new Count(n.value() + 1)))
                .perform(n -> {
                    if (tries.incrementAndGet() < 3) throw deadlock();
                })
                .named("save");

        assertThat(stage.start(task).run("app", task, new Count(0))).isEqualTo(new Count(2));
        assertThat(stage.notes()).containsExactlyInAnyOrder("outer", "new 0", "none 0", "new 1", "none 1");
        assertThat(stage.totals().retries()).isEqualTo(2);
    }

    @Test
    void retriesAreBoundedAndNoHandlerTakesADeadlock() {
        AtomicInteger tries = new AtomicInteger();
        var task = Task.taking(Note.class)
                .attempt(
                        body -> body.perform(note -> {
                            tries.incrementAndGet();
                            throw deadlock();
                        }),
                        Exception.class,
                        (note, e) -> note)
                .named("save")
                .retries(2);
        Agent agent = stage.start(task);

        assertThat(refusal(Reason.BUSY, () -> agent.run("app", task, HELLO)).retryAfter())
                .isPresent();
        assertThat(tries).hasValue(3);
    }

    @ParameterizedTest
    @EnumSource
    void aHandlerUndoesItsAttemptAloneEvenAfterAnSqlError(Engine engine) {
        var task = Task.taking(Note.class)
                .perform(note -> stage.write("before"))
                .attempt(
                        body -> body.perform(note -> stage.write("attempted"))
                                .perform(note -> stage.update("select * from nowhere")),
                        SQLException.class,
                        (note, e) -> new Note("handled"))
                .perform(stage::save)
                .named("save");

        assertThat(stage.on(engine).start(task).run("app", task, HELLO)).isEqualTo(new Note("handled"));
        assertThat(stage.notes()).containsExactlyInAnyOrder("before", "handled");
    }

    @Test
    void oneItemsFailureIsNotBlamedOnTheItemThatTakesItsPlace() {
        Iterator<String> items = List.of("bad", "good").iterator();
        var task = Task.taking(Nothing.class)
                .process(Note.class, (Nothing none) -> new Note(items.next()))
                .attempt(
                        body -> body.perform(stage::save)
                                .when(note -> note.text().equals("bad"), bad -> bad.perform(StepsTest::refuse)),
                        Refusal.class,
                        (note, e) -> new Note("refused " + note.text()))
                .named("next");

        assertThat(stage.start(task).run("app", task, new Nothing())).isEqualTo(new Note("good"));
        assertThat(stage.notes()).containsExactly("good");
    }

    @Test
    void aHandlerRunsThoughEachTryDrawsANewId() {
        AtomicInteger ids = new AtomicInteger();
        var task = Task.taking(Nothing.class)
                .process(Note.class, (Nothing none) -> stage.save(new Note("id " + ids.incrementAndGet())))
                .attempt(body -> body.perform(StepsTest::refuse), Refusal.class, (note, e) -> note)
                .named("next");

        assertThat(stage.start(task).run("app", task, new Nothing()).text()).isEqualTo("id 3");
        assertThat(stage.notes()).containsExactly("id 3");
    }

    @Test
    void aTaskJoinsItsCallersTransaction() throws Exception {
        var task = Task.taking(Note.class).perform(stage::save).named("save");
        Agent agent = stage.start(task);
        TransactionManager manager = stage.service.transactionManager();

        manager.begin();
        agent.run("app", task, new Note("undone"), "key");
        manager.rollback();
        manager.begin();
        agent.run("app", task, new Note("kept"), "key");
        manager.commit();

        assertThat(stage.notes()).containsExactly("kept");
    }

    @Test
    void halfATaskCannotCommitWithItsCaller() throws Exception {
        var task = Task.taking(Note.class)
                .attempt(body -> body.perform(stage::save).perform(StepsTest::refuse), Refusal.class, (note, e) -> note)
                .named("save");
        Agent agent = stage.start(task);

        stage.service.transactionManager().begin();
        refusal(Reason.REFUSED, () -> agent.run("app", task, HELLO));

        assertThatThrownBy(stage.service.transactionManager()::commit)
                .isInstanceOf(jakarta.transaction.RollbackException.class);
        assertThat(stage.notes()).isEmpty();
    }

    @Test
    void aProcedureThatCommitsIsNotCalledRolledBack() {
        var task = Task.taking(Note.class)
                .perform(stage::save)
                .perform(note -> stage.service.transactionManager().commit())
                .named("save");
        Agent agent = stage.start(task);

        refusal(Reason.OUTCOME_UNKNOWN, () -> agent.run("app", task, HELLO));
        assertThat(stage.notes()).containsExactly("hello");
    }

    @Test
    void aTransactionThatWasMarkedForRollbackIsNoSuccess() {
        var task = Task.taking(Note.class)
                .perform(stage::save)
                .perform(note -> stage.service.transactionManager().setRollbackOnly())
                .named("save");
        Agent agent = stage.start(task);

        refusal(Reason.FAILED, () -> agent.run("app", task, HELLO));
        assertThat(stage.notes()).isEmpty();
    }

    @Test
    void aProcedureKnowsItsRequestAndGetsTheSubmittersContext() {
        ThreadLocal<String> local = new ThreadLocal<>();
        var task = Task.taking(Nothing.class)
                .process(
                        Note.class,
                        (none, context) -> new Note(String.join(
                                " ",
                                context.caller().name(),
                                context.application(),
                                context.task(),
                                context.idempotencyKey().isPresent() ? "key" : "none",
                                local.get())))
                .named("who");
        Agent agent =
                stage.start(stage.builder().application(Stage.application(task)).taskDecorator(work -> {
                    String carried = local.get();
                    return () -> {
                        local.set(carried);
                        work.run();
                    };
                }));
        local.set("carried");

        assertThat(agent.run("app", task, new Nothing(), "k").text()).isEqualTo("teller app who key carried");
    }
}
