package dev.maynard.samples.bank.funds;

import dev.maynard.acms.procedure.Refusal;
import dev.maynard.queue.QueueManager;
import dev.maynard.samples.bank.funds.Desk.Loan;
import java.time.Duration;
import java.util.Optional;

/**
 * Every move that a payment can make. Each method works in its task's transaction, so the payment leaves one queue,
 * joins the next and changes the databases all at once, or not at all.
 */
final class Workflow {
    static final String VERIFY = "funds-verify";
    static final String SUPERVISOR = "funds-supervisor";

    private final Desk verifiers;
    private final Desk supervisors;
    private final Outbox outbox;
    private final Accounts accounts;
    private final Journal journal;
    private final Wire wire;

    record Receipt(String reference, String status) {}

    Workflow(QueueManager queues, Duration screenTime, Accounts accounts, Journal journal, Wire wire) {
        this.verifiers = new Desk(queues, VERIFY, screenTime, Payment::mayBeVerifiedBy);
        this.supervisors = new Desk(queues, SUPERVISOR, screenTime, Payment::mayBeApprovedBy);
        this.outbox = new Outbox(queues);
        this.accounts = accounts;
        this.journal = journal;
        this.wire = wire;
    }

    Receipt enter(Instruction instruction, String clerk) {
        accounts.requirePayer(instruction);
        Payment payment = Payment.entered(instruction, clerk);
        journal.open(payment, clerk, "Entered " + instruction.inWords());
        return route(payment);
    }

    Loan nextToVerify(String clerk) {
        return verifiers.lendTo(clerk);
    }

    /** The one place where money moves. An overdraft rolls it all back, and the payment stays on the screen. */
    Receipt accept(Loan loan, String clerk, Optional<String> note) {
        Payment payment = verifiers.collect(loan);
        accounts.debit(payment);
        outbox.add(payment);
        journal.add(payment, clerk, "Verified, and the account debited", note);
        return new Receipt(payment.reference(), "Debited, and queued to be sent");
    }

    Receipt repair(Loan loan, Instruction corrected, String clerk, Optional<String> note) {
        accounts.requirePayer(corrected);
        Payment payment = verifiers.collect(loan);
        journal.add(payment, clerk, "Repaired to " + corrected.inWords(), note);
        return route(payment.repaired(corrected, clerk).noted(note));
    }

    Receipt refer(Loan loan, String clerk, Optional<String> note) {
        if (note.isEmpty()) throw new Refusal("note", "Tell the supervisor what is wrong.");
        Payment payment = verifiers.collect(loan);
        journal.add(payment, clerk, "Referred to a supervisor", note);
        return toSupervisors(payment.noted(note));
    }

    Loan nextToSupervise(String supervisor) {
        return supervisors.lendTo(supervisor);
    }

    Receipt approve(Loan loan, String supervisor, Optional<String> note) {
        Payment payment = supervisors.collect(loan);
        journal.add(payment, supervisor, "Approved", note);
        return route(payment.approved(supervisor).noted(note));
    }

    Receipt reject(Loan loan, String supervisor, Optional<String> note) {
        if (note.isEmpty()) throw new Refusal("note", "Say why it is rejected.");
        Payment payment = supervisors.collect(loan);
        journal.add(payment, supervisor, "Rejected", note);
        return new Receipt(payment.reference(), "Rejected. No money has moved.");
    }

    boolean awaitWorkToTransmit(Duration wait) {
        return outbox.await(wait);
    }

    void transmitNext(String sender) {
        outbox.next().ifPresent(payment -> journal.add(payment, sender, "Sent as message " + wire.send(payment)));
    }

    private Receipt route(Payment payment) {
        if (payment.needsApproval()) return toSupervisors(payment);
        verifiers.add(payment);
        return new Receipt(payment.reference(), "Waiting to be verified");
    }

    private Receipt toSupervisors(Payment payment) {
        supervisors.add(payment);
        return new Receipt(payment.reference(), "Waiting for a supervisor");
    }
}
