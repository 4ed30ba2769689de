package dev.maynard.acms;

import static dev.maynard.acms.Stage.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.acms.Stage.Count;
import dev.maynard.acms.Stage.Note;
import dev.maynard.acms.management.AuditEntry;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.testkit.server.PostgresServer;
import java.sql.Connection;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(60)
class ConflictTest {
    @RegisterExtension
    final Stage stage = new Stage();

    private final CountDownLatch both = new CountDownLatch(2);

    private void meet() throws InterruptedException {
        both.countDown();
        both.await();
    }

    private void twoRows(Engine engine) {
        stage.on(engine).sql("create table counter (id int primary key, total int)");
        stage.sql("insert into counter values (0, 0), (1, 0)");
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "MARIADB"})
    void theLoserOfARealDeadlockIsRetried(Engine engine) {
        twoRows(engine);
        var task = Task.taking(Count.class)
                .perform(first -> {
                    stage.update("update counter set total = total + 1 where id = " + first.value());
                    meet();
                    stage.update("update counter set total = total + 1 where id = " + (1 - first.value()));
                })
                .named("cross");
        Agent agent = stage.start(task);

        var other = stage.meanwhile(() -> agent.run("app", task, new Count(0), "a"));
        agent.run("app", task, new Count(1), "b");

        assertThat(other.join()).isEqualTo(new Count(0));
        assertThat(stage.rows("select total from counter")).containsExactly("2", "2");
        assertThat(stage.totals().retries()).isPositive();
    }

    @Test
    void writeSkewIsRetriedAtSerializable() {
        twoRows(Engine.POSTGRES);
        var task = Task.taking(Count.class)
                .perform(row -> {
                    int sum = Integer.parseInt(
                            stage.rows("select sum(total) from counter").get(0));
                    meet();
                    stage.update("update counter set total = " + (sum + 1) + " where id = " + row.value());
                })
                .named("skew")
                .isolation(Connection.TRANSACTION_SERIALIZABLE);
        Agent agent = stage.start(task);

        var other = stage.meanwhile(() -> agent.run("app", task, new Count(0)));
        agent.run("app", task, new Count(1));

        assertThat(other.join()).isEqualTo(new Count(0));
        assertThat(stage.rows("select total from counter")).containsExactlyInAnyOrder("1", "2");
    }

    @Test
    void aReadOnlyTaskCannotWriteButCanHaveAKey() {
        var writes =
                Task.taking(Note.class).perform(stage::save).named("writes").readOnly();
        var reads = Task.taking(Note.class)
                .perform(note -> stage.notes())
                .named("reads")
                .readOnly();
        Agent agent = stage.on(Engine.POSTGRES).start(writes, reads);

        refusal(Reason.FAILED, () -> agent.run("app", writes, new Note("x")));
        assertThat(agent.run("app", reads, new Note("x"), "key")).isEqualTo(new Note("x"));
        assertThat(stage.notes()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "MARIADB"})
    void aHungTaskLosesItsLocksAtItsTimeLimit(Engine engine) {
        twoRows(engine);
        Turnstile hang = new Turnstile();
        var add = Task.taking(Count.class)
                .perform(n -> stage.update("update counter set total = total + " + n.value()))
                .named("add");
        var hung = Task.taking(Count.class)
                .call(add)
                .within(Duration.ofMillis(100), body -> body.perform(hang::pass))
                .named("hung");
        Agent agent = stage.start(add, hung);

        refusal(Reason.TIMED_OUT, () -> agent.run("app", hung, new Count(100)));
        agent.run("app", add, new Count(1));
        hang.open();
        Stage.until(() -> stage.management().running().isEmpty());

        assertThat(stage.rows("select total from counter")).containsExactly("1", "1");
    }

    @Test
    void aDatabaseThatGoesAwayMakesTasksUnavailableAndLeavesOperatorsAtWork() {
        try (PostgresServer server = PostgresServer.start()) {
            server.createDatabase("brief");
            var task = Task.taking(Note.class)
                    .perform(stage::save)
                    .perform(note -> {
                        if (note.text().equals("cut")) server.kill();
                    })
                    .perform(stage::save)
                    .named("save");
            Agent agent = stage.on(server.xaDataSource("brief")).start(task);

            assertThat(refusal(Reason.UNAVAILABLE, () -> agent.run("app", task, new Note("cut"), "key"))
                            .retryAfter())
                    .isPresent();
            stage.management().stop("app", "operator");
            server.restart();
            stage.management().start("app", "operator");
            agent.run("app", task, new Note("whole"), "key");

            assertThat(stage.notes()).containsExactly("whole", "whole");
            assertThat(stage.management().auditTrail(10))
                    .extracting(AuditEntry::event)
                    .containsExactly("start", "stop");
        }
    }
}
