package dev.maynard.benchmarks.footprint;

import dev.maynard.benchmarks.jvm.Messages;
import dev.maynard.dtm.TransactionService;
import java.nio.file.Path;

/** Times one start. Nothing runs before it, not even a lambda, so the service pays for every class that it needs. */
final class StartupMain {
    private StartupMain() {}

    public static void main(String[] arguments) {
        Path log = Path.of(arguments[0]);
        long start = System.nanoTime();
        TransactionService service = TransactionService.builder()
                .nodeName("startup")
                .logDirectory(log)
                .start();
        long nanos = System.nanoTime() - start;
        service.close();
        Messages.reply(nanos);
    }
}
