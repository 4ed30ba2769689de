package dev.maynard.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.internal.branch.BranchState;
import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.hosting.Note;
import dev.maynard.dtm.internal.journal.JournalRecord;
import dev.maynard.dtm.internal.journal.RecordCodec;
import dev.maynard.dtm.internal.operator.StoredLog;
import dev.maynard.log.internal.sql.SqlStore;
import dev.maynard.log.internal.sql.StoreDesk;
import dev.maynard.log.internal.sql.StoreUrl;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.NotWrittenException;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import dev.maynard.testkit.server.PostgresServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

class StoreCommandTest {
    private static final Site LEDGER = new Site("ledger", "server-1", false);
    private static final Duration LEASE = Duration.ofMinutes(1);

    private static PostgresServer server;
    private static int databases;

    @TempDir
    Path directory;

    private String url;
    private Operator operator;

    @BeforeAll
    static void startServer() {
        server = PostgresServer.start();
    }

    @AfterAll
    static void stopServer() {
        if (server != null) server.close();
    }

    private void newStore() {
        url = server.createDatabase("store" + databases++);
        operator = new Operator().with("MAYNARD_LOG_URL", url);
    }

    @Nested
    class Moves extends MoveContract {
        @Override
        String newDatabase() {
            return server.createDatabase("store" + databases++);
        }
    }

    @Test
    void aNodeOnTheStoreFinishesWhatAMovedDirectoryLeftPrepared() throws Exception {
        newStore();
        Path log = directory.resolve("log");
        try (Shop shop = new Shop(log).start()) {
            shop.leaveStuck();
            assertThat(move(log).exits(2).at("/error")).isEqualTo("in_use");
            shop.service().close();
            shop.blocked.clear();
            FileSystemUtils.copyRecursively(log, directory.resolve("copy"));

            assertThat(move(log).exits(0).at("/logs/0/unfinished")).isEqualTo("1");
            assertThat(operator.run("store").exits(0).out()).containsPattern("shop .* vacant +- +1 .* ledger");
            assertThat(shop.ledger.fates()).containsExactly(Fate.PREPARED);
            assertThatThrownBy(shop::start).hasMessageContaining("This log has moved to the store at jdbc:postgresql");
            assertThat(move(directory.resolve("copy")).exits(1).at("/message")).contains("is a copy");

            shop.join(TransactionService.builder()
                    .nodeName("pod-1")
                    .applicationName("shop")
                    .logUrl(url)
                    .start());
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(
                            () -> assertThat(operator.run("store", "--all").out())
                                    .contains("drained")
                                    .containsPattern("pod-1 +owned +10s, renewed"));
            assertThat(shop.ledger.fates()).containsExactly(Fate.COMMITTED);
            assertThat(move(log).exits(0).at("/copied")).isEqualTo("false");
        }
    }

    private Operator.Run move(Path log) {
        return operator.run("store", "move", "--log", log.toString(), "--application", "shop", "-y", "--json");
    }

    @Test
    void listingNeedsOnlyToReadAndMakesNothing() throws IOException {
        newStore();
        assertThat(operator.run("store").exits(2).err()).contains("holds no store");
        assertThat(operator.run("store").exits(2).err()).as("still").contains("holds no store");
        try (SqlStore node = join()) {
            node.create("transactions", new UUID(0, 1), waitingNote("pod-1", false));
            node.release(node.create("transactions", new UUID(0, 2), new byte[0]), waitingNote("pod-2", true), false);
            String readOnly = url + "&options=-c%20default_transaction_read_only=on";
            Path file = Files.writeString(directory.resolve("url"), readOnly + "\n", UTF_8);

            JsonNode listing = new Operator()
                    .run("store", "--store-file", file.toString(), "--json")
                    .exits(0)
                    .json();

            listing.withObject("/logs/0/holder").put("sinceHeartbeat", "PT0S");
            ObjectNode output = new JsonMapper().createObjectNode();
            output.set("store", ((ObjectNode) listing).put("store", "URL"));
            output.set("store retire", retire(new UUID(0, 2)).exits(0).json());
            assertThat(output)
                    .isEqualTo(
                            new JsonMapper().readTree(getClass().getResourceAsStream("/golden/store-output-v1.json")));
        }
    }

    @Test
    void onlyALogWithNoHolderAndNothingUnfinishedIsRetired() throws IOException {
        newStore();
        UUID id = UUID.randomUUID();
        try (SqlStore node = join()) {
            Log log = node.create("transactions", id, waitingNote("pod-1", true));
            assertThat(retire(id).exits(1).at("/message")).contains("live node 'pod-1'");
            long position = log.force(commitRecord(id));
            node.release(log, waitingNote("pod-1", true), false); // A note that lags.
            assertThat(retire(id).exits(1).at("/message")).contains("1 unfinished transaction");

            Log again = node.claim(node.find(id).orElseThrow(), waitingNote("pod-1", true))
                    .orElseThrow();
            again.force(Change.release(position));
            node.dismiss(node.beat().members().get(0));
            assertThat(operator.run("store", "retire", id.toString()).exits(2).err())
                    .contains("lapsed", "ledger", "--yes");
            assertThat(retire(id).exits(0).at("/changed")).isEqualTo("true");
            assertThat(node.find(id).orElseThrow().drained()).isTrue();
            assertThatThrownBy(() -> again.force(commitRecord(id))).isInstanceOf(NotWrittenException.class);
            assertThat(retire(id).exits(0).at("/changed")).isEqualTo("false");

            UUID queues = UUID.randomUUID();
            node.release(node.create("queues", queues, new byte[0]), waitingNote("pod-1", true), false);
            assertThat(retire(queues).exits(1).at("/message")).contains("may hold items");
        }
    }

    @Test
    void aLogThatANodeTakesMeanwhileIsNotRetired() throws IOException {
        newStore();
        UUID id = UUID.randomUUID();
        try (SqlStore node = join();
                StoreDesk desk = new StoreDesk(new StoreUrl(url, null, null))) {
            node.release(node.create("transactions", id, new byte[0]), waitingNote("pod-1", true), false);
            StoredLog listed = StoredLog.list(desk, false).get(0);
            Log hosted = node.claim(listed.entry(), listed.entry().note()).orElseThrow();

            assertThatThrownBy(() -> listed.retire(desk)).hasMessageContaining("changed hands");
            hosted.confirmOwnership();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            store                                                          | MAYNARD_LOG_URL
            store --store ~&password=hunter2                               | does not exist
            store --store jdbc:postgresql://:x:/?password=hunter2          | well formed
            store --store jdbc:postgresql://:x?password=hunter2            | well formed
            store --store jdbc:postgresql://:x/a;password=hunter2/b        | before its '?'
            store --store ~&password=hunter2%                              | Cannot reach
            store --store jdbc:other:a?password=hunter2                    | must start with
            store --store postgres://ops:hunter2@localhost/a               | before an '@'
            store --store-file ~&password=hunter2                          | no file
            store ~&password=hunter2                                       | Unknown subcommand
            store --store ~ --url ~&password=hunter2                       | for a running node
            store move --store ~ --application a --log ~&password=hunter2  | not a directory
            store move --store jdbc:h2:mem:a --application a --log a       | in memory
            store move --store ~ --log a                                   | --application
            """)
    void anErrorNamesItsCauseAndNoPassword(String words, String expected) {
        ByteArrayOutputStream logged = new ByteArrayOutputStream();
        StreamHandler handler = new StreamHandler(logged, new SimpleFormatter());
        Logger driver = Logger.getLogger("org.postgresql");
        driver.addHandler(handler);
        Operator.Run run = new Operator()
                .with("MAYNARD_LOG_PASSWORD", "hunter2")
                .run(words.replace("~", server.url("missing")).split(" "));
        driver.removeHandler(handler);
        handler.flush();

        assertThat(run.status()).isPositive();
        assertThat(run.all() + logged.toString(UTF_8)).contains(expected).doesNotContain("hunter2");
    }

    @Test
    void statusShowsTakeoversEvenOfAnUnknownCause() {
        try (StandIn node = new StandIn()) {
            node.on("GET", 200, """
                    {"version": 1, "resources": [], "service": {"nodeName": "pod-1", "active": 0, "inDoubt": 0,
                      "heuristic": 0, "foreign": 0, "oldestInDoubt": "PT0S", "recoveredCommits": 0,
                      "recoveredRollbacks": 0,
                      "log": {"id": "a", "epoch": 1, "forcedAppends": 0, "syncs": 0, "storedBytes": 0}},
                     "hosting": {"nodes": 0, "waiting": 2, "takeovers": 3, "fenced": 1, "problem": "Refused",
                      "recent": [{"log": "b", "node": "pod-2", "cause": "A_NEW_ONE", "began": "2026-01-01T00:00:00Z"}]}}
                    """);

            assertThat(node.operator().run("status").exits(1).out().replaceAll(" +", " "))
                    .contains("Store out of reach", "Store problem Refused", "Logs waiting 2", "Takeovers 3")
                    .containsPattern("b pod-2 a-new-one .* still");
            assertThat(node.operator().run("status", "--json").at("/hosting/fenced"))
                    .isEqualTo("1");
        }
    }

    private Operator.Run retire(UUID log) {
        return operator.run("store", "retire", Incarnation.textOf(log), "-y", "--json");
    }

    private SqlStore join() throws IOException {
        return SqlStore.open(new StoreUrl(url, null, null), "pod-1", LEASE);
    }

    private static byte[] waitingNote(String node, boolean visited) {
        return new Note("shop", node, visited, 0, Set.of(LEDGER), Set.of()).encode();
    }

    private static Change commitRecord(UUID log) {
        TransactionId id = new TransactionId(new Incarnation(log, 1, 7), 1);
        JournalRecord.Part part = new JournalRecord.Part(1, LEDGER, BranchState.PREPARED);
        return Change.add(RecordCodec.encode(new JournalRecord.Decided(id, true, false, 0, List.of(part))));
    }
}
