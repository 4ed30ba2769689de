package dev.maynard.testkit.simulator.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.log.CorruptLogException;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.log.internal.disk.Disk;
import dev.maynard.log.internal.disk.DiskFile;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import dev.maynard.testkit.simulator.disk.SimulatedDisk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SalvageSweepTest {
    private static final String NOTE = "note";

    @ParameterizedTest(name = "{0}")
    @CsvSource({"0000000001.segment, 80, bc", "manifest, 20, abc"})
    void salvageLeavesTheCorruptLogOrAllThatCanBeSavedWhereverTheDiskFails(String file, int offset, String survivors) {
        Sweep.over("salvage of " + file, 2, trial -> {
            Salvage salvage = new Salvage(trial, survivors);
            salvage.prepare(file, offset);
            trial.arm();
            if (!trial.attempt(salvage::salvage)) trial.recover(salvage::openOrSalvage);
            trial.disarm();
            trial.disk.cutPower();
            trial.attempt(salvage::open);
        });
    }

    private static final class Salvage {
        private final Trial trial;
        private final String survivors;
        private boolean acknowledged;
        private List<String> shownBefore;

        Salvage(Trial trial, String survivors) {
            this.trial = trial;
            this.survivors = survivors;
        }

        void prepare(String name, int offset) {
            trial.attempt(store -> {
                Log log = store.open("log");
                for (String letter : List.of("a", "b", "c"))
                    log.force(Change.add(letter.repeat(40).getBytes(UTF_8)));
            });
            Disk disk = trial.disk.mount();
            Path path = SimulatedDisk.ROOT.resolve("log.log").resolve(name);
            try (DiskFile file = disk.open(path)) {
                file.write(offset, new byte[] {(byte) ~file.read(offset, 1)[0]}, 1);
                file.sync();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        void salvage(DirectoryStore store) throws IOException {
            store.salvage("log", epoch -> List.of(NOTE.getBytes(UTF_8)));
            acknowledged = true;
        }

        void openOrSalvage(DirectoryStore store) throws IOException {
            try {
                open(store);
            } catch (CorruptLogException e) {
                if (acknowledged || shownBefore != null) throw e;
                salvage(store);
            }
        }

        void open(DirectoryStore store) throws IOException {
            List<String> shown = new ArrayList<>();
            store.open("log").replay((position, record) -> shown.add(new String(record, UTF_8)));
            // With no manifest to go by, a second salvage may also save the note of the first.
            List<String> expected = new ArrayList<>();
            for (int i = 0; i < survivors.length(); i++)
                expected.add(survivors.substring(i, i + 1).repeat(40));
            expected.add(NOTE);
            assertThat(shown.stream().distinct().toList()).isEqualTo(expected);
            if (shownBefore != null) assertThat(shown).isEqualTo(shownBefore);
            shownBefore = shown;
        }
    }
}
