package dev.maynard.acms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import dev.maynard.acms.access.Access;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.management.Management;
import dev.maynard.acms.management.ServerReport;
import dev.maynard.acms.management.TaskReport;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.TransactionService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sql.XADataSource;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A transaction service, a database with a table of notes, a clock that tests set, and the monitors that they start. */
final class Stage implements AfterEachCallback {
    static final Caller TELLER = Caller.named("teller", "TELLER");

    /** A Monday. */
    static final Instant NOON = Instant.parse("2030-01-07T12:00:00Z");

    record Note(String text) {}

    record Count(int value) {}

    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private final ExecutorService others = Executors.newCachedThreadPool();
    volatile Instant now = NOON;
    TransactionService service;
    EnlistingDataSource database;
    Monitor monitor;

    Stage on(Engine engine) {
        return on(engine.newDatabase());
    }

    Stage on(XADataSource source) {
        try {
            Path log = Files.createTempDirectory("monitor");
            opened.push(() -> {
                try (Stream<Path> files = Files.walk(log)) {
                    for (Path file : files.sorted(Comparator.reverseOrder()).toList()) Files.delete(file);
                }
            });
            service = TransactionService.builder()
                    .nodeName("test")
                    .logDirectory(log)
                    .start();
        } catch (IOException e) {
            throw new java.io.UncheckedIOException(e);
        }
        opened.push(service);
        database = EnlistingDataSource.builder(service, "main", source).build();
        opened.push(database);
        sql("create table note (words varchar(200))");
        return this;
    }

    Monitor.Builder builder() {
        if (service == null) on(Engine.H2);
        return Monitor.builder(service, database)
                .shutdownGrace(Duration.ofMillis(200))
                .clock(new Clock() {
                    @Override
                    public Instant instant() {
                        return now;
                    }

                    @Override
                    public ZoneId getZone() {
                        return ZoneOffset.UTC;
                    }

                    @Override
                    public Clock withZone(ZoneId zone) {
                        return this;
                    }
                });
    }

    /** Each monitor has its own memory, as on another node or after a restart. */
    Agent start(Monitor.Builder builder) {
        monitor = builder.start();
        opened.push(monitor);
        return monitor.agent(TELLER);
    }

    Agent start(Application application) {
        return start(builder().application(application));
    }

    Agent start(Task<?, ?>... tasks) {
        return start(application(tasks));
    }

    static Application application(Task<?, ?>... tasks) {
        Application application = Application.named("app");
        for (Task<?, ?> task : tasks) application = application.task(task, Access.anyUser());
        return application;
    }

    Management management() {
        return monitor.management();
    }

    ServerReport pool(String name) {
        return management().application("app").servers().stream()
                .filter(pool -> pool.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    TaskReport totals() {
        return management().application("app").tasks().get(0);
    }

    void write(String text) throws SQLException {
        update("insert into note values (?)", text);
    }

    Note save(Note note) throws SQLException {
        write(note.text());
        return note;
    }

    void update(String sql, String... values) throws SQLException {
        try (Connection connection = database.getConnection();
                PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < values.length; i++) statement.setString(i + 1, values[i]);
            statement.execute();
        }
    }

    void sql(String sql) {
        try {
            update(sql);
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
    }

    List<String> notes() {
        return rows("select words from note");
    }

    List<String> rows(String query) {
        try (Connection connection = database.getConnection();
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            List<String> found = new ArrayList<>();
            while (rows.next()) {
                List<String> columns = new ArrayList<>();
                for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) columns.add(rows.getString(i));
                found.add(String.join(" | ", columns));
            }
            return found;
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
    }

    /** Gives the result, or the reason why there is none. */
    CompletableFuture<Object> meanwhile(Supplier<?> request) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return request.get();
                    } catch (TaskException e) {
                        return e.reason();
                    }
                },
                others);
    }

    static TaskException refusal(Reason reason, ThrowingCallable request) {
        TaskException thrown = catchThrowableOfType(TaskException.class, request);
        assertThat(thrown).as("a refusal as " + reason).isNotNull();
        if (thrown.reason() != reason)
            throw new AssertionError("Expected " + reason + ", and got " + thrown.reason(), thrown);
        return thrown;
    }

    static void until(Callable<Boolean> condition) {
        await().pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(30))
                .until(condition);
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        others.shutdownNow();
        while (!opened.isEmpty()) opened.pop().close();
    }
}
