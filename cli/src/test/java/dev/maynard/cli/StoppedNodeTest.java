package dev.maynard.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.maynard.cli.Operator.Run;
import dev.maynard.testkit.process.JavaProcess;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoppedNodeTest {
    @TempDir
    Path directory;

    private Shop shop;

    @BeforeEach
    void open() {
        shop = new Shop(directory);
    }

    @AfterEach
    void close() {
        shop.close();
    }

    private String stopWithHeuristic() {
        String id = shop.start().leaveHeuristic();
        shop.close();
        return id;
    }

    @Test
    void lookingShowsWhatIsUnfinishedAndChangesNothing() throws Exception {
        String stuck = shop.start().leaveStuck();
        String heuristic = shop.leaveHeuristic();
        shop.commit();
        shop.close();
        Map<Path, Integer> before = shop.fingerprint();
        Operator operator = shop.operator();

        Run list = operator.run("list").exits(0);
        assertThat(list.out())
                .hasLineCount(3)
                .containsPattern(stuck + " +in-doubt +commit +\\d+s +orders,ledger")
                .containsPattern(heuristic + " +heuristic +commit");
        assertThat(list.err()).contains("cannot show active, undecided or foreign branches");
        assertThat(operator.run("list", "--state", "heuristic").out())
                .contains(heuristic)
                .doesNotContain(stuck);
        assertThat(operator.run("list", "--state", "IN_DOUBT,foreign").out())
                .contains(stuck)
                .doesNotContain(heuristic);

        Run status = operator.run("status", "--json").exits(0);
        assertThat(status.out()).contains("\"active\":null,\"inDoubt\":1,\"heuristic\":1,\"foreign\":null");
        assertThat(status.at("/log/id")).isEqualTo(stuck.substring(0, 32));
        assertThat(operator.run("status").out())
                .containsPattern("Foreign +unknown")
                .containsPattern("ledger +1");
        assertThat(operator.run("show", heuristic).exits(0).out()).contains("heuristic-rollback");
        assertThat(operator.run("audit").exits(0).out()).contains("empty");
        assertThat(operator.run("log", "check").exits(0).out()).contains("is sound", "2 unfinished transactions");
        assertThat(operator.run("log", "dump").exits(0).out()).contains("commit " + stuck, "ledger [server-1]");

        assertThat(shop.fingerprint()).isEqualTo(before);
    }

    @Test
    void oneStuckTransactionAmongFiftyThousandIsListedAndTheLogStaysSmall() throws Exception {
        // With these identities the commit records come to over 25 MB, which is more than three segments.
        shop = new Shop(directory, "s".repeat(250));
        String stuck = shop.start().leaveStuck();
        Callable<Void> work = () -> {
            for (int i = 0; i < 500; i++) shop.commit();
            return null;
        };
        ExecutorService threads = Executors.newFixedThreadPool(100);
        try {
            for (Future<Void> done : threads.invokeAll(Collections.nCopies(100, work))) done.get();
        } finally {
            threads.shutdownNow();
        }
        shop.close();

        assertThat(Collections.frequency(shop.ledger.fates(), Fate.COMMITTED)).isEqualTo(50_000);
        assertThat(shop.operator().run("list", "--json").json().findValuesAsString("id"))
                .containsExactly(stuck);
        long bytes = shop.operator()
                .run("status", "--json")
                .json()
                .at("/log/storedBytes")
                .asLong();
        assertThat(bytes).isBetween(1L, 17L << 20);
    }

    @Test
    void aPartOfAnIdMustBeUniqueAndAWholeIdIsNeverAPrefix() throws Exception {
        shop.start();
        for (int i = 0; i < 0x1a; i++) shop.commit();
        String first = shop.leaveStuck();
        String second = shop.leaveStuck();
        shop.close();
        Operator operator = shop.operator();

        assertThat(operator.run("show", second.substring(second.length() - 6))
                        .exits(0)
                        .out())
                .contains(second);
        assertThat(operator.run("show", first.substring(0, 8)).exits(2).err()).contains("matches 2", first, second);
        String finished = first.substring(0, first.length() - 1);
        assertThat(operator.run("show", finished).exits(2).err()).contains("No unfinished transaction");
        operator.run("show", " ").exits(2);
        operator.run("show", "1".repeat(1001)).exits(2);
    }

    @Test
    void nothingChangesWithoutAReasonAndAYesToTheWholeId() throws Exception {
        String id = stopWithHeuristic();
        Map<Path, Integer> before = shop.fingerprint();

        assertThat(shop.operator().run("forget", id, "--yes").exits(2).err()).contains("--reason");
        shop.operator().run("forget", id, "--yes", "--reason", " ").exits(2);
        shop.operator().run("forget", id, "--yes", "--reason", "x".repeat(1001)).exits(2);
        assertThat(shop.operator().run("forget", id, "--reason", "r").exits(2).err())
                .contains("no terminal", "--yes");
        assertThat(shop.operator()
                        .run("forget", id.substring(0, 8), "--yes", "--reason", "r")
                        .exits(2)
                        .err())
                .contains("whole id", id);
        for (String answer : new String[] {"no", "", "y", null}) {
            Run run = shop.operator().typing(() -> answer).run("forget", id, "--reason", "r", "--json");
            assertThat(run.exits(1).at("/error")).isEqualTo("declined");
        }
        shop.operator().run("commit", id + "0", "--yes", "--reason", "r").exits(2);

        assertThat(shop.fingerprint()).isEqualTo(before);
    }

    @Test
    void aForgottenHeuristicStaysForgottenAndItsReasonStaysText() {
        String id = stopWithHeuristic();
        String reason = "@file caf\u00e9 \u001b[2J\u009b\u007f\nforged\u202e";

        Run run = shop.operator()
                .with("SUDO_USER", "on-call")
                .typing(() -> "yes")
                .run("forget", id.substring(0, 8), "--reason", reason)
                .exits(0);

        assertThat(run.err()).contains("heuristic-rollback", "Forget " + id + "?");
        assertThat(run.out()).contains("next start", "on-call (as ");
        assertThat(shop.operator().run("audit").out()).hasLineCount(2).contains("caf\u00e9 \\u001b[2J");
        assertThat(shop.operator().run("audit", "--json").at("/audit/0/reason")).isEqualTo(reason);
        assertThat(shop.operator().run("log", "dump").out()).contains("forget " + id);
        assertThat(shop.start().service().operations().transactions()).isEmpty();
    }

    @Test
    void aDecisionIsNeverOverruled() throws Exception {
        String id = shop.start().leaveStuck();
        shop.close();

        Run run = shop.operator().run("rollback", id, "--yes", "--reason", "r", "--json");

        assertThat(run.exits(1).at("/message")).contains("is decided to commit");
        shop.blocked.clear();
        assertThat(shop.start().recovers()).isTrue();
        assertThat(shop.ledger.fates()).containsExactly(Fate.COMMITTED);
        assertThat(shop.service().operations().auditTrail()).isEmpty();
    }

    @Test
    void aNodeCanStartWhileTheQuestionWaitsAndTheOrderIsThenRefused() {
        String id = stopWithHeuristic();

        Run run = shop.operator()
                .typing(() -> {
                    shop.start();
                    return "yes";
                })
                .run("forget", id, "--reason", "r");

        assertThat(run.exits(2).err()).contains("in use by shop-1", "--url");
        assertThat(shop.service().operations().auditTrail()).isEmpty();
    }

    @Test
    void anotherProcessIsToldWhoHoldsTheDirectory() throws Exception {
        shop.start();

        try (JavaProcess command =
                JavaProcess.start(MaynardCommand.class, "list", "--log", directory.toString(), "--json")) {
            assertThat(command.awaitExit(Duration.ofSeconds(90))).isEqualTo(2);
            assertThat(command.lines())
                    .singleElement()
                    .asString()
                    .contains(
                            "\"in_use\"",
                            "shop-1 (process " + ProcessHandle.current().pid() + ")",
                            "--url")
                    .doesNotContain("a directory of its own");
        }
        shop.commit();
    }

    @Test
    void aMistypedDirectoryIsNeverCreatedOrChanged() throws Exception {
        Path empty = Files.createDirectory(directory.resolve("empty"));
        Path hollow = Files.createDirectories(directory.resolve("hollow/transactions.log"));
        Path missing = directory.resolve("missing/log");
        for (Path wrong : List.of(empty, hollow, hollow.getParent(), missing)) {
            for (String words : List.of("list", "log check", "log salvage -y --reason r", "commit 1 -y --reason r")) {
                Run run = new Operator("--log", wrong.toString()).run(words.split(" "));
                assertThat(run.exits(2).err()).contains(wrong.toString(), "Nothing was changed");
            }
        }

        assertThat(missing.getParent()).doesNotExist();
        assertThat(empty).isEmptyDirectory();
        assertThat(hollow).isEmptyDirectory();
        assertThat(hollow.getParent().toFile().list()).containsExactly("transactions.log");
    }

    @Test
    void rootMayLookAtAnotherUsersLogButNotAddFilesToIt() throws Exception {
        assumeTrue(System.getProperty("user.name").equals("root"), "Only root can give a folder away.");
        String id = stopWithHeuristic();
        Files.setOwner(
                directory.resolve("transactions.log"),
                directory.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
        Map<Path, Integer> before = shop.fingerprint();

        shop.operator().run("show", id).exits(0);
        assertThat(shop.operator()
                        .run("forget", id, "-y", "--reason", "r")
                        .exits(2)
                        .err())
                .contains("Run this command as nobody");
        assertThat(shop.fingerprint()).isEqualTo(before);
    }
}
