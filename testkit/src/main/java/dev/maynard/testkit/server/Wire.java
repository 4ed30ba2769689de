package dev.maynard.testkit.server;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A TCP link to a server on the loopback interface, with faults on request. */
public final class Wire implements AutoCloseable {
    private static final int BUFFER_BYTES = 64 * 1024;

    private final ServerSocket listener;
    private final int serverPort;
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final AtomicReference<@Nullable Runnable> onLostAnswer = new AtomicReference<>();
    private final AtomicInteger withheldBytes = new AtomicInteger();
    private final AtomicInteger answersLeft = new AtomicInteger(-1);
    private volatile boolean down;

    private Wire(ServerSocket listener, int serverPort) {
        this.listener = listener;
        this.serverPort = serverPort;
    }

    public static Wire to(int serverPort) {
        try {
            Wire wire = new Wire(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()), serverPort);
            inBackground(wire::accept);
            return wire;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** While it is down, every connection is cut, and each new one too. */
    public void setDown(boolean isDown) {
        down = isDown;
        if (isDown) sockets.forEach(this::cut);
    }

    /** When the server next answers, this runs, and then that connection is cut with the answer undelivered. */
    public void loseNextAnswer(Runnable meanwhile) {
        onLostAnswer.set(meanwhile);
    }

    /** Delivers so many more answers, loses the next, and goes down. */
    public void goDownAfter(int answers) {
        answersLeft.set(answers);
    }

    /** The last bytes of the next request never reach the server, and the connection stays open. */
    public void withholdEndOfNextRequest(int bytes) {
        withheldBytes.set(bytes);
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                link(listener.accept());
            } catch (IOException e) {
                // The listener has closed, or the server is down and the client has been cut off.
            }
        }
    }

    private void link(Socket client) throws IOException {
        sockets.add(client);
        try {
            if (down) throw new IOException("The wire is down.");
            Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
            sockets.add(server);
            inBackground(() -> copy(client, server, false));
            inBackground(() -> copy(server, client, true));
        } catch (IOException e) {
            cut(client);
            throw e;
        }
    }

    private void copy(Socket from, Socket to, boolean answers) {
        byte[] buffer = new byte[BUFFER_BYTES];
        try {
            to.setTcpNoDelay(true);
            for (int length; (length = from.getInputStream().read(buffer)) > 0; ) {
                if (answers && answersLeft.getAndUpdate(left -> Math.max(-1, left - 1)) == 0) setDown(true);
                Runnable meanwhile = answers ? onLostAnswer.getAndSet(null) : null;
                if (meanwhile != null) {
                    meanwhile.run();
                    return;
                }
                to.getOutputStream().write(buffer, 0, length - (answers ? 0 : withheldBytes.getAndSet(0)));
            }
        } catch (IOException e) {
            // One side has gone, and the other follows.
        } finally {
            cut(from);
            cut(to);
        }
    }

    private void cut(Socket socket) {
        sockets.remove(socket);
        try {
            socket.close();
        } catch (IOException e) {
            // It is closed all the same.
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "wire");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() {
        setDown(true);
        try {
            listener.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
