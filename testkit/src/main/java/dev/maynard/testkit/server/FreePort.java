package dev.maynard.testkit.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;

/** A loopback port for a server that is stopped and started again. */
public final class FreePort {
    private FreePort() {}

    /** Stays below the ephemeral range, so that no outgoing connection takes the port while the server is down. */
    public static int find() {
        IOException refusal = null;
        for (int attempt = 0; attempt < 100; attempt++) {
            int candidate = ThreadLocalRandom.current().nextInt(12_000, 32_000);
            try (ServerSocket probe = new ServerSocket(candidate, 1, InetAddress.getLoopbackAddress())) {
                return probe.getLocalPort();
            } catch (IOException e) {
                refusal = e;
            }
        }
        throw new IllegalStateException("Found no free port on the loopback interface.", refusal);
    }
}
