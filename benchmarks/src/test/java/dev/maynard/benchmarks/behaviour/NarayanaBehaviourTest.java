package dev.maynard.benchmarks.behaviour;

import com.arjuna.ats.jta.UserTransaction;
import dev.maynard.benchmarks.contender.NarayanaEngine;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class NarayanaBehaviourTest extends BehaviourSuite {
    private NarayanaEngine narayana;

    @BeforeAll
    void start(@TempDir Path log) throws Exception {
        narayana = new NarayanaEngine(log, false);
    }

    @AfterAll
    void stop() {
        narayana.stop();
    }

    @Override
    Subject subject() {
        return new Subject(
                false,
                narayana.transactionManager(),
                UserTransaction.userTransaction(),
                narayana.synchronizationRegistry());
    }
}
