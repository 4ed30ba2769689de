package dev.maynard.samples.bank.serve;

import dev.maynard.samples.bank.storage.Site;
import dev.maynard.testkit.process.JavaProcess;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** {@code bank serve} in a child process, which ends when this one does, however that ends. */
public final class ServedBank implements AutoCloseable {
    /** By name, because the commands depend on this package. */
    private static final String MAIN = "dev.maynard.samples.bank.BankCommand";

    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private final List<String> options;
    private volatile List<String> jvmOptions;
    private final String password = Staff.newPassword();
    private volatile JavaProcess process;
    private final URI url;

    private ServedBank(List<String> options, List<String> jvmOptions) {
        this.options = options;
        this.jvmOptions = List.copyOf(jvmOptions);
        process = start(options, this.jvmOptions, password, 0);
        url = URI.create(announced("url").asString());
    }

    /** Starts the bank on a free port, and waits until it serves. Nothing else may hold the site's bank open. */
    public static ServedBank launch(Site site, List<String> jvmOptions) {
        return new ServedBank(site.options(), jvmOptions);
    }

    /** Likewise, with exactly these options of {@code bank serve}. */
    public static ServedBank launch(List<String> options, List<String> jvmOptions) {
        return new ServedBank(List.copyOf(options), jvmOptions);
    }

    private static JavaProcess start(List<String> options, List<String> jvmOptions, String password, int port) {
        // Passwords go by the environment and a private file, since anyone can read a command line.
        Map<String, String> environment = Map.of(Staff.PASSWORD_VARIABLE, password);
        try {
            Path file = Files.createTempFile("maynard-bank-", ".options");
            try {
                Files.write(file, options.stream().map(ServedBank::quoted).toList(), Charset.defaultCharset());
                JavaProcess child = JavaProcess.start(
                        jvmOptions, environment, Class.forName(MAIN), "serve", "--json", "--port=" + port, "@" + file);
                awaitServing(child);
                return child;
            } finally {
                Files.delete(file);
            }
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("Cannot start the bank", e);
        }
    }

    private static String quoted(String option) {
        return '"' + option.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
    }

    private static void awaitServing(JavaProcess child) {
        try {
            JsonNode answer = JsonMapper.shared().readTree(child.awaitLine("{", PATIENCE));
            if (answer.has("error"))
                throw new IllegalStateException(answer.get("error").asString());
        } catch (RuntimeException e) {
            child.kill();
            throw e;
        }
    }

    private JsonNode announced(String field) {
        String answer = process.lines().stream()
                .filter(line -> line.startsWith("{"))
                .findFirst()
                .orElseThrow();
        return JsonMapper.shared().readTree(answer).required(field);
    }

    /** How long the present process took to settle what was in doubt. */
    public long recoveryMillis() {
        return announced("recoveryMillis").asLong();
    }

    /** With no path, as in {@code http://127.0.0.1:8080}. */
    public URI url() {
        return url;
    }

    /** The password of every user. */
    public String password() {
        return password;
    }

    public long pid() {
        return process.pid();
    }

    /** The process as it is now, for its output. */
    public JavaProcess process() {
        return process;
    }

    /** Sends SIGKILL, and waits until the process is gone. */
    public void kill() {
        process.kill();
    }

    /** Kills the bank if it is up, and starts it on the same port. It has recovered when this returns. */
    public void restart() {
        process.kill();
        process = start(options, jvmOptions, password, url.getPort());
    }

    /** Stops the bank in good order, and starts it on the same port. Later restarts keep these options too. */
    public void reopenWith(List<String> newJvmOptions) {
        close();
        jvmOptions = List.copyOf(newJvmOptions);
        restart();
    }

    /** Lets the running tasks finish, and stops the bank. */
    @Override
    public void close() {
        JavaProcess child = process;
        try {
            if (child.isAlive()) ProcessHandle.of(child.pid()).ifPresent(ProcessHandle::destroy);
            child.awaitExit(PATIENCE);
        } finally {
            child.kill();
        }
    }
}
