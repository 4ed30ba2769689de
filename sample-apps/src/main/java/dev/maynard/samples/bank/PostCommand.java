package dev.maynard.samples.bank;

import dev.maynard.samples.bank.app.RunningBank;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.csv.DecimalMark;
import dev.maynard.samples.bank.csv.TransferFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "post",
        description = {
            "Post a CSV file of from,to,amount, one transaction a row, and print the changed balances.",
            "The whole file is checked first: if any row is bad, nothing is posted. An overdraft is rolled back,"
                    + " the other rows go on, and the exit status is 1."
        })
final class PostCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(
            paramLabel = "FILE",
            description = "At most " + TransferFile.MAX_MEGABYTES + " MB and " + TransferFile.MAX_TRANSFERS
                    + " transfers; - for standard input.")
    Path file = Path.of("-");

    @Mixin
    StorageOptions storage = new StorageOptions();

    @Option(
            names = "--decimal-mark",
            paramLabel = "MARK",
            description = "'point' or 'comma'. Needed only for a number that reads both ways, like 1,234.")
    @Nullable
    DecimalMark decimalMark;

    PostCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws Exception {
        TransferFile transfers = console.awaitInput(this::read);
        transfers.notes().forEach(console::note);
        return storage.visitDemo(console, premises -> {
            try (RunningBank bank = RunningBank.start(premises.location())) {
                bank.awaitRecovery(console);
                bank.warnings().forEach(console::note);
                premises.takeOver();
                boolean complete = new Posting(transfers.lines(), console).run(bank.transfers(), premises.location());
                if (storage.isTemporary()) console.note("This bank was temporary. Give --data DIR to keep one.");
                return complete ? ExitCode.OK : BankCommand.FAILED;
            }
        });
    }

    private TransferFile read() {
        Set<DecimalMark> marks = decimalMark == null ? EnumSet.allOf(DecimalMark.class) : EnumSet.of(decimalMark);
        try (InputStream in = file.toString().equals("-") ? System.in : Files.newInputStream(file)) {
            return TransferFile.read(in, marks);
        } catch (IOException e) {
            throw new BadInputException("Cannot read " + file + ": " + Text.reason(e) + ".");
        }
    }
}
