package dev.maynard.testkit.simulator.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.maynard.log.internal.disk.Disk;
import dev.maynard.log.internal.disk.DiskFile;
import dev.maynard.testkit.simulator.disk.DiskFaults.Fault;
import dev.maynard.testkit.simulator.disk.DiskFaults.Operation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** A disk that is kinder than it claims would let every other test here pass for nothing. */
class SimulatedDiskTest {
    private static final Path FILE = SimulatedDisk.ROOT.resolve("file");
    private static final String OLD = "o".repeat(1024);
    private static final String NEW = "n".repeat(1024);

    private SimulatedDisk machine;
    private Disk disk;
    private DiskFile file;
    private Operation failing;

    private interface Story {
        String tell() throws IOException;
    }

    /** Every way in which a story ends, on many disks that each start with one durable file. */
    private Set<String> endings(Story story) throws IOException {
        Set<String> endings = new HashSet<>();
        for (int seed = 0; seed < 300; seed++) {
            machine = new SimulatedDisk(new SplittableRandom(seed));
            failing = null;
            disk = machine.mount((operation, path) -> operation == failing ? Fault.ERROR : Fault.NONE, () -> {});
            file = disk.create(FILE);
            write(0, OLD);
            file.sync();
            disk.syncDirectory(SimulatedDisk.ROOT);
            endings.add(story.tell());
        }
        return endings;
    }

    private void write(int offset, String text) throws IOException {
        file.write(offset, text.getBytes(ISO_8859_1), text.length());
    }

    private String contents() throws IOException {
        DiskFile again = machine.mount().open(FILE);
        return new String(again.read(0, (int) again.size()), ISO_8859_1);
    }

    private static String ends(String text) {
        return "" + text.charAt(0) + text.charAt(text.length() - 1);
    }

    @Test
    void aPowerCutKeepsWhatWasSynced() throws IOException {
        assertThat(endings(() -> {
                    machine.cutPower();
                    return contents();
                }))
                .containsExactly(OLD);
    }

    @Test
    void aKillKeepsTheCacheAndEndsTheProcess() throws IOException {
        assertThat(endings(() -> {
                    write(0, NEW);
                    machine.kill();
                    assertThatIOException().isThrownBy(() -> write(0, OLD));
                    return contents();
                }))
                .containsExactly(NEW);
    }

    @Test
    void aPowerCutLosesKeepsOrTearsAWriteInEitherOrder() throws IOException {
        assertThat(endings(() -> {
                    write(0, NEW);
                    machine.cutPower();
                    return ends(contents());
                }))
                .containsExactlyInAnyOrder("oo", "on", "no", "nn");
    }

    @Test
    void aFileThatGrewMayKeepItsOldSizeOrEndInGarbage() throws IOException {
        assertThat(endings(() -> {
                    write(OLD.length(), NEW);
                    machine.cutPower();
                    String tail = contents().substring(OLD.length());
                    return tail.isEmpty() ? "lost" : tail.matches("[n\0]*") ? "plausible" : "garbage";
                }))
                .containsExactlyInAnyOrder("lost", "plausible", "garbage");
    }

    @Test
    void eachUnsyncedNameSurvivesOrNotOnItsOwn() throws IOException {
        assertThat(endings(() -> {
                    disk.rename(FILE, FILE.resolveSibling("moved"));
                    disk.create(FILE.resolveSibling("new")).close();
                    machine.cutPower();
                    return String.join(" ", machine.mount().list(SimulatedDisk.ROOT));
                }))
                .containsExactlyInAnyOrder("file", "file new", "moved", "moved new");
    }

    @Test
    void aFailedSyncLeavesPagesThatReadsSeeAndNoLaterSyncWrites() throws IOException {
        assertThat(endings(() -> {
                    write(0, NEW);
                    failing = Operation.SYNC;
                    assertThatIOException().isThrownBy(file::sync);
                    failing = null;
                    file.sync();
                    assertThat(contents()).isEqualTo(NEW);
                    machine.evict();
                    return contents();
                }))
                .contains(OLD, NEW);
    }

    @Test
    void aFailedWriteMayHaveWrittenAPart() throws IOException {
        assertThat(endings(() -> {
                    failing = Operation.WRITE;
                    assertThatIOException().isThrownBy(() -> write(0, NEW));
                    return ends(contents());
                }))
                .contains("no", "nn");
    }
}
