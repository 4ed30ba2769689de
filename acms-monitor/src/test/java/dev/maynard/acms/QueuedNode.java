package dev.maynard.acms;

import dev.maynard.acms.Stage.Note;
import dev.maynard.acms.queued.QueuedRequest;
import dev.maynard.acms.queued.QueuedTasks;
import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.QueueManager;
import dev.maynard.queue.operations.QueueSettings;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import javax.sql.XAConnection;
import javax.sql.XADataSource;
import javax.transaction.xa.XAResource;
import org.postgresql.xa.PGXADataSource;

/** A node that saves queued notes in PostgreSQL. As a process of its own, it asks to be killed at two of them. */
final class QueuedNode implements AutoCloseable {
    static final String KILL_ME = "kill me ";
    static final String POISON = "poison";
    static final String BYSTANDER = "bystander";
    static final String IN_DOUBT = "in doubt";

    final QueueManager queues;
    final QueuedTasks queued;
    final Monitor monitor;
    volatile Runnable trouble = () -> {};

    private final TransactionService service;
    private final EnlistingDataSource database;

    private final boolean mortal;
    private volatile boolean poisoned;
    private volatile boolean inDoubt;
    private final Task<Note, Note> save =
            Task.taking(Note.class).perform(this::save).named("save");

    QueuedNode(Path log, String url, boolean mortal) {
        this.mortal = mortal;
        PGXADataSource source = new PGXADataSource();
        source.setUrl(url);
        service =
                TransactionService.builder().nodeName("node").logDirectory(log).start();
        database = EnlistingDataSource.builder(service, "main", mortal ? watched(XADataSource.class, source) : source)
                .maxWait(Duration.ofMillis(mortal ? 30_000 : 500))
                .build();
        queues = QueueManager.builder(service)
                .defaults(QueueSettings.DEFAULTS.withMaxDeliveries(2))
                .start();
        monitor = Monitor.builder(service, database)
                .application(Stage.application(save))
                .start();
        queued = QueuedTasks.builder(monitor, queues).build();
    }

    public static void main(String[] arguments) {
        new QueuedNode(Path.of(arguments[0]), arguments[1], true).queued.start();
        hang();
    }

    String submit(String text) {
        return queued.submit(Stage.TELLER, "app", save, new Note(text), text);
    }

    QueuedRequest<Note> find(String id) {
        return queued.find(Stage.TELLER, id, Note.class).orElseThrow();
    }

    private void save(Note note) throws Exception {
        try (Connection connection = database.getConnection();
                PreparedStatement insert = connection.prepareStatement("insert into note values (?)")) {
            insert.setString(1, note.text());
            insert.executeUpdate();
        }
        trouble.run();
        if (!mortal) return;
        if (note.text().equals(POISON)) {
            // Whatever may run beside it gets the time to begin.
            Thread.sleep(300);
            poisoned = true;
            die(POISON);
        }
        if (note.text().equals(BYSTANDER)) {
            Thread.sleep(600);
            if (poisoned) hang();
        }
        if (note.text().equals(IN_DOUBT)) inDoubt = true;
    }

    /** Passes every call on, down to the XA resource, but for the second phase of a commit once the time has come. */
    private <T> T watched(Class<T> type, Object real) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (self, method, given) -> {
            if (type == XAResource.class && method.getName().equals("commit") && inDoubt) die(IN_DOUBT);
            try {
                Object result = method.invoke(real, given);
                Class<?> kind = method.getReturnType();
                return kind == XAConnection.class || kind == XAResource.class ? watched(kind, result) : result;
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        }));
    }

    private static void die(String where) {
        System.out.println(KILL_ME + where);
        hang();
    }

    private static void hang() {
        new CompletableFuture<>().join();
    }

    @Override
    public void close() {
        queued.close();
        monitor.close();
        service.close();
    }
}
