package dev.maynard.samples.bank;

import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.crash.CrashDrill;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(name = "drill", synopsisSubcommandLabel = "NAME", description = "Put the bank through repeated failures.")
final class DrillCommand {

    @Command(
            name = "crash",
            description = "Start two PostgreSQL servers, kill a loaded bank and the servers at random moments,"
                    + " and check that no transfer is lost or duplicated.")
    static final class Crash implements Callable<Integer> {
        private final Console console;

        @Option(names = "--rounds", paramLabel = "N", description = "How many: 1 to 10,000 (default 20).")
        int rounds = 20;

        @Option(
                names = "--seed",
                paramLabel = "S",
                description = "Repeat the faults and transfers of an earlier drill.")
        long seed = ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE);

        Crash(Console console) {
            this.console = console;
        }

        @Override
        public Integer call() throws Exception {
            boolean passed = CrashDrill.run(BankCommand.within(1, 10_000, "--rounds", rounds), seed, console);
            return passed ? ExitCode.OK : BankCommand.FAILED;
        }
    }
}
