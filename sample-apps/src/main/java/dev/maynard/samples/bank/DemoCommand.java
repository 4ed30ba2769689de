package dev.maynard.samples.bank;

import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.crash.Demo;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description =
                "Make transfers, kill -9 the bank between the two phases of commit, restart it, and audit the books.")
final class DemoCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    StorageOptions storage = new StorageOptions();

    @Option(names = "--transfers", paramLabel = "N", description = "How many: 100 to 1,000,000 (default 2,000).")
    int transfers = 2000;

    DemoCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws Exception {
        int count = BankCommand.within(100, 1_000_000, "--transfers", transfers);
        long seed = ThreadLocalRandom.current().nextLong();
        return storage.visitDemo(
                console, premises -> new Demo(premises, console, count).run(seed) ? ExitCode.OK : BankCommand.FAILED);
    }
}
