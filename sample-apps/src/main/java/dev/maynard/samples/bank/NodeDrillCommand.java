package dev.maynard.samples.bank;

import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.nodes.NodeDrill;
import dev.maynard.samples.bank.nodes.Strike;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** The drills in which one of three nodes is lost. */
abstract class NodeDrillCommand implements Callable<Integer> {
    private final Strike strike;
    private final Console console;

    @Option(names = "--seed", paramLabel = "S", description = "Repeat the transfers of an earlier drill.")
    long seed = ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE);

    NodeDrillCommand(Strike strike, Console console) {
        this.strike = strike;
        this.console = console;
    }

    /** Zero for none. */
    abstract Duration databaseTimeout();

    @Override
    public Integer call() throws Exception {
        return NodeDrill.run(strike, databaseTimeout(), seed, console) ? ExitCode.OK : BankCommand.FAILED;
    }

    @Command(
            name = "kill-node",
            description = "Start PostgreSQL and three bank nodes, kill one for good in mid-commit, and show a survivor"
                    + " finishing its transactions.")
    static final class Kill extends NodeDrillCommand {
        Kill(Console console) {
            super(Strike.KILL, console);
        }

        @Override
        Duration databaseTimeout() {
            return Duration.ZERO;
        }
    }

    @Command(
            name = "freeze-node",
            description =
                    "Start PostgreSQL and three bank nodes, freeze one in mid-commit, show a survivor finishing its"
                            + " transactions, and then wake it.")
    static final class Freeze extends NodeDrillCommand {
        @Option(
                names = "--db-timeout",
                paramLabel = "SECONDS",
                description =
                        "PostgreSQL's idle_in_transaction_session_timeout and lock_timeout, which end the frozen"
                                + " node's unprepared transactions: up to 20 (default 5). 0 sets neither, to show what happens then.")
        int seconds = 5;

        Freeze(Console console) {
            super(Strike.FREEZE, console);
        }

        @Override
        Duration databaseTimeout() {
            return Duration.ofSeconds(BankCommand.within(0, 20, "--db-timeout", seconds));
        }
    }
}
