package dev.maynard.benchmarks.behaviour;

import dev.maynard.dtm.TransactionService;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

class MaynardBehaviourTest extends BehaviourSuite {
    @TempDir
    static Path logs;

    /** A new one for each test, so that none has learned to call resources in parallel because the machine is busy. */
    private final TransactionService service = TransactionService.builder()
            .nodeName("suite")
            .logDirectory(logs.resolve(UUID.randomUUID().toString()))
            .start();

    @AfterEach
    void stop() {
        service.close();
    }

    @Override
    Subject subject() {
        return new Subject(
                true, service.transactionManager(), service.userTransaction(), service.synchronizationRegistry());
    }
}
