package dev.maynard.samples.bank.funds;

import dev.maynard.acms.Task;
import dev.maynard.acms.procedure.Refusal;
import dev.maynard.acms.workspace.Label;
import jakarta.validation.constraints.Pattern;
import java.util.List;
import java.util.Locale;

/** Asks what has become of a payment. */
record Tracking(
        @Label(value = "Reference", hint = "As it was given when the payment was entered.")
        @Pattern(regexp = "[A-Za-z0-9]{10}", message = "must be ten letters and digits")
        String reference) {

    record Story(String reference, List<Journal.Line> journal) {}

    static Task<Tracking, Story> task(Journal journal) {
        return Task.taking(Tracking.class)
                .process(Story.class, (Tracking asked) -> asked.lookUp(journal))
                .named("track")
                .titled("Track a payment")
                .described("Shows who did what to a payment, and when.")
                .readOnly();
    }

    private Story lookUp(Journal journal) {
        String wanted = reference.toUpperCase(Locale.ROOT);
        List<Journal.Line> lines = journal.of(wanted);
        if (lines.isEmpty()) throw new Refusal("reference", "There is no payment " + wanted + ".");
        return new Story(wanted, lines);
    }
}
