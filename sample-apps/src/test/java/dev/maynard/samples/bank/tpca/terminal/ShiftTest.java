package dev.maynard.samples.bank.tpca.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.tpca.result.Measurement;
import dev.maynard.samples.bank.tpca.terminal.MockBank.Flaw;
import dev.maynard.samples.bank.tpca.terminal.Script.Floor;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ShiftTest {
    private static final Floor FOUR = new Floor(4, 2, 100);

    private final EventLoopGroup group = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    private final EventLoop loop = group.next();
    private int connections = Emulator.LOCAL_CONNECTIONS;

    @AfterEach
    void stop() {
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
    }

    private Outcome play(MockBank bank, Script script, Runnable afterOpening) {
        CompletableFuture<Outcome> ended = new CompletableFuture<>();
        Shift shift = new Shift(loop, bank.address(), connections, script, signal -> {
            if (signal.outcome() != null) ended.complete(signal.outcome());
        });
        loop.execute(() -> {
            shift.open();
            afterOpening.run();
        });
        return ended.join();
    }

    private Outcome briefly(MockBank bank, boolean keyed) {
        return play(bank, Script.timed(FOUR, keyed, 0, 0, 0.1), () -> {});
    }

    @Test
    void oneThreadPlaysTenThousandTerminals() throws IOException {
        try (MockBank bank = new MockBank(Flaw.NONE)) {
            Outcome outcome = play(bank, Script.timed(new Floor(10_000, 1000, 100_000), false, 20, 0, 1), () -> {});

            assertThat(outcome.told().committed())
                    .isPositive()
                    .isEqualTo(bank.arrivals().size());
            assertThat(outcome.measurement().traffic().failed()).isZero();
        }
    }

    @Test
    void anEmulatorThatStallsCountsTheDelayInTheResponseAndOwnsUpToIt() throws IOException {
        try (MockBank bank = new MockBank(Flaw.NONE)) {
            // All the terminals fall due during the stall, and most of them long before its end.
            Runnable stall = () -> {
                for (long end = System.nanoTime() + 600_000_000; System.nanoTime() < end; )
                    LockSupport.parkNanos(1_000_000);
            };
            Measurement run = play(bank, Script.timed(new Floor(20, 2, 100), false, 0.01, 0, 0.5), stall)
                    .measurement();

            assertThat(run.response().count()).isEqualTo(20);
            assertThat(run.lag().p50Millis()).isGreaterThan(500);
            assertThat(run.response().p50Millis()).isGreaterThan(500);
        }
    }

    @Test
    void aRefusedRequestIsSentAgainAndItsWaitCounts() throws IOException {
        try (MockBank bank = new MockBank(Flaw.IS_BUSY_AT_FIRST)) {
            Measurement run = briefly(bank, false).measurement();

            assertThat(run.traffic().refused()).isEqualTo(4);
            assertThat(run.traffic().failed()).isZero();
            assertThat(run.traffic().committed())
                    .as("commits within the interval")
                    .isZero();
            assertThat(run.response().count()).isEqualTo(4);
            assertThat(run.response().p50Millis()).isGreaterThan(1000);
        }
    }

    @Test
    void aRequestWhoseReplyIsLostIsSentAgainOnlyIfItHasAKey() throws IOException {
        try (MockBank bank = new MockBank(Flaw.HANGS_UP_AT_FIRST)) {
            assertThat(briefly(bank, false).told().unknown()).isEqualTo(4);
            assertThat(bank.arrivals().values()).containsOnly(1);

            Outcome.Told told = briefly(bank, true).told();
            assertThat(List.of(told.committed(), told.askedAgain(), told.unknown()))
                    .containsExactly(4L, 4L, 0L);
        }
    }

    @Test
    void aReplyAboutAnotherAccountIsAFailure() throws IOException {
        try (MockBank bank = new MockBank(Flaw.ANSWERS_FOR_ANOTHER_ACCOUNT)) {
            Outcome outcome = briefly(bank, false);

            assertThat(outcome.told().committed()).isZero();
            assertThat(outcome.measurement().traffic().firstFailure()).startsWith("a wrong reply");
        }
    }

    @Test
    void noMoreRequestsAreOutThanThereAreConnections() throws IOException {
        connections = 3;
        try (MockBank bank = new MockBank(Flaw.NEVER_ANSWERS)) {
            Outcome outcome = play(bank, new Script("t-", FOUR, 0, 0, 0, 0.1, 0.5, false), () -> {});

            assertThat(bank.arrivals()).hasSizeLessThanOrEqualTo(3);
            assertThat(outcome.measurement().traffic().failed()).isEqualTo(4);
        }
    }

    @Test
    void aBankThatNeverAnswersDoesNotHangTheRun() throws IOException {
        try (MockBank bank = new MockBank(Flaw.NEVER_ANSWERS)) {
            Outcome outcome = play(bank, new Script("t-", FOUR, 0, 0, 0, 0.1, 0.5, false), () -> {});

            assertThat(outcome.measurement().traffic().failed()).isEqualTo(4);
        }
    }
}
