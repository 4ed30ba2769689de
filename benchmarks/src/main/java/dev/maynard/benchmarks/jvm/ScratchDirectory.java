package dev.maynard.benchmarks.jvm;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A new directory for one run, removed when it closes. */
record ScratchDirectory(Path path) implements AutoCloseable {
    static ScratchDirectory inside(Path parent) throws IOException {
        Path path = Files.createTempDirectory(Files.createDirectories(parent.toAbsolutePath()), "bench-");
        // Under root, PostgreSQL runs as another user, who must be able to pass through.
        path.toFile().setExecutable(true, false);
        return new ScratchDirectory(path);
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> tree = Files.walk(path)) {
            for (Path file : tree.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
