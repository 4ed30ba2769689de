package dev.maynard.samples.bank.funds;

import dev.maynard.acms.procedure.Refusal;
import dev.maynard.queue.QueueManager;
import dev.maynard.queue.RecoverableQueue;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueuedItem;
import java.time.Duration;
import java.util.Comparator;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/**
 * Payments that wait for a person, in two queues. No transaction lasts while that person reads and types, so a payment
 * on a screen is an item of the second queue. Unless it is collected in time it expires, into the first queue again.
 */
final class Desk {
    static final String ON_SCREEN = "-on-screen";

    /** Choosing the next payment reads all that wait. */
    private static final int MAX_WAITING = 10_000;

    private static final String USER = "user";

    private final RecoverableQueue waiting;
    private final RecoverableQueue onScreen;
    private final Duration screenTime;
    private final BiPredicate<Payment, String> mayHandle;

    /** A payment on someone's screen. The ticket is its item's key. */
    record Loan(String ticket, Payment payment) {}

    Desk(QueueManager queues, String name, Duration screenTime, BiPredicate<Payment, String> mayHandle) {
        this.waiting = queues.queue(name);
        this.onScreen = queues.queue(name + ON_SCREEN);
        this.screenTime = screenTime;
        this.mayHandle = mayHandle;
        queues.operations().configure(name, old -> old.withErrorQueue(name).withMaxDepth(MAX_WAITING));
        queues.operations()
                .configure(onScreen.name(), old -> old.withErrorQueue(name).withKeepsExpired(true));
    }

    void add(Payment payment) {
        waiting.put(itemOf(payment));
    }

    /** Lends the user the payment that they left open, or else the next that they may handle. */
    Loan lendTo(String user) {
        Payment payment = takeFirst(
                        onScreen,
                        ready(onScreen)
                                .filter(item -> user.equals(item.headers().get(USER))))
                .or(() -> takeFirst(waiting, ready(waiting).filter(item -> mayHandle.test(Payment.in(item), user))))
                .orElseThrow(() -> new Refusal("No payment is waiting for you. Your own work goes to a colleague."));
        Item lent = itemOf(payment).withHeader(USER, user).withTimeToLive(screenTime);
        onScreen.put(lent);
        return new Loan(lent.key().orElseThrow(), payment);
    }

    /** Takes the payment off the desk. Of all who were ever shown it, only one can. */
    Payment collect(Loan loan) {
        return onScreen.takeByKey(loan.ticket(), Duration.ZERO)
                .map(Payment::in)
                .orElseThrow(() -> new Refusal(
                        "This form is out of date, and has changed nothing. Cancel it, and" + " start again."));
    }

    /** Each put has a key of its own, so that a key which was browsed can never find a later state of the payment. */
    private static Item itemOf(Payment payment) {
        return payment.toItem()
                .withKey(UUID.randomUUID().toString())
                .withPriority(payment.instruction().urgent() ? Item.MAX_PRIORITY : 0);
    }

    private static Stream<QueuedItem> ready(RecoverableQueue queue) {
        return queue.browse().filter(item -> item.state() == QueuedItem.State.READY);
    }

    /** Urgent ones first, then the oldest. Browsing locks nothing, so a colleague may get to an item before us. */
    private static Optional<Payment> takeFirst(RecoverableQueue queue, Stream<QueuedItem> candidates) {
        for (QueuedItem item : candidates
                .sorted(Comparator.comparingInt(QueuedItem::priority).reversed())
                .toList()) {
            Optional<Payment> taken =
                    queue.takeByKey(item.key().orElseThrow(), Duration.ZERO).map(Payment::in);
            if (taken.isPresent()) return taken;
        }
        return Optional.empty();
    }
}
