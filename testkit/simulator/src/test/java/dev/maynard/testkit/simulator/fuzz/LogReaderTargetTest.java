package dev.maynard.testkit.simulator.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.maynard.testkit.simulator.fuzz.LogReaderTarget.Reading;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class LogReaderTargetTest {
    /** Far above what reading a few small files takes, and far below what trusting a length field would. */
    private static final long MAX_ALLOCATED_BYTES = 16 * 1024 * 1024;

    private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    @Test
    void aLogWithNoEditsOpensWhetherItsChecksumsAreRewrittenOrNot() throws IOException {
        assertThat(LogReaderTarget.read(new byte[] {1})).isEqualTo(Reading.OPENED);
        assertThat(LogReaderTarget.read(new byte[] {2})).isEqualTo(Reading.OPENED);
    }

    @Test
    void seededInputsGiveRecordsOrAClearErrorInBoundedMemory() throws IOException {
        LogReaderTarget.read(new byte[] {1}); // Loading classes allocates too.
        SplittableRandom random = new SplittableRandom(1);
        Set<Reading> readings = EnumSet.noneOf(Reading.class);
        for (int i = 0; i < 5000; i++) {
            byte[] input = new byte[3 + random.nextInt(4 << random.nextInt(6))];
            random.nextBytes(input);
            if ((input[0] & 3) == 0 && random.nextBoolean()) {
                // A record's version and kind, so that its body is reached.
                input[1] = 1;
                input[2] = (byte) random.nextInt(7);
            }
            readings.add(read(input));
        }

        assertThat(readings).containsExactlyInAnyOrder(Reading.values());
    }

    @Test
    void aNumberAtTheEdgeOfOverflowAnywhereInAnyFileDoesNoHarm() {
        Set<Reading> readings = EnumSet.noneOf(Reading.class);
        for (int file = 0; file < 4; file++) {
            for (int offset = 0; offset < 200; offset++) {
                for (int extreme = 0; extreme < 2; extreme++) {
                    readings.add(read(new byte[] {2, (byte) (9 * 16 + file), 0, (byte) offset, (byte) extreme}));
                }
            }
        }

        assertThat(readings).contains(Reading.OPENED, Reading.SALVAGED);
    }

    private Reading read(byte[] input) {
        long before = threads.getCurrentThreadAllocatedBytes();
        try {
            Reading reading = LogReaderTarget.read(input);
            assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(MAX_ALLOCATED_BYTES);
            return reading;
        } catch (IOException | RuntimeException | AssertionError e) {
            throw new AssertionError("Input " + HexFormat.of().formatHex(input) + " fails: " + e, e);
        }
    }
}
