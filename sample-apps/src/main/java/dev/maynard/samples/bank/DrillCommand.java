package dev.maynard.samples.bank;

import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.crash.CrashDrill;
import dev.maynard.samples.bank.crash.QueueDrill;
import dev.maynard.samples.bank.storage.Scratch;
import dev.maynard.samples.bank.storage.Site;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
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

    @Command(
            name = "queue",
            description = {
                "Queue transfers over HTTP to a served bank, kill it again and again, and check that each took effect"
                        + " exactly once.",
                "Without --data or --db it uses two databases on a temporary PostgreSQL server. The bank must be a new one."
            })
    static final class Queue implements Callable<Integer> {
        private static final int MAX_TRANSFERS = 100_000;

        private final Console console;

        @Option(
                names = "--transfers",
                paramLabel = "N",
                description = "How many: up to 100,000, and at least 50 for each life of the bank (default 10,000).")
        int transfers = 10_000;

        @Option(
                names = "--kills",
                paramLabel = "N",
                description = "How many: 0 to 1,000 (default 20, or fewer if the transfers are too few).")
        @Nullable
        Integer kills;

        @Option(names = "--seed", paramLabel = "S", description = "Repeat the transfers and kills of an earlier drill.")
        long seed = ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE);

        @Mixin
        StorageOptions storage = new StorageOptions();

        Queue(Console console) {
            this.console = console;
        }

        @Override
        public Integer call() throws Exception {
            int perLife = QueueDrill.MIN_TRANSFERS_PER_LIFE;
            int times = kills == null
                    ? Math.max(1, Math.min(20, transfers / perLife - 1))
                    : BankCommand.within(0, 1000, "--kills", kills);
            BankCommand.within(perLife * (times + 1), MAX_TRANSFERS, "--transfers", transfers);
            try (Scratch scratch = new Scratch();
                    Site site = storage.isTemporary()
                            ? Site.of(scratch.path(), List.of("postgres", "postgres"), console)
                            : storage.site(console)) {
                if (QueueDrill.run(site, transfers, times, seed, console)) return ExitCode.OK;
                if (storage.isTemporary()) {
                    scratch.keep();
                    console.note("The bank is kept in " + scratch.path());
                }
                return BankCommand.FAILED;
            }
        }
    }
}
