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

/** A supervisor rules on a payment that is large, or that a clerk could not verify. This is its workspace. */
record Supervision(Loan loan, Ruling ruling) {
    enum Decision {
        APPROVE,
        REJECT
    }

    record Ruling(
            @Label(value = "Decision", hint = "An approved payment goes on to be verified.")
            Decision decision,

            @Label(value = "Note", hint = "Needed to reject it.")
            Optional<@Pattern(regexp = Journal.NOTE, message = Journal.NOTE_RULE) String> note) {}

    static Task<Nothing, Receipt> task(Workflow workflow) {
        var rule = Exchange.named("rule", Loan.class, Ruling.class)
                .titled("Approve or reject it")
                .showing(Payment.class, Loan::payment);
        return Task.taking(Nothing.class)
                .process(
                        Loan.class,
                        (nothing, task) ->
                                workflow.nextToSupervise(task.caller().name()))
                .exchange(rule, Supervision.class, Supervision::new)
                .process(Receipt.class, (Supervision done, TaskContext task) -> done.carryOut(workflow, task))
                .named("supervise")
                .titled("Supervisor's queue")
                .described("Shows the next payment that is large, or that a clerk referred.");
    }

    private Receipt carryOut(Workflow workflow, TaskContext task) {
        String supervisor = task.caller().name();
        return switch (ruling.decision()) {
            case APPROVE -> workflow.approve(loan, supervisor, ruling.note());
            case REJECT -> workflow.reject(loan, supervisor, ruling.note());
        };
    }
}
