package dev.maynard.spring;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** The jars in {@code maynard.monitor.definitions-directory}. An installed one stays open until the context closes. */
final class DefinitionDirectory implements AutoCloseable {
    private static final String PROPERTY = MonitorProperties.PREFIX + ".definitions-directory";
    private static final int MAX_JARS = 1000;

    private final @Nullable Path directory;
    private final ConfigurableListableBeanFactory beans;
    private final List<DefinitionJar> opened = new ArrayList<>();

    DefinitionDirectory(@Nullable String directory, ConfigurableListableBeanFactory beans) {
        this.directory =
                directory == null ? null : Path.of(directory).toAbsolutePath().normalize();
        this.beans = beans;
    }

    List<DefinitionJar> openAtStart() {
        try {
            return directory == null ? List.of() : open();
        } catch (IllegalStateException e) {
            throw new SetupException(String.valueOf(e.getMessage()), "Mend that, or correct " + PROPERTY + ".", e);
        }
    }

    /** Every jar, by name. One whose bytes were opened before is not opened again. */
    synchronized List<DefinitionJar> open() {
        List<DefinitionJar> jars = new ArrayList<>();
        for (Path file : files()) {
            DefinitionJar jar = DefinitionJar.copyOf(file);
            DefinitionJar known =
                    opened.stream().filter(jar::hasBytesOf).findFirst().orElse(null);
            if (known != null) {
                jar.close();
                known.renameAs(jar);
            } else {
                opened.add(jar);
                jar.define(beans);
            }
            if (!jars.contains(known)) {
                jars.add(known != null ? known : jar);
            }
        }
        return jars;
    }

    synchronized void closeUninstalled() {
        opened.stream().filter(jar -> !jar.isInstalled()).forEach(DefinitionJar::close);
        opened.removeIf(jar -> !jar.isInstalled());
    }

    @Override
    public synchronized void close() {
        opened.forEach(DefinitionJar::close);
        opened.clear();
    }

    private List<Path> files() {
        if (directory == null) {
            throw new IllegalStateException("This node loads no definitions, because " + PROPERTY + " is not set.");
        }
        if (!Files.isDirectory(directory)) {
            throw new IllegalStateException("The definitions directory " + directory + " does not exist.");
        }
        try (Stream<Path> entries = Files.list(directory)) {
            List<Path> files = entries.filter(DefinitionDirectory::isJar)
                    .limit(MAX_JARS + 1)
                    .sorted()
                    .toList();
            if (files.size() > MAX_JARS) {
                throw new IllegalStateException(directory + " holds more than " + MAX_JARS + " jars.");
            }
            return files;
        } catch (IOException e) {
            throw new IllegalStateException("The definitions directory " + directory + " cannot be read: " + e, e);
        }
    }

    /** A name that starts with a dot is a file that some tool is still copying, or its own notes. */
    private static boolean isJar(Path file) {
        String name = file.getFileName().toString();
        return name.toLowerCase(Locale.ROOT).endsWith(".jar") && !name.startsWith(".") && Files.isRegularFile(file);
    }
}
