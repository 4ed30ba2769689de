package dev.maynard.testkit.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.testkit.simulator.fuzz.LogReaderTarget;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs Jazzer on the log reader, in a JVM of its own with a small heap. */
@Command(
        name = "fuzz",
        description = "Feeds the log reader damaged and arbitrary files, guided by coverage.",
        sortOptions = false,
        footer = "%nExit status: 0 nothing was found, 1 something was, 2 bad usage or Jazzer cannot run.")
final class FuzzCommand implements Callable<Integer> {
    private static final int MAX_SECONDS = 7 * 24 * 3600;
    private static final Pattern EXECUTIONS = Pattern.compile("^stat::number_of_executed_units: *(\\d+)");
    private static final Pattern FINDING = Pattern.compile("Test unit written to (.+)$");

    @Option(names = "--seconds", paramLabel = "N", description = "How long to fuzz (default: ${DEFAULT-VALUE}).")
    private int seconds = 60;

    @Option(
            names = "--dir",
            paramLabel = "DIR",
            description = "Where the corpus and findings are kept (default: a new temporary directory).")
    private @Nullable Path directory;

    @Mixin
    private Console console = new Console();

    record Summary(long executions, @Nullable String finding) {}

    @Override
    public Integer call() throws IOException, InterruptedException {
        console.requireRange("--seconds", seconds, 1, MAX_SECONDS);
        Process jazzer = new ProcessBuilder(commandLine(prepareDirectory()))
                .redirectErrorStream(true)
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(jazzer::destroyForcibly));
        Summary summary = follow(jazzer);
        if (jazzer.waitFor() != 0 && summary.finding() == null) {
            console.err().println("Jazzer could not run. Its output above says why.");
            return 2;
        }
        if (console.wantsJson()) {
            console.printJson(summary);
        } else {
            String verdict =
                    summary.finding() == null ? "Nothing was found." : "This input fails: " + summary.finding();
            console.out().println(summary.executions() + " executions. " + verdict);
        }
        return summary.finding() == null ? 0 : 1;
    }

    private Path prepareDirectory() {
        try {
            Path chosen = directory == null ? Files.createTempDirectory("maynard-fuzz") : directory.toAbsolutePath();
            Files.createDirectories(chosen.resolve("corpus"));
            return chosen;
        } catch (IOException e) {
            throw console.refusal("Cannot make a directory for the corpus: " + e + ". Name another with --dir.");
        }
    }

    private List<String> commandLine(Path in) {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + LogReaderTarget.class.getName(),
                "--instrumentation_includes=dev.maynard.log.**:dev.maynard.dtm.**",
                "--reproducer_path=" + in,
                "-artifact_prefix=" + in + "/",
                "-max_total_time=" + seconds,
                "-max_len=" + LogReaderTarget.MAX_INPUT_BYTES,
                "-timeout=10",
                "-print_final_stats=1",
                in.resolve("corpus").toString());
    }

    private Summary follow(Process jazzer) throws IOException {
        long executions = 0;
        String finding = null;
        try (BufferedReader output = jazzer.inputReader(UTF_8)) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                console.err().println(line);
                Matcher count = EXECUTIONS.matcher(line);
                if (count.find()) executions = Long.parseLong(count.group(1));
                Matcher file = FINDING.matcher(line);
                if (file.find()) finding = file.group(1);
            }
        }
        return new Summary(executions, finding);
    }
}
