package dev.maynard.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.cli.Operator.Run;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.log.CorruptLogException;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class DamagedLogTest {
    @TempDir
    Path directory;

    private Shop shop;
    private Operator operator;
    private String lost;
    private String kept;
    private String lostGid;

    @BeforeEach
    void stopWithTwoTransactionsStuck() throws Exception {
        shop = new Shop(directory).start();
        operator = shop.operator();
        shop.commit();
        lost = shop.leaveStuck();
        kept = shop.leaveStuck();
        shop.commit();
        shop.close();
        shop.blocked.clear();
        lostGid = operator.run("show", lost, "--json").at("/transaction/branches/1/postgresGid");
    }

    @AfterEach
    void close() {
        shop.close();
    }

    @Test
    void aFlippedByteIsFoundSalvagedAndItsBranchCommittedByTheOperator() throws Exception {
        Path segment = segment();
        int flipped = flipByteInRecordOf(lost);
        byte[] damaged = Files.readAllBytes(segment);
        assertThatThrownBy(shop::start).hasCauseInstanceOf(CorruptLogException.class);

        JsonNode damage = operator.run("log", "check", "--json").exits(1).json().at("/damage/0");
        long offset = damage.get("offset").asLong();
        long last = offset + damage.get("length").asLong() - 1;
        assertThat((long) flipped).isBetween(offset, last);
        assertThat(operator.run("log", "check").exits(1).out()).contains(segment + " at offset " + offset);

        assertThat(operator.typing(() -> "yes")
                        .run("log", "salvage", "--reason", "Bad sector")
                        .exits(0)
                        .out())
                .containsSubsequence("Kept:", kept, "Lost:", "bytes " + offset + " to " + last)
                .containsSubsequence("transactions.log.damaged-1", "Uncertain:", "maynard commit ID")
                .doesNotContain(lost);
        assertThat(directory.resolve("transactions.log.damaged-1").resolve(segment.getFileName()))
                .hasBinaryContent(damaged);
        operator.run("log", "check").exits(0);

        shop.start();
        await().atMost(Duration.ofSeconds(60))
                .until(() -> shop.service().operations().transaction(lost).isPresent()
                        && shop.service().operations().transaction(kept).isEmpty());
        shop.close();
        assertThat(shop.ledger.fates()).containsExactly(Fate.COMMITTED, Fate.PREPARED, Fate.COMMITTED, Fate.COMMITTED);

        String[] parts = lost.split("-", -1);
        parts[2] = parts[2].equals("00000000") ? "00000001" : "00000000";
        assertThat(operator.run("show", String.join("-", parts)).exits(2).err()).contains("No unfinished");

        // The log has no record of it, so the operator brings the gid from the database.
        assertThat(operator.run("show", lostGid).exits(0).out()).contains(lost, "an operator must decide");
        assertThat(operator.run("commit", lostGid, "--reason", "The order is there")
                        .exits(0)
                        .out())
                .contains(lost, "next start");
        assertThat(operator.run("show", lost, "--json").at("/transaction/decision"))
                .isEqualTo("COMMIT");
        operator.run("rollback", lost, "--reason", "Second thoughts").exits(1);

        assertThat(shop.start().recovers()).isTrue();
        shop.close();
        assertThat(shop.ledger.fates()).containsOnly(Fate.COMMITTED);
        assertThat(operator.run("audit", "--json").json().findValuesAsString("action"))
                .containsExactly("SALVAGE", "FORCE_COMMIT");
    }

    @Test
    void aDamagedLogCanBeReadWithAWarningButTakesNoOrders() throws Exception {
        flipByteInRecordOf(lost);
        Map<Path, Integer> before = shop.fingerprint();

        Run list = operator.run("list").exits(0);
        assertThat(list.out()).contains(kept).doesNotContain(lost);
        assertThat(list.err()).contains("records may be missing");
        assertThat(operator.run("audit").err()).contains("records may be missing");
        operator.run("status").exits(1);
        assertThat(operator.run("log", "dump").exits(1).out()).contains("is damaged", kept);
        assertThat(operator.run("forget", kept, "-y", "--reason", "r").exits(1).err())
                .contains("maynard log salvage");
        operator.run("log", "salvage", "--reason", "r").exits(2);
        operator.typing(() -> "no").run("log", "salvage", "--reason", "r").exits(1);

        assertThat(shop.fingerprint()).isEqualTo(before);
    }

    @Test
    void aTornTailIsNotDamageAndIsNotSalvaged() throws Exception {
        byte[] bytes = Files.readAllBytes(segment());
        int end = bytes.length;
        while (bytes[end - 1] == 0) end--;
        bytes[end - 1] ^= 0x55;
        Files.write(segment(), bytes);
        Map<Path, Integer> before = shop.fingerprint();

        assertThat(operator.run("log", "check").exits(0).out()).contains("is sound", "torn");
        assertThat(operator.run("log", "salvage", "-y", "--reason", "r")
                        .exits(1)
                        .err())
                .contains("is sound");
        assertThat(shop.fingerprint()).isEqualTo(before);
    }

    @Test
    void ofTwoOperatorsWhoSalvageAtOnceOnlyOneDoes() throws Exception {
        Files.delete(directory.resolve("transactions.log/manifest"));

        Run slower = operator.typing(() -> {
                    Run faster = shop.operator().run("log", "salvage", "-y", "--reason", "First", "--json");
                    assertThat(faster.exits(0).at("/lost/0/file")).endsWith("manifest");
                    return "yes";
                })
                .run("log", "salvage", "--reason", "Second");

        assertThat(slower.exits(1).err()).contains("is sound");
        assertThat(operator.run("list").out()).contains(lost, kept);
    }

    private Path segment() throws IOException {
        return shop.fingerprint().keySet().stream()
                .filter(file -> file.toString().endsWith(".segment"))
                .findFirst()
                .orElseThrow();
    }

    private int flipByteInRecordOf(String id) throws IOException {
        byte[] idBytes = new byte[TransactionId.BYTES];
        TransactionId.parse(id).write(ByteBuffer.wrap(idBytes));
        byte[] bytes = Files.readAllBytes(segment());
        int offset = new String(bytes, ISO_8859_1).indexOf(new String(idBytes, ISO_8859_1));
        bytes[offset] ^= 1;
        Files.write(segment(), bytes);
        return offset;
    }
}
