package dev.maynard.benchmarks.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.benchmarks.jvm.Messages;
import dev.maynard.samples.bank.serve.ServedBank;
import dev.maynard.samples.bank.storage.Site;
import dev.maynard.testkit.process.JavaProcess;
import java.net.URI;
import java.time.Duration;
import java.util.Base64;
import java.util.List;

/** A measured JVM that answers the bank's requests. A bare one is sent the same headers, and ignores the password. */
record Server(String name, URI url, String password, long pid, Runnable killer) implements AutoCloseable {
    static Server monitor(Site site, List<String> jvmOptions) {
        ServedBank bank = ServedBank.launch(site, jvmOptions);
        return new Server("maynard", bank.url(), bank.password(), bank.pid(), bank::kill);
    }

    static Server bare(BareBank.Setup setup, List<String> jvmOptions) {
        JavaProcess child = JavaProcess.start(jvmOptions, BareBank.class, Messages.encode(setup));
        try {
            URI url = URI.create("http://127.0.0.1:" + Messages.await(child, Integer.class, Duration.ofMinutes(3)));
            return new Server(setup.manager().label, url, "unused", child.pid(), child::kill);
        } catch (RuntimeException e) {
            child.kill();
            throw e;
        }
    }

    String authorization() {
        return "Basic " + Base64.getEncoder().encodeToString(("teller:" + password).getBytes(UTF_8));
    }

    @Override
    public void close() {
        killer.run();
    }
}
