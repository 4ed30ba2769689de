package dev.maynard.samples.bank.funds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.acms.Agent;
import dev.maynard.acms.Monitor;
import dev.maynard.acms.Task;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.outcome.Turn;
import dev.maynard.acms.workspace.Nothing;
import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.QueueManager;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueSet;
import dev.maynard.samples.bank.books.Bookkeeper;
import dev.maynard.samples.bank.funds.Supervision.Ruling;
import dev.maynard.samples.bank.funds.Verification.Decision;
import dev.maynard.samples.bank.funds.Verification.Verdict;
import dev.maynard.samples.bank.funds.Workflow.Receipt;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.tasks.BankTasks;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** The workflow on a real monitor, queues and H2 files. Each test has an account of its own, which holds 1,000.00. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@SuppressWarnings("NullAway.Init") // The fields are set before the first test.
class FundsTransferTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private Premises premises;
    private TransactionService service;
    private EnlistingDataSource east;
    private EnlistingDataSource west;
    private QueueManager queues;
    private Bookkeeper books;
    private Journal journal;
    private Wire wire;
    private Workflow workflow;
    private Monitor monitor;
    private int account;

    @BeforeAll
    void open(@TempDir Path data) throws Exception {
        premises = Premises.embedded(data, Premises.IfAbsent.LOAD);
        Location location = premises.location();
        service = TransactionService.builder()
                .nodeName("bank")
                .logDirectory(location.logDirectory())
                .start();
        east = EnlistingDataSource.builder(service, "east", location.east().xaDataSource())
                .build();
        west = EnlistingDataSource.builder(service, "west", location.west().xaDataSource())
                .build();
        queues = QueueManager.builder(service).start();
        books = new Bookkeeper(location.chart(), List.of(east, west));
        journal = new Journal(east);
        wire = new Wire(west);
    }

    @BeforeEach
    void start() {
        account++;
        start(PATIENCE);
    }

    private void start(Duration screenTime) {
        workflow = new Workflow(
                queues, screenTime, new Accounts(books, premises.location().chart()), journal, wire);
        monitor = Monitor.builder(service, east)
                .application(new FundsTransfer().funds(workflow, queues, journal, wire))
                .start();
    }

    private void restart(Duration screenTime) {
        monitor.close();
        start(screenTime);
    }

    @AfterEach
    void stop() {
        monitor.close();
        QueueOperations operations = queues.operations();
        operations.list().forEach(queue -> operations.purge(queue.name()));
        operations.delete(Outbox.SET);
    }

    @AfterAll
    void close() {
        queues.close();
        east.close();
        west.close();
        service.close();
        premises.close();
    }

    @Test
    void moneyMovesOnceAndOnlyWhenAColleagueAccepts() {
        String reference = enter("teller", "100", false).reference();

        assertNothingFor("teller");
        Screen screen = verify("clerk");
        assertThat(books.balance(account)).isEqualByComparingTo("1000");
        screen.decide(Decision.ACCEPT);
        screen.decide(Decision.ACCEPT);

        assertThat(books.balance(account)).isEqualByComparingTo("900");
        assertThat(transmit(1)).containsExactly("100.00");
        assertThat(journal.of(reference))
                .extracting(Journal.Line::user)
                .containsExactly("teller", "clerk", "transmitter");
    }

    @Test
    void aClerksOwnEntryDoesNotBlockTheRestAndUrgentOnesComeFirst() {
        enter("clerk", "1", true);
        enter("teller", "2", false);
        enter("teller", "3", true);

        assertThat(verify("clerk").payment().instruction().amount()).isEqualByComparingTo("3");
    }

    @Test
    void aRepairIsVerifiedByAThirdPerson() {
        enter("teller", "100", false);

        verify("clerk").repair(instruction("10", false));

        assertNothingFor("teller");
        assertNothingFor("clerk");
        verify("supervisor").decide(Decision.ACCEPT);
        assertThat(books.balance(account)).isEqualByComparingTo("990");
    }

    @Test
    void aLargeAmountNeedsASupervisorAndAgainAfterARepair() {
        assertThat(enter("teller", "9999.99", false).status()).isEqualTo("Waiting to be verified");
        assertThat(verify("clerk").repair(instruction("10000", false)).status()).isEqualTo("Waiting for a supervisor");
        assertThat(enter("teller", "10000", false).status()).isEqualTo("Waiting for a supervisor");
        assertNothingFor("supervisor");

        supervise().rule(Supervision.Decision.REJECT);
        supervise().rule(Supervision.Decision.APPROVE);

        assertThat(verify("clerk").repair(instruction("20000", false)).status()).isEqualTo("Waiting for a supervisor");
        assertNothingFor("supervisor");
        assertThat(books.balance(account)).isEqualByComparingTo("1000");
    }

    @Test
    void anOverdraftStaysOnTheScreenAndCanBeReferred() {
        enter("teller", "1000.01", false);
        Screen screen = verify("clerk");

        assertThatThrownBy(() -> screen.decide(Decision.ACCEPT)).hasMessageContaining("cannot pay 1,000.01");
        screen.decide(Decision.REFER);

        assertThat(supervise().payment().note()).contains("Noted");
        assertThat(books.balance(account)).isEqualByComparingTo("1000");
        assertThat(workflow.awaitWorkToTransmit(Duration.ZERO)).isFalse();
    }

    @Test
    void aPaymentLeftOnAScreenReturnsAndThatFormNoLongerCounts() {
        restart(Duration.ofMillis(200));
        enter("teller", "100", false);
        Screen abandoned = verify("clerk");
        await().atMost(PATIENCE).until(() -> queues.queue(Workflow.VERIFY).awaitItem(Duration.ZERO));
        restart(PATIENCE);

        assertNothingFor("teller");
        Screen second = verify("supervisor");
        assertThatThrownBy(() -> abandoned.decide(Decision.ACCEPT)).hasMessageContaining("out of date");
        second.decide(Decision.ACCEPT);

        assertThat(books.balance(account)).isEqualByComparingTo("900");
    }

    @Test
    void aPaymentIsOnOneScreenAtATime() {
        enter("teller", "100", false);
        Screen first = verify("clerk");

        assertNothingFor("supervisor");
        Screen again = verify("clerk");
        again.decide(Decision.ACCEPT);

        assertThatThrownBy(() -> first.decide(Decision.ACCEPT)).hasMessageContaining("out of date");
        assertThat(books.balance(account)).isEqualByComparingTo("900");
    }

    @Test
    void urgentPaymentsAreSentFirstUntilTheOperatorChangesTheWeights() {
        queueFourPayments();
        assertThat(transmit(4)).containsExactly("20.00", "1.00", "300.00", "4.00");

        queueFourPayments();
        QueueSet set = Objects.requireNonNull(queues.operations().sets().get(Outbox.SET));
        queues.operations().defineSet(Outbox.SET, set.withWeights(0, 1));
        restart(PATIENCE);
        assertThat(transmit(4)).containsExactly("300.00", "20.00", "4.00", "1.00");
    }

    @Test
    void aPaymentInFormat1IsReadAndWrittenAlike() throws Exception {
        String golden = Files.readString(Path.of("src/test/resources/golden/funds-payment-v1.json"))
                .strip();
        queues.queue(Workflow.VERIFY)
                .put(Item.of(golden).withHeader("format", "1").withKey("golden"));

        Payment payment = verify("clerk").payment();

        assertThat(payment.instruction().payee()).isEqualTo("Zoë's Anvils");
        assertThat(payment.toItem().body()).isEqualTo(Item.of(golden).body());
    }

    private void queueFourPayments() {
        for (String amount : List.of("4", "300", "1", "20")) {
            enter("teller", amount, List.of("1", "20").contains(amount));
            verify("clerk").decide(Decision.ACCEPT);
        }
    }

    /** Runs the transmitter until it has sent so many, and gives their amounts in order. */
    private List<String> transmit(int count) {
        long before = lastMessage();
        Transmitter transmitter = new Transmitter(workflow, monitor);
        transmitter.start();
        try {
            await().atMost(PATIENCE)
                    .until(() -> Position.depth(queues.operations(), Outbox.URGENT)
                                    + Position.depth(queues.operations(), Outbox.ROUTINE)
                            == 0);
        } finally {
            transmitter.stop();
        }
        assertThat(lastMessage() - before).isEqualTo(count);
        return wire.recent().stream()
                .limit(count)
                .sorted(Comparator.comparingLong(Wire.Message::number))
                .map(message -> message.amount().toPlainString())
                .toList();
    }

    private long lastMessage() {
        return wire.recent().stream().mapToLong(Wire.Message::number).max().orElse(0);
    }

    private Instruction instruction(String amount, boolean urgent) {
        return new Instruction(account, new BigDecimal(amount), "Acme", "123456780", "1", urgent);
    }

    private Agent agent(String user) {
        return monitor.agent(Caller.named(user, user.equals("supervisor") ? BankTasks.SUPERVISOR : BankTasks.TELLER));
    }

    private Receipt enter(String user, String amount, boolean urgent) {
        return agent(user).run(FundsTransfer.NAME, FundsTransfer.entry(workflow), instruction(amount, urgent));
    }

    private Screen verify(String user) {
        return new Screen(user, Verification.task(workflow));
    }

    private Screen supervise() {
        return new Screen("supervisor", Supervision.task(workflow));
    }

    private void assertNothingFor(String user) {
        assertThatThrownBy(() -> verify(user)).hasMessageContaining("No payment is waiting");
    }

    private final class Screen {
        private final String user;
        private final Task<Nothing, Receipt> task;
        private final Turn<Receipt> turn;

        Screen(String user, Task<Nothing, Receipt> task) {
            this.user = user;
            this.task = task;
            turn = agent(user).start(FundsTransfer.NAME, task, new Nothing());
        }

        Payment payment() {
            return (Payment) turn.shown().orElseThrow();
        }

        void decide(Decision decision) {
            answer(1, new Verdict(decision, Optional.of("Noted")));
        }

        Receipt repair(Instruction corrected) {
            decide(Decision.REPAIR);
            return answer(2, corrected).output().orElseThrow();
        }

        void rule(Supervision.Decision decision) {
            answer(1, new Ruling(decision, Optional.of("Noted")));
        }

        private Turn<Receipt> answer(int step, Record form) {
            return agent(user).answer(FundsTransfer.NAME, task, turn.conversation(), step, form);
        }
    }
}
