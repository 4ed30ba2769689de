package dev.maynard.log.internal.sql;

import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.io.TempDir;

class H2StoreTest extends SqlStoreContract {
    @TempDir
    static Path directory;

    @Override
    String newDatabase() {
        return "jdbc:h2:" + directory.resolve(UUID.randomUUID().toString());
    }
}
