package dev.maynard.samples.bank;

import dev.maynard.samples.bank.app.RunningBank;
import dev.maynard.samples.bank.audit.Audit;
import dev.maynard.samples.bank.audit.AuditReport;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.storage.Database;
import dev.maynard.samples.bank.storage.Premises.IfAbsent;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

@Command(name = "verify", description = "Finish whatever a crash left in doubt, and audit the books.")
final class VerifyCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    StorageOptions storage = new StorageOptions();

    VerifyCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws Exception {
        if (storage.isTemporary()) {
            throw new BadInputException("Say which bank to audit, with --data DIR or --db URL."
                    + " To make one, run `bank demo --data DIR`.");
        }
        return storage.visit(IfAbsent.REFUSE, console, premises -> {
            RunningBank.recoverIfNeeded(premises.location(), console);
            AuditReport report = Audit.of(premises);
            console.say(premises.location().databases().stream()
                    .map(Database::toString)
                    .collect(Collectors.joining(" and ", "The books in ", ":")));
            report.print(console);
            console.result(report.toJson());
            return report.balanced() ? ExitCode.OK : BankCommand.FAILED;
        });
    }
}
