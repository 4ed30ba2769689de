package dev.maynard.samples.bank.serve;

import dev.maynard.samples.bank.app.RunningBank;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.storage.Premises;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.Environment;

/** The bank's monitor and web server, running in this process. */
public final class Service implements AutoCloseable {
    public static final int DEFAULT_SERVERS = 16;

    private static final String LOOPBACK = "127.0.0.1";

    /** For the monitor's own reads and housekeeping, which take no server. */
    private static final int SPARE_CONNECTIONS = 4;

    private final RunningBank bank;
    private final long recoveryMillis;

    private Service(RunningBank bank, long recoveryMillis) {
        this.bank = bank;
        this.recoveryMillis = recoveryMillis;
    }

    /** Finishes what a crash left in doubt, and only then opens the port. Port 0 is any that is free. */
    public static Service start(
            Premises premises, @Nullable String sharedLog, int port, int servers, Staff staff, Console console) {
        Map<String, Object> settings = new HashMap<>();
        settings.put("spring.config.location", "classpath:bank/serve.properties");
        settings.put("server.address", LOOPBACK);
        settings.put("server.port", port);
        settings.put("bank.servers", servers);
        if (sharedLog != null) settings.put("maynard.log.url", sharedLog);
        for (Region region : premises.location().chart().regions()) {
            settings.put("maynard.datasources." + region + ".max-pool-size", servers + SPARE_CONNECTIONS);
        }
        AtomicLong recoveryMillis = new AtomicLong();
        try {
            RunningBank bank = RunningBank.start(
                    ServingApplication.class, premises.location(), settings, List.of(staff), starting -> {
                        starting.awaitRecovery(console);
                        recoveryMillis.set(starting.awaitRecovery().millis());
                        starting.warnings().forEach(console::note);
                        // On a shared log, what is still prepared is other nodes' work.
                        if (sharedLog == null) premises.takeOver();
                    });
            return new Service(bank, recoveryMillis.get());
        } catch (RuntimeException e) {
            if (!(NestedExceptionUtils.getMostSpecificCause(e) instanceof BindException)) throw e;
            throw cannotListen(port, e);
        }
    }

    /** Says at once what {@link #start} would find only after loading the bank and starting Spring. */
    public static void requireFree(int port) {
        try {
            new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
        } catch (IOException e) {
            throw cannotListen(port, e);
        }
    }

    private static BadInputException cannotListen(int port, Exception failure) {
        return new BadInputException(
                "Cannot listen on port " + port + ": " + Text.reason(failure) + ". Choose another with --port.");
    }

    /** With no path. */
    public URI url() {
        return URI.create(
                "http://" + LOOPBACK + ":" + bank.bean(Environment.class).getRequiredProperty("local.server.port"));
    }

    /** From the start of the transaction service until nothing was in doubt. */
    public long recoveryMillis() {
        return recoveryMillis;
    }

    /** Lets running tasks finish first. */
    @Override
    public void close() {
        bank.close();
    }
}
