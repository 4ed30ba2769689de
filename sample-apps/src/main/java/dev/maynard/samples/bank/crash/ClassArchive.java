package dev.maynard.samples.bank.crash;

import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.storage.Location;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.spi.ToolProvider;

/** Class-data sharing: one JVM saves the classes that the bank loads, and the rest map them in. */
final class ClassArchive {
    private ClassArchive() {}

    /** Runs the bank once, and returns the JVM options that use what it saved; none if this JVM cannot do that. */
    static List<String> record(Location location, Path directory, Clients clients, Console console)
            throws InterruptedException {
        Optional<String> classPath = jarsOnly(directory);
        if (classPath.isEmpty()) return List.of();
        Path archive = directory.resolve("classes.jsa");
        List<String> recording = List.of("-cp", classPath.get(), "-XX:ArchiveClassesAtExit=" + archive);
        try (BankProcess bank = BankProcess.start(recording, directory, console)) {
            bank.open(location, false);
            bank.awaitOpening();
            clients.workUntil(bank, () -> clients.told().size() >= Clients.COUNT);
            clients.finish(bank);
            bank.stop();
        }
        return List.of("-cp", classPath.get(), "-XX:SharedArchiveFile=" + archive);
    }

    /** This JVM's class path with each directory packed into a jar, as an archive requires. */
    static Optional<String> jarsOnly(Path directory) {
        Optional<ToolProvider> jar = ToolProvider.findFirst("jar");
        boolean jdkHasArchive = System.getProperty("java.vm.info", "").contains("sharing");
        if (jar.isEmpty() || !jdkHasArchive) return Optional.empty();
        List<String> entries = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (entry.isEmpty()) continue;
            if (Files.isDirectory(Path.of(entry))) {
                String packed =
                        directory.resolve("classes-" + entries.size() + ".jar").toString();
                if (jar.get().run(System.err, System.err, "-c0f", packed, "-C", entry, ".") != 0)
                    return Optional.empty();
                entries.add(packed);
            } else {
                entries.add(entry);
            }
        }
        return Optional.of(String.join(File.pathSeparator, entries));
    }
}
