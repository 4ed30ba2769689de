package dev.maynard.samples.bank;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.tpca.result.Level;
import dev.maynard.samples.bank.tpca.result.ResultFile;
import dev.maynard.samples.bank.tpca.result.TpcaResult;
import dev.maynard.testkit.process.JavaProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TpcaRunTest {
    private static final String QUICK_JVM = "--jvm-option=-XX:TieredStopAtLevel=1";

    @TempDir
    Path directory;

    private static Set<Long> children() {
        return ProcessHandle.current().descendants().map(ProcessHandle::pid).collect(Collectors.toSet());
    }

    @Test
    void aShortRunOnTwoDatabasesSurvivesItsCrashAndIsNotCalledTpsA() throws IOException {
        Set<Long> before = children();
        Path page = directory.resolve("run.html");

        Run run = Run.bank(
                "tpca",
                "--tps=2",
                "--duration=5s",
                "--db=postgres",
                "--db=postgres",
                "--data=" + directory.resolve("bank"),
                "--price=1000",
                "--report=" + page,
                "--json",
                QUICK_JVM);

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.flag("acidPassed")).as(run.err()).isTrue();
        assertThat(run.flag("qualified")).isFalse();
        assertThat(run.json().has("pricePerTpsA")).isFalse();
        assertThat(run.err()).contains("steady-interval:").doesNotContain("tpsA", "row-sizes:", "durable-commit:");
        assertThat(directory.resolve("run.json")).hasContent(run.out());
        assertThat(Files.readString(page)).contains("<svg");
        TpcaResult result = ResultFile.read(directory.resolve("run.json"));
        assertThat(result.levels())
                .extracting(level -> level.measurement().terminals())
                .containsExactly(20, 16, 10, 4);
        assertThat(result.configuration().servers()).isPositive();
        Level light = result.levels(Level.Purpose.LIGHT).get(0);
        assertThat(light.costs()).hasNoNullFieldsOrProperties();
        assertThat(light.measurement().traffic().minRequestBytes()).isGreaterThanOrEqualTo(100);
        assertThat(light.measurement().traffic().minReplyBytes()).isGreaterThanOrEqualTo(200);
        assertThat(children()).isSubsetOf(before);
    }

    @Test
    void anInterruptStopsEveryProcess() {
        try (JavaProcess command = JavaProcess.start(
                BankCommand.class,
                "tpca",
                "--tps=1",
                "--duration=1h",
                "--db=postgres",
                "--data=" + directory.resolve("bank"),
                "--report=" + directory.resolve("run.html"),
                QUICK_JVM)) {
            command.awaitLine("Priming");
            ProcessHandle handle = ProcessHandle.of(command.pid()).orElseThrow();
            List<ProcessHandle> started = handle.descendants().toList();

            // The JVM takes this as it does Ctrl-C, which a build that runs in the background would ignore.
            handle.destroy();
            command.awaitExit(Duration.ofMinutes(1));

            assertThat(command.lines()).contains("Interrupted.");
            assertThat(started).hasSizeGreaterThan(3).noneMatch(ProcessHandle::isAlive);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--tps 0 | --tps must be from 1 to 20,000",
                "--duration soon | --duration takes a time",
                "--duration 0s | --duration takes a time",
                "--duration 25h | --duration takes a time",
                "--warm-up=-1s | --warm-up takes a time",
                "--price NaN | --price must be",
                "--search --saturate | not both",
                "--terminals 5 | goes with --saturate",
                "--crash-db true | goes with a --db URL",
                "--db oracle | --db takes a URL",
                "--url ftp://bank | plain HTTP address",
                "--url ftp://bank --db postgres | do not apply"
            })
    void badOptionsAreRefusedBeforeAnythingIsMade(String options, String hint) {
        Run run = Run.bank((Object[]) Stream.concat(
                        Stream.of("tpca", "--report=" + directory.resolve("run.html")), Stream.of(options.split(" ")))
                .toArray());

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(hint).doesNotContain("Loading");
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void aReportThatCannotBeWrittenOrWouldReplaceOtherJsonIsRefusedAtOnce() throws IOException {
        Path theirs = Files.writeString(directory.resolve("package.json"), "{}");

        assertThat(Run.bank("tpca", "--report", directory.resolve("no/such.html"))
                        .err())
                .startsWith("Cannot write");
        assertThat(Run.bank("tpca", "--report", directory).err()).startsWith("Cannot write");
        assertThat(Run.bank("tpca", "--report", directory.resolve("package.html"))
                        .err())
                .contains("not a TPC-A result");
        assertThat(theirs).hasContent("{}");
    }
}
