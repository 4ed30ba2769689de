package dev.maynard.samples.bank.nodes;

import dev.maynard.samples.bank.serve.ServedBank;
import dev.maynard.samples.bank.storage.Database;
import dev.maynard.samples.bank.storage.Location;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Three bank nodes on one shared log, with Maynard's default settings. */
final class Nodes implements AutoCloseable {
    private final List<CompletableFuture<BankNode>> starting;

    /** Does not wait. What the nodes write goes under the scratch directory. */
    Nodes(Location location, String sharedLog, Path scratch) {
        HttpClient http =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        List<String> jvmOptions = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Djava.io.tmpdir=" + scratch);
        starting = Stream.of("node-1", "node-2", "node-3")
                .map(name -> CompletableFuture.supplyAsync(
                        () -> new BankNode(
                                name, ServedBank.launch(options(name, location, sharedLog), jvmOptions), http),
                        start -> new Thread(start, "start of " + name).start()))
                .toList();
    }

    /** The name lets PostgreSQL say whose each session is. */
    private static List<String> options(String name, Location location, String sharedLog) {
        List<String> options = new ArrayList<>(List.of("--shared-log=" + sharedLog));
        for (Database database : location.databases())
            options.add("--db=" + database.url() + "&ApplicationName=" + name);
        return options;
    }

    /** Waits until each serves. */
    List<BankNode> all() {
        return starting.stream().map(CompletableFuture::join).toList();
    }

    /** Kills them, since one may be frozen. */
    @Override
    public void close() {
        for (CompletableFuture<BankNode> node : starting) {
            node.thenAccept(started -> started.bank().kill())
                    .exceptionally(failure -> null)
                    .join();
        }
    }
}
