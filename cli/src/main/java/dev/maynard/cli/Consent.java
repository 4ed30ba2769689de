package dev.maynard.cli;

import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.cli.internal.terminal.Terminal;
import dev.maynard.dtm.operations.AuditRecord;
import java.util.List;
import picocli.CommandLine.Option;

/** What each subcommand that changes something needs from the operator: a reason, and a yes. */
final class Consent {
    @Option(
            names = "--reason",
            paramLabel = "TEXT",
            required = true,
            description = "Why, for the audit trail: up to " + AuditRecord.MAX_REASON_LENGTH + " characters.")
    String reason = "";

    @Option(
            names = {"-y", "--yes"},
            description = "Do not ask for confirmation.")
    boolean yes;

    String checkedReason() {
        // The JVM puts this character in place of each byte of an argument that the locale cannot decode.
        if (reason.contains("\ufffd")) {
            throw new Failure(
                    Kind.USAGE,
                    "--reason has characters that this locale cannot read, and the audit trail would lose them. Set"
                            + " LC_ALL to a UTF-8 locale, such as C.UTF-8.");
        }
        if (!reason.isBlank() && reason.length() <= AuditRecord.MAX_REASON_LENGTH) return reason;
        throw new Failure(Kind.USAGE, "--reason must have 1 to " + AuditRecord.MAX_REASON_LENGTH + " characters.");
    }

    /** Shows what is at stake, and returns only if the operator agrees. */
    void obtain(Terminal terminal, List<String> stakes, String question) {
        terminal.tell(stakes);
        if (yes) return;
        if (!terminal.isInteractive()) {
            throw new Failure(
                    Kind.USAGE, "There is no terminal to confirm on. Add --yes to go ahead. Nothing was changed.");
        }
        if (!terminal.ask(question + " Type yes to go ahead: ").strip().equalsIgnoreCase("yes")) {
            throw new Failure(Kind.DECLINED, "Not confirmed. Nothing was changed.");
        }
    }
}
