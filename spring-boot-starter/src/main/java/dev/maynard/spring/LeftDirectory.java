package dev.maynard.spring;

import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.dtm.internal.journal.JournalRecord;
import dev.maynard.dtm.internal.journal.RecordCodec;
import dev.maynard.log.StoreInUseException;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.log.internal.directory.Forwarding;
import dev.maynard.log.internal.directory.StoppedDirectory;
import dev.maynard.log.internal.disk.LocalDisk;
import dev.maynard.queue.internal.format.QueueCodec;
import dev.maynard.queue.internal.format.QueueRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.logging.LogFactory;
import org.springframework.util.ClassUtils;

/** Looks after what the default directory still holds when an application changes to a shared store. */
final class LeftDirectory {
    private static final String QUEUES = "queues";

    private final Path path;
    private final String command;

    LeftDirectory(Path path, String application) {
        this.path = path;
        this.command = "maynard store move --log " + quoted(path.toString()) + " --application " + quoted(application);
    }

    private static String quoted(String word) {
        return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    /** Refuses to leave work behind, and warns of a log that may have left branches prepared. */
    void check() {
        if (!DirectoryStore.holdsLog(path, Journal.LOG_NAME)) return;
        try {
            Forwarding forwarding = StoppedDirectory.forwarding(new LocalDisk(), path, Journal.LOG_NAME);
            if (forwarding == null) {
                requireNoWork();
            } else if (!forwarding.arrived()) {
                throw refusal("its move to " + forwarding.place() + " was cut short");
            }
        } catch (StoreInUseException e) {
            warn("is in use by " + e.holder() + ". Once that has stopped, move what it leaves");
        } catch (IOException e) {
            throw new SetupException(
                    "maynard.log.url is set, but the earlier log in " + path + " cannot be read: " + e.getMessage(),
                    "It may hold unfinished work. See 'maynard log check', and then run: " + command,
                    e);
        }
    }

    private void requireNoWork() throws IOException {
        AtomicLong transactions = new AtomicLong();
        AtomicLong items = new AtomicLong();
        try (StoppedDirectory directory =
                new StoppedDirectory(new LocalDisk(), path, "a starting node", Duration.ZERO)) {
            if (!directory.holds(Journal.LOG_NAME)) return;
            directory.read(Journal.LOG_NAME, (position, record) -> {
                if (RecordCodec.decode(record) instanceof JournalRecord.Decided) transactions.incrementAndGet();
            });
            if (directory.holds(QUEUES)) {
                // Without the queues' classes, any record may be an item.
                boolean known = ClassUtils.isPresent(
                        "dev.maynard.queue.QueueManager", getClass().getClassLoader());
                directory.read(QUEUES, (position, record) -> {
                    if (!known || Items.isItem(record)) items.incrementAndGet();
                });
            }
        }
        if (transactions.get() + items.get() > 0) {
            throw refusal("it holds " + transactions + " unfinished transaction(s) and " + items + " queued item(s)");
        }
        warn("is no longer used. If its node crashed, it may have left branches prepared. Have them rolled back");
    }

    private SetupException refusal(String why) {
        return new SetupException(
                "maynard.log.url is set, but the earlier log in " + path + " cannot be left behind: " + why + ".",
                "With MAYNARD_LOG_URL in the environment, run: " + command);
    }

    private void warn(String news) {
        LogFactory.getLog(LeftDirectory.class).warn("The earlier log in " + path + " " + news + " with: " + command);
    }

    /** Apart, so that it is loaded only if the queues are there. */
    private static final class Items {
        private Items() {}

        static boolean isItem(byte[] record) throws IOException {
            return QueueCodec.decode(record) instanceof QueueRecord.ItemHead;
        }
    }
}
