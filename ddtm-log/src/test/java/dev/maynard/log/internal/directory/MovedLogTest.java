package dev.maynard.log.internal.directory;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.log.internal.disk.LocalDisk;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MovedLogTest {
    @Test
    void openingItNamesTheStoreThatHasIt(@TempDir Path directory) throws IOException {
        try (DirectoryStore store = DirectoryStore.open(directory, "test", Duration.ZERO)) {
            store.open("queues").close();
            new Forwarding("db.example/logs", new UUID(1, 2), new UUID(3, 4), true)
                    .write(new LocalDisk(), directory.resolve("queues.log/manifest"));

            assertThatThrownBy(() -> store.open("queues"))
                    .hasMessageContaining("moved to the store at db.example/logs");
        }
    }
}
