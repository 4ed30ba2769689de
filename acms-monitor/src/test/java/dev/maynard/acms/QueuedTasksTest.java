package dev.maynard.acms;

import static dev.maynard.acms.Stage.TELLER;
import static dev.maynard.acms.Stage.refusal;
import static dev.maynard.acms.Stage.until;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.acms.Stage.Note;
import dev.maynard.acms.access.Access;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.access.Hours;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.procedure.Refusal;
import dev.maynard.acms.procedure.ServerLimits;
import dev.maynard.acms.procedure.TaskContext;
import dev.maynard.acms.queued.QueuedRequest;
import dev.maynard.acms.queued.QueuedRequest.State;
import dev.maynard.acms.queued.QueuedTasks;
import dev.maynard.acms.workspace.Secret;
import dev.maynard.dtm.outcome.Completion;
import dev.maynard.dtm.outcome.TransactionListener;
import dev.maynard.queue.QueueManager;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueSettings;
import jakarta.transaction.UserTransaction;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class QueuedTasksTest {
    private static final Note HELLO = new Note("hello");
    private static final Note OTHER = new Note("other");
    private static final String QUEUE = "tasks.app.save";

    @RegisterExtension
    final Stage stage = new Stage();

    private final AtomicInteger runs = new AtomicInteger();
    private final Turnstile turnstile = new Turnstile();
    private volatile Trouble trouble = note -> {};

    private final Task<Note, Note> save = Task.taking(Note.class)
            .perform(note -> {
                runs.incrementAndGet();
                stage.save(note);
                trouble.meet(note);
            })
            .named("save");

    private Agent agent;
    private QueueManager queues;
    private QueueOperations operator;
    private QueuedTasks queued;

    interface Trouble {
        void meet(Note note) throws Exception;
    }

    record Login(@Secret String password) {}

    record Logins(List<Login> all) {}

    /** With one delivery for each request, any rollback that counts shows in the error queue. */
    private void open(int concurrency, Application... applications) {
        Monitor.Builder builder = stage.builder();
        for (Application application : applications) builder.application(application);
        agent = stage.start(builder);
        if (queues == null) {
            queues = QueueManager.builder(stage.service)
                    .defaults(QueueSettings.DEFAULTS.withMaxDeliveries(1))
                    .start();
        }
        operator = queues.operations();
        queued = QueuedTasks.builder(stage.monitor, queues)
                .concurrency(concurrency)
                .start();
    }

    private void open() {
        open(4, Stage.application(save));
    }

    @AfterEach
    void close() {
        turnstile.open();
        queued.close();
    }

    private String submit(Note note) {
        return queued.submit(TELLER, "app", save, note);
    }

    private String submit(Note note, String key) {
        return queued.submit(TELLER, "app", save, note, key);
    }

    private QueuedRequest<Note> find(String id) {
        return queued.find(TELLER, id, Note.class).orElseThrow();
    }

    private QueuedRequest<Note> awaitEnd(String id, State expected) {
        until(() -> find(id).state() == State.DONE || find(id).state() == State.FAILED);
        assertThat(find(id).state()).as(find(id).toString()).isEqualTo(expected);
        return find(id);
    }

    private List<QueuedItem> items(String queue) {
        return queues.queue(queue).browse().toList();
    }

    private void refuseAll() {
        trouble = note -> {
            throw new Refusal("Not today.");
        };
    }

    @Test
    void theManualsExample() {
        open();
        queued.close();
        Monitor monitor = stage.monitor;
        Caller teller = TELLER;

        QueuedTasks queued = QueuedTasks.builder(monitor, queues).start();
        String id = queued.submit(teller, "app", save, new Note("hello"));
        QueuedRequest<Note> request = queued.find(teller, id, Note.class).orElseThrow();

        this.queued = queued;
        assertThat(request.failure()).isEmpty();
        assertThat(awaitEnd(id, State.DONE).output()).contains(HELLO);
    }

    @Test
    void aRequestIsQueuedThenRunsThenIsDoneInOneTransactionAndOnlyItsSenderSeesIt() {
        open();
        assertThat(operator.list()).isEmpty();
        List<Integer> branches = new CopyOnWriteArrayList<>();
        stage.service.addListener(new TransactionListener() {
            @Override
            public void completed(Completion completion) {
                branches.add(completion.branches());
            }
        });
        trouble = turnstile::pass;
        stage.management().stop("app", "operator");

        String id = submit(HELLO);
        assertThat(find(id).state()).isEqualTo(State.QUEUED);
        assertThat(queued.find(Caller.named("other", "TELLER"), id, Note.class)).isEmpty();
        stage.management().start("app", "operator");
        turnstile.awaitArrivals(1);
        assertThat(find(id).state()).isEqualTo(State.RUNNING);
        turnstile.open();

        assertThat(awaitEnd(id, State.DONE).output()).contains(HELLO);
        assertThat(queued.find(Caller.named("other", "TELLER"), id, Note.class)).isEmpty();
        assertThat(stage.notes()).containsExactly("hello");
        until(() -> !branches.isEmpty());
        assertThat(branches).containsExactly(2);
        for (String wrong : List.of("", "x", id + "A", "0".repeat(16) + "AA", "0".repeat(16) + id.substring(16))) {
            assertThat(queued.find(TELLER, wrong, Note.class)).isEmpty();
        }
    }

    @Test
    void aRequestIsStoredOnlyIfTheCallersTransactionCommits() throws Exception {
        open();
        UserTransaction transaction = stage.service.userTransaction();
        trouble = note -> {
            if (note.text().equals("slow")) turnstile.pass(note);
        };
        submit(new Note("slow"));
        turnstile.awaitArrivals(1);

        transaction.begin();
        String lost = submit(OTHER, "one");
        transaction.rollback();
        transaction.begin();
        String kept = submit(HELLO, "two");
        submit(HELLO, "two");
        transaction.commit();

        awaitEnd(kept, State.DONE);
        assertThat(queued.find(TELLER, lost, Note.class)).isEmpty();
        assertThat(stage.notes()).containsExactly("hello");
    }

    @Test
    void aClosedTaskHoldsUpNoOtherAndItsBacklogRunsInOrderWhenItOpens() {
        open(1, Stage.application(save), Application.named("second").task(save, Access.anyUser()));
        stage.management().stop("app", "operator");
        List<String> words = IntStream.range(0, 20).mapToObj(n -> "n" + n).toList();
        List<String> ids = words.stream().map(word -> submit(new Note(word))).toList();

        awaitEnd(queued.submit(TELLER, "second", save, OTHER), State.DONE);
        stage.management().disable("app", "save", "operator");
        stage.management().start("app", "operator");
        stage.management().setHours("app", Hours.parse("SUN 01:00-02:00 UTC"), "operator");
        stage.management().enable("app", "save", "operator");
        operator.stopRemoval(QUEUE);
        stage.management().setHours("app", Hours.always(), "operator");
        until(() -> operator.find(QUEUE).orElseThrow().consumers() == 1);
        assertThat(stage.notes()).containsExactly("other");
        assertThat(stage.totals().refused() + stage.totals().failed()).isZero();
        operator.startRemoval(QUEUE);

        awaitEnd(ids.get(19), State.DONE);
        assertThat(stage.notes().subList(1, 21)).isEqualTo(words);
    }

    @Test
    void aRefusalGoesToTheErrorQueueAtOnceAndRunsWhenItIsMovedBack() {
        open();
        operator.configure(QUEUE, settings -> settings.withMaxDeliveries(5).withErrorQueue("refused"));
        refuseAll();

        String id = submit(HELLO);

        TaskException failure = awaitEnd(id, State.FAILED).failure().orElseThrow();
        assertThat(failure).hasMessage("Not today.");
        assertThat(failure.reason()).isEqualTo(Reason.REFUSED);
        assertThat(items("refused").get(0).failure().orElseThrow().reason()).isEqualTo("refused: Not today.");
        assertThat(runs).hasValue(1);
        assertThat(stage.notes()).isEmpty();

        trouble = note -> {};
        operator.moveBack("refused");
        awaitEnd(id, State.DONE);
        assertThat(stage.notes()).containsExactly("hello");
    }

    @Test
    void aFailureOrATimeoutUsesUpTheDeliveries() {
        Task<Note, Note> hang =
                Task.taking(Note.class).perform(turnstile::pass).named("hang").timeLimit(Duration.ofMillis(100));
        open(4, Stage.application(save, hang));
        operator.configure(QUEUE, settings -> settings.withMaxDeliveries(3));
        trouble = note -> {
            throw new IllegalStateException("swordfish");
        };

        String failing = submit(HELLO);
        String hanging = queued.submit(TELLER, "app", hang, HELLO);

        assertThat(awaitEnd(failing, State.FAILED).failure().orElseThrow())
                .hasMessageContaining("reference")
                .hasMessageNotContaining("swordfish");
        assertThat(runs).hasValue(3);
        assertThat(awaitEnd(hanging, State.FAILED).failure().orElseThrow().reason())
                .isEqualTo(Reason.TIMED_OUT);
    }

    @Test
    void deadlocksAndLostConnectionsUseUpNoDelivery() {
        open(1, Stage.application(save.retries(1)));
        List<String> states = List.of("40001", "40001", "08006", "55P03", "40001");
        trouble = note -> {
            if (runs.get() <= states.size()) throw new SQLException("Trouble.", states.get(runs.get() - 1));
        };

        awaitEnd(submit(HELLO), State.DONE);

        assertThat(runs).hasValue(6);
        assertThat(stage.notes()).containsExactly("hello");
        until(() -> items(QUEUE).isEmpty());
    }

    @Test
    void aFullWaitListUsesUpNoDelivery() {
        open(
                4,
                Stage.application(save)
                        .servers("default", ServerLimits.between(1, 1).waitList(0)));
        trouble = turnstile::pass;

        List<String> ids = List.of(submit(HELLO), submit(OTHER));
        until(() -> stage.totals().shed() >= 3);
        turnstile.open();

        ids.forEach(id -> awaitEnd(id, State.DONE));
    }

    @Test
    void aKeySentManyTimesAtOnceBothWaysHasOneEffect() {
        open();
        for (int round = 0; round < 10; round++) {
            Note note = new Note("n" + round);
            CyclicBarrier together = new CyclicBarrier(4);
            List<CompletableFuture<Object>> answers = IntStream.range(0, 4)
                    .mapToObj(n -> stage.meanwhile(() -> {
                        meet(together);
                        return n == 0 ? agent.run("app", save, note, note.text()) : submit(note, note.text());
                    }))
                    .toList();

            assertThat(answers.get(0).join()).isIn(note, Reason.ALREADY_RUNNING);
            assertThat(answers.get(1).join())
                    .isEqualTo(answers.get(2).join())
                    .isEqualTo(answers.get(3).join());
            awaitEnd((String) answers.get(1).join(), State.DONE);
        }
        until(() -> items(QUEUE).isEmpty());
        assertThat(stage.notes()).hasSize(10).doesNotHaveDuplicates();
        assertThat(operator.find(QUEUE).orElseThrow().totals().added()).isLessThanOrEqualTo(10);
    }

    private static void meet(CyclicBarrier barrier) {
        try {
            barrier.await();
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }

    @Test
    void aKeyBelongsToOneRequestWhereverThatIs() {
        Task<Note, Note> echo =
                Task.taking(Note.class).map(Note.class, note -> note).named("echo");
        open(4, Stage.application(save, echo));
        Runnable othersAreRefused = () -> {
            refusal(Reason.KEY_REUSED, () -> submit(OTHER, "key"));
            refusal(Reason.KEY_REUSED, () -> queued.submit(TELLER, "app", echo, HELLO, "key"));
            refusal(Reason.KEY_REUSED, () -> agent.run("app", echo, HELLO, "key"));
        };
        stage.management().disable("app", "save", "operator");
        operator.create("parked");
        operator.create(QUEUE);
        operator.redirect(QUEUE, "parked");
        String parked = submit(HELLO, "parked");
        assertThat(find(parked).state()).isEqualTo(State.QUEUED);
        refusal(Reason.KEY_REUSED, () -> submit(OTHER, "parked"));
        operator.endRedirect(QUEUE);

        String id = submit(HELLO, "key");
        othersAreRefused.run();

        refuseAll();
        stage.management().enable("app", "save", "operator");
        awaitEnd(id, State.FAILED);
        othersAreRefused.run();

        trouble = note -> {};
        assertThat(submit(HELLO, "key")).isEqualTo(id);
        awaitEnd(id, State.DONE);
        othersAreRefused.run();
        assertThat(submit(HELLO, "key")).isEqualTo(id);
        assertThat(items("errors")).isEmpty();
        assertThat(items(QUEUE)).isEmpty();
        assertThat(stage.notes()).containsExactly("hello");
    }

    @Test
    void runningARequestAtOnceTakesItsCopyAwaySoThatNoneOutlastsTheKey() {
        open();
        refuseAll();
        String failed = submit(HELLO, "failed");
        awaitEnd(failed, State.FAILED);
        queued.close();
        String waiting = submit(OTHER, "waiting");
        refusal(Reason.REFUSED, () -> agent.run("app", save, OTHER, "waiting"));
        assertThat(find(waiting).state()).isEqualTo(State.QUEUED);

        trouble = note -> {};
        agent.run("app", save, HELLO, "failed");
        agent.run("app", save, OTHER, "waiting");

        assertThat(find(failed).output()).contains(HELLO);
        assertThat(find(waiting).output()).contains(OTHER);
        assertThat(items("errors")).isEmpty();
        assertThat(items(QUEUE)).isEmpty();
    }

    @Test
    void aBlockThatCommitsByItselfDoesSoOnceThoughTheRequestIsDeliveredAgain() {
        AtomicBoolean first = new AtomicBoolean(true);
        Task<Note, Note> twoStep = Task.taking(Note.class)
                .inNewTransaction(steps -> steps.perform(stage::save))
                .perform(note -> {
                    if (first.getAndSet(false)) throw new SQLException("Gone.", "08006");
                })
                .named("two-step");
        open(4, Stage.application(twoStep));

        awaitEnd(queued.submit(TELLER, "app", twoStep, HELLO), State.DONE);

        assertThat(first).isFalse();
        assertThat(stage.notes()).containsExactly("hello");
    }

    @Test
    void whatCannotBeQueuedIsRefusedAndNothingIsStored() {
        Task<Note, Note> talk =
                Task.taking(Note.class).exchange("ask", Note.class).named("talk");
        Task<Logins, Logins> secret =
                Task.taking(Logins.class).perform(all -> {}).named("secret");
        open(
                4,
                Stage.application(talk, secret),
                Application.named("vault").task(save, Access.anyUser().confirmingPassword()),
                Application.named("board").task(save, Access.roles("DIRECTOR")));

        assertThat(refusal(Reason.INVALID, () -> queued.submit(TELLER, "app", talk, HELLO)))
                .hasMessageContaining("is a conversation");
        Logins logins = new Logins(List.of(new Login("swordfish")));
        assertThat(refusal(Reason.INVALID, () -> queued.submit(TELLER, "app", secret, logins)))
                .hasMessageContaining("has a secret");
        assertThat(refusal(Reason.INVALID, () -> queued.submit(TELLER.withPasswordConfirmed(), "vault", save, HELLO)))
                .hasMessageContaining("password");
        refusal(Reason.FORBIDDEN, () -> queued.submit(TELLER, "board", save, HELLO));
        refusal(Reason.NOT_FOUND, () -> submit(HELLO));
        assertThat(operator.list()).isEmpty();
    }

    @Test
    void shutdownLeavesRequestsQueuedAndTheNextMonitorAsksItsOwnAccessList() {
        open();
        trouble = turnstile::pass;
        String id = submit(HELLO);
        turnstile.awaitArrivals(1);

        queued.close();
        String late = queued.submit(Caller.named("guest"), "app", save, OTHER);
        stage.monitor.close();
        turnstile.open();
        until(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().startsWith("maynard-queued-")));
        assertThat(items(QUEUE)).extracting(QueuedItem::deliveryCount).containsExactly(0, 0);

        open(4);
        stage.monitor.install(Application.named("app").task(save, Access.roles("TELLER")));
        awaitEnd(id, State.DONE);
        until(() -> items("errors").size() == 1);
        assertThat(queued.find(Caller.named("guest"), late, Note.class)
                        .flatMap(QueuedRequest::failure)
                        .map(TaskException::reason))
                .contains(Reason.FORBIDDEN);
        assertThat(stage.notes()).containsExactly("hello");
    }

    @Test
    void formatOneIsWrittenAsEverAndRunsAsItsSender() throws IOException {
        List<Caller> callers = new CopyOnWriteArrayList<>();
        Task<Note, Note> who = Task.taking(Note.class)
                .process(Note.class, (Note note, TaskContext context) -> {
                    callers.add(context.caller());
                    return note;
                })
                .named("who");
        open(4, Stage.application(who));
        queued.close();
        InetAddress terminal = InetAddress.getByAddress(new byte[] {10, 1, 2, 3});
        Caller sender = Caller.named("Zoë", "TELLER", "CLERK").at(terminal);
        Note note = new Note("\"é\"\n\ud83d\ude00");
        String golden;
        try (InputStream in = getClass().getResourceAsStream("/golden/queued-request-v1.txt")) {
            golden = new String(in.readAllBytes(), US_ASCII);
        }

        String id = queued.submit(sender, "app", who, note, "key 1");
        QueuedItem item = items("tasks.app.who").get(0);
        assertThat(String.join("\n", id, item.key().orElseThrow(), item.text()) + "\n")
                .isEqualTo(golden);

        queued.start();
        until(() -> items("tasks.app.who").isEmpty());
        assertThat(queued.find(sender, id, Note.class).orElseThrow().output()).contains(note);
        assertThat(callers.get(0).name()).isEqualTo("Zoë");
        assertThat(callers.get(0).roles()).containsExactlyInAnyOrder("TELLER", "CLERK");
        assertThat(callers.get(0).terminal()).contains(terminal);
    }

    @Test
    void anItemThatIsNoRequestGoesToTheErrorQueueAndHoldsUpNothing() {
        open();
        queues.queue(QUEUE).put(Item.of("not JSON"));
        queues.queue(QUEUE).put(Item.of("{\"format\":1}").withKey("a"));
        queues.queue(QUEUE).put(Item.of("{\"format\":2}").withKey("b"));

        awaitEnd(submit(HELLO), State.DONE);

        until(() -> items("errors").size() == 3);
        assertThat(items("errors"))
                .extracting(item -> item.failure().orElseThrow().reason())
                .containsExactly(
                        "invalid: The item is not a request for a task.",
                        "invalid: The item is not a request for a task.",
                        "invalid: The request has format 2, and this release reads format 1.");
    }
}
