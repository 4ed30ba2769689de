package dev.maynard.acms;

import static dev.maynard.acms.Stage.refusal;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.maynard.acms.Stage.Note;
import dev.maynard.acms.access.Access;
import dev.maynard.acms.internal.store.Store;
import dev.maynard.acms.management.AuditEntry;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.workspace.Nothing;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(60)
class TablesTest {
    record Payment(BigDecimal amount, LocalDate due, Set<String> tags, Optional<String> memo) {}

    private static final Payment PAYMENT =
            new Payment(new BigDecimal("12.50"), LocalDate.of(2030, 2, 1), Set.of("é"), Optional.empty());

    @RegisterExtension
    final Stage stage = new Stage();

    private final Task<Payment, Payment> pay = Task.taking(Payment.class)
            .inNewTransaction(block -> block.perform(payment -> stage.write("fee")))
            .perform(payment -> stage.write("paid"))
            .named("pay");
    private final Task<Nothing, Note> ask = Task.taking(Nothing.class)
            .exchange("first", Note.class)
            .exchange(
                    Exchange.named("second", Note.class, Note.class),
                    Note.class,
                    (first, second) -> new Note(first.text() + second.text()))
            .named("ask");
    private final Task<Payment, Note> talk = Task.taking(Payment.class)
            .call(
                    ask,
                    payment -> new Nothing(),
                    Note.class,
                    (payment, note) -> new Note(payment.amount() + note.text()))
            .named("talk");

    private Agent start() {
        return stage.start(
                Application.named("app").task(pay, Access.anyUser().audited()).task(talk, Access.anyUser()));
    }

    @ParameterizedTest
    @EnumSource
    void format1OpensWhole(Engine engine) throws IOException {
        stage.on(engine);
        load(engine == Engine.MARIADB ? "monitor-v1-mariadb.sql" : "monitor-v1-postgresql.sql");
        for (String row : golden("monitor-v1-rows.sql").lines().toList()) {
            stage.sql(engine == Engine.MARIADB ? row.replace("\\", "\\\\") : row);
        }
        Agent agent = start();

        assertThat(stage.management().auditTrail(10))
                .extracting(AuditEntry::time, AuditEntry::event)
                .containsExactly(tuple(Stage.NOON, "refused"), tuple(Stage.NOON, "completed"));
        assertThat(agent.run("app", pay, PAYMENT, "finished")).isEqualTo(PAYMENT);
        assertThat(stage.notes()).isEmpty();
        agent.run("app", pay, PAYMENT, "half done");
        assertThat(stage.notes()).containsExactly("paid");

        String id = stage.rows("select id from maynard_conversation").get(0);
        assertThat(agent.answer("app", talk, id, 1, new Note("a")).form()).isEqualTo("second");
        assertThat(agent.answer("app", talk, id, 2, new Note("b")).output()).contains(new Note("12.50ab"));
    }

    @Test
    void aLaterFormatIsRefusedUntouched() throws IOException {
        stage.on(Engine.H2);
        load("monitor-v1-postgresql.sql");
        stage.sql("update maynard_format set version = 2");
        Agent agent = start();

        assertThat(refusal(Reason.FAILED, () -> agent.run("app", pay, PAYMENT, "key"))
                        .getCause())
                .hasMessageContaining("have format 2");
        assertThat(stage.notes()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void theSweepTakesWhatHasExpiredAndNothingElse(Engine engine) throws SQLException {
        stage.on(engine);
        Agent agent = start();
        agent.run("app", pay, PAYMENT, "old");
        agent.start("app", talk, PAYMENT);
        stage.sql("insert into maynard_reply (id, fingerprint, expires) values "
                + IntStream.range(0, 1200).mapToObj(i -> "('" + i + "', '', 0)").collect(Collectors.joining(", ")));
        stage.now = Stage.NOON.plus(Duration.ofDays(91));
        agent.run("app", pay, PAYMENT, "new");
        agent.start("app", talk, PAYMENT);

        stage.monitor.unwrap(Store.class).sweep();

        assertThat(Stream.of("reply", "conversation", "audit")
                        .map(table ->
                                stage.rows("select id from maynard_" + table).size()))
                .containsExactly(2, 1, 1);
    }

    private void load(String script) throws IOException {
        for (String statement : golden(script).replaceAll("--.*", "").split(";", -1)) {
            if (!statement.isBlank()) stage.sql(statement);
        }
    }

    private static String golden(String name) throws IOException {
        try (InputStream in = TablesTest.class.getResourceAsStream("/golden/" + name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
