package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Whether the disks can take a TPC-A bank. */
final class FreeSpace {
    /** The table, its index, and the sort that builds the index. */
    private static final long BYTES_PER_ACCOUNT = 200;

    /** What replacing an account surely frees. H2 compresses its files, and frees little. */
    private static final long FREED_PER_ACCOUNT = 120;

    /** The database's own log, and the history of a run. */
    private static final long BYTES_PER_BRANCH = 10_000_000;

    private FreeSpace() {}

    static void require(DatabaseSet databases, Chart chart) {
        Map<FileStore, Long> needs = new HashMap<>();
        for (Region region : chart.regions()) {
            Schema schema = databases.in(region);
            Path directory = schema.dataDirectory().orElse(null);
            if (directory == null) continue;
            try {
                FileStore disk = Files.getFileStore(directory);
                needs.merge(disk, bytes(chart, region) - freed(schema, region), Long::sum);
                if (needs.getOrDefault(disk, 0L) > disk.getUsableSpace()) {
                    long all = chart.regions().stream()
                            .mapToLong(each -> bytes(chart, each))
                            .sum();
                    throw new BadInputException("A bank of " + Text.count(chart.branches(), "branch", "branches")
                            + " needs about " + gigabytes(all) + " of disk, but " + directory + " has "
                            + gigabytes(disk.getUsableSpace())
                            + " free. Nothing was loaded. Ask for a lower rate, or keep the bank on a larger disk.");
                }
            } catch (IOException e) {
                throw new BadInputException("Cannot tell the free space in " + directory + ": " + Text.reason(e) + ".");
            }
        }
    }

    static void warnWhereUnknown(DatabaseSet databases, Chart chart, Console console) {
        for (Region region : chart.regions()) {
            Schema schema = databases.in(region);
            if (schema.dataDirectory().isEmpty()) {
                console.note("The free space of " + schema.database() + " cannot be seen from here. It will need about "
                        + gigabytes(bytes(chart, region)) + ".");
            }
        }
    }

    private static long bytes(Chart chart, Region region) {
        return chart.branchesIn(region).length * (chart.accountsPerBranch() * BYTES_PER_ACCOUNT + BYTES_PER_BRANCH);
    }

    private static long freed(Schema schema, Region region) {
        return schema.label()
                .filter(label -> label.loaded() && !schema.database().isEmbedded())
                .map(Label::chart)
                .map(old -> FREED_PER_ACCOUNT * old.accountsPerBranch() * old.branchesIn(region).length)
                .orElse(0L);
    }

    private static String gigabytes(long bytes) {
        return String.format(Locale.ROOT, "%,.2f GB", bytes / 1e9);
    }
}
