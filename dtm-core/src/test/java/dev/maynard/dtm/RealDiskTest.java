package dev.maynard.dtm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.maynard.testkit.junit.Skip;
import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import dev.maynard.testkit.scripted.Story;
import jakarta.transaction.RollbackException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs a child on a tiny file system of its own, in a private mount namespace. */
class RealDiskTest {
    @TempDir
    Path directory;

    @Test
    void aFullDiskCommitsNothingUndecidedAndTheServiceHealsWhenSpaceReturns() throws Exception {
        String output = runOn("size=600k");

        assertThat(output)
                .contains("refused: The decision could not be logged: Cannot write the log in " + directory)
                .contains("No space left on device")
                .contains("last fates: ROLLED_BACK ROLLED_BACK")
                .contains("healed: COMMITTED COMMITTED");
    }

    @Test
    void aReadOnlyDirectoryIsRefusedByPath() throws Exception {
        assertThat(runOn("ro")).contains("Cannot use " + directory + " as a log directory", "Read-only file system");
    }

    private String runOn(String mountOptions) throws Exception {
        String script = "mount -t tmpfs -o \"$1\" none \"$2\" && echo mounted && exec \"$3\" \"$4\" \"$2\"";
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        ProcessBuilder builder = new ProcessBuilder(
                        "sh",
                        "-c",
                        "unshare -rm sh -c \"$0\" sh \"$@\"",
                        script,
                        mountOptions,
                        directory.toString(),
                        java,
                        Child.class.getName())
                .redirectErrorStream(true);
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        builder.environment().put("LC_ALL", "C");
        String output = new String(builder.start().getInputStream().readAllBytes(), UTF_8);
        Skip.unless(
                output.startsWith("mounted"),
                "the log on a real disk that is full or read-only",
                "It needs Linux, and leave to run `unshare -rm` and mount a tmpfs. Here that gave: " + output.strip());
        return output;
    }

    static final class Child {
        public static void main(String[] arguments) throws Exception {
            Path directory = Path.of(arguments[0]);
            ScriptedResource orders = new ScriptedResource("orders", new Story());
            ScriptedResource ledger = new ScriptedResource("ledger", new Story());
            try (TransactionService service =
                    TransactionService.builder().logDirectory(directory).start()) {
                Path ballast = Files.write(directory.resolve("ballast"), new byte[450_000]);
                try {
                    for (int i = 0; i < 100_000; i++) TransactionServiceTest.commit(service, orders, ledger);
                } catch (RollbackException e) {
                    System.out.println("refused: " + e.getMessage());
                }
                System.out.println("last fates: " + last(orders) + " " + last(ledger));

                Files.delete(ballast);
                await().atMost(Duration.ofMinutes(1))
                        .until(() -> service.operations().service().log().problem() == null);
                TransactionServiceTest.commit(service, orders, ledger);
                System.out.println("healed: " + last(orders) + " " + last(ledger));
            }
        }

        private static Fate last(ScriptedResource resource) {
            List<Fate> fates = resource.fates();
            return fates.get(fates.size() - 1);
        }
    }
}
