package dev.maynard.samples.bank.funds;

import dev.maynard.acms.Exchange;
import dev.maynard.acms.Task;
import dev.maynard.acms.procedure.TaskContext;
import dev.maynard.acms.workspace.Label;
import dev.maynard.acms.workspace.Nothing;
import dev.maynard.samples.bank.funds.Desk.Loan;
import dev.maynard.samples.bank.funds.Workflow.Receipt;
import jakarta.validation.constraints.Pattern;
import java.util.Optional;

/** Verify and repair: a clerk holds a colleague's entry against the customer's slip. This is its workspace. */
record Verification(Loan loan, Verdict verdict, Instruction corrected) {
    enum Decision {
        ACCEPT,
        REPAIR,
        REFER
    }

    record Verdict(
            @Label(value = "Decision", hint = "Accepting debits the account, and sends the payment.")
            Decision decision,

            @Label(value = "Note", hint = "Needed to refer it to a supervisor.")
            Optional<@Pattern(regexp = Journal.NOTE, message = Journal.NOTE_RULE) String> note) {}

    static Task<Nothing, Receipt> task(Workflow workflow) {
        var check = Exchange.named("check", Loan.class, Verdict.class)
                .titled("Check it against the slip")
                .showing(Payment.class, Loan::payment);
        var repair = Exchange.named("repair", Verification.class, Instruction.class)
                .titled("Repair it, for a colleague to verify")
                .prefilled(Verification::corrected);
        return Task.taking(Nothing.class)
                .process(
                        Loan.class,
                        (nothing, task) -> workflow.nextToVerify(task.caller().name()))
                .exchange(check, Verification.class, Verification::new)
                .when(
                        Verification::needsRepair,
                        steps -> steps.exchange(repair, Verification.class, Verification::with))
                .process(Receipt.class, (Verification done, TaskContext task) -> done.carryOut(workflow, task))
                .named("verify")
                .titled("Verify and repair")
                .described("Shows the next payment that a colleague entered.");
    }

    private Verification(Loan loan, Verdict verdict) {
        this(loan, verdict, loan.payment().instruction());
    }

    private boolean needsRepair() {
        return verdict.decision() == Decision.REPAIR;
    }

    private Verification with(Instruction instruction) {
        return new Verification(loan, verdict, instruction);
    }

    private Receipt carryOut(Workflow workflow, TaskContext task) {
        String clerk = task.caller().name();
        return switch (verdict.decision()) {
            case ACCEPT -> workflow.accept(loan, clerk, verdict.note());
            case REPAIR -> workflow.repair(loan, corrected, clerk, verdict.note());
            case REFER -> workflow.refer(loan, clerk, verdict.note());
        };
    }
}
