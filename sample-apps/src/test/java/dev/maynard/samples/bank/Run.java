package dev.maynard.samples.bank;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.samples.bank.console.Console;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** How one command ended. */
public record Run(int status, String out, String err) {
    /** A part of a command, which says whether its checks passed. */
    public interface Check {
        boolean run(Console console) throws Exception;
    }

    /** Runs the command in this JVM. */
    public static Run bank(Object... words) {
        String[] arguments = Arrays.stream(words).map(String::valueOf).toArray(String[]::new);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = BankCommand.run(
                arguments, BankCommand.console(arguments, printing(out), printing(err), false), printing(out));
        return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** Runs the command as a process, whose working and home directory is the one given. */
    public static Run bankProcess(Path directory, Object... words) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Duser.home=" + directory,
                BankCommand.class.getName()));
        Arrays.stream(words).map(String::valueOf).forEach(command::add);
        Path out = directory.resolve("stdout");
        Path err = directory.resolve("stderr");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        builder.environment().remove("XDG_STATE_HOME");
        Process process = builder.start();
        try {
            return new Run(process.waitFor(), Files.readString(out), Files.readString(err));
        } finally {
            process.destroyForcibly();
        }
    }

    /** Runs it as if under {@code --json}. */
    public static Run of(Check check) throws Exception {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        boolean passed = check.run(new Console(printing(out), printing(err), true, false));
        return new Run(passed ? 0 : 1, out.toString(UTF_8), err.toString(UTF_8));
    }

    private static PrintStream printing(ByteArrayOutputStream bytes) {
        return new PrintStream(bytes, true, UTF_8);
    }

    /** Standard output, which must be one JSON value and nothing else. */
    public JsonNode json() {
        return JsonMapper.builder()
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .build()
                .readTree(out);
    }

    public long number(String key) {
        return json().required(key).longValue();
    }

    public boolean flag(String key) {
        return json().required(key).booleanValue();
    }
}
