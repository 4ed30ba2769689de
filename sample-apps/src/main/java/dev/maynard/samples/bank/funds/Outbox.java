package dev.maynard.samples.bank.funds;

import dev.maynard.queue.QueueManager;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueSet;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** The transmit queue set. It gives urgent payments first, then those with more digits, then the oldest. */
final class Outbox {
    static final String SET = "funds-transmit";
    static final String URGENT = "funds-urgent";
    static final String ROUTINE = "funds-routine";

    private final QueueManager queues;

    Outbox(QueueManager queues) {
        this.queues = queues;
        QueueOperations operations = queues.operations();
        // Only once, so that an operator's changes outlast a restart.
        if (operations.sets().containsKey(SET)) return;
        // If the set was deleted, waiting on its name has made an empty queue.
        if (operations.find(SET).isPresent()) operations.delete(SET);
        for (String member : new String[] {URGENT, ROUTINE}) {
            // The customer has paid, so a payment that cannot be sent is tried until it can.
            operations.configure(
                    member,
                    old -> old.withErrorQueue(member)
                            .withBackOff(Duration.ofSeconds(1))
                            .withMaxBackOff(Duration.ofSeconds(30)));
        }
        operations.defineSet(SET, QueueSet.of(Map.of(URGENT, 1, ROUTINE, 0)).withWeights(10, 1));
    }

    /** To one member: a put to the set would give each of them a copy. */
    void add(Payment payment) {
        Instruction instruction = payment.instruction();
        queues.queue(instruction.urgent() ? URGENT : ROUTINE)
                .put(payment.toItem().withKey(payment.reference()).withPriority(instruction.magnitude()));
    }

    Optional<Payment> next() {
        return queues.queue(SET).take(Duration.ZERO).map(Payment::in);
    }

    /** Takes nothing, and needs no transaction. */
    boolean await(Duration wait) {
        return queues.queue(SET).awaitItem(wait);
    }
}
