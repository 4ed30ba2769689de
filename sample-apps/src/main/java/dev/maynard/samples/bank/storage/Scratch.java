package dev.maynard.samples.bank.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.util.FileSystemUtils;

/** A temporary directory, which goes when it is closed unless it has been kept. */
public final class Scratch implements AutoCloseable {
    private final Path path;
    private boolean kept;

    public Scratch() {
        try {
            path = Files.createTempDirectory("maynard-bank-").toAbsolutePath();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Path path() {
        return path;
    }

    public void keep() {
        kept = true;
    }

    @Override
    public void close() {
        if (!kept) FileSystemUtils.deleteRecursively(path.toFile());
    }
}
