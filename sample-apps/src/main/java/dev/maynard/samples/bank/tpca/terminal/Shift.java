package dev.maynard.samples.bank.tpca.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.samples.bank.console.Text;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.ScheduledFuture;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * One run of the terminals, on one thread. Each thinks, sends, and waits for its reply. A transaction is timed from
 * the moment that it was due, so no delay in the emulator, the connections or the bank goes uncounted.
 */
@SuppressWarnings("FutureReturnValueIgnored") // What is scheduled reports through the listener.
final class Shift {
    private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
    private static final int MAX_RETRY_AFTER_SECONDS = 10;
    private static final int MAX_QUOTED_BYTES = 300;

    private final EventLoop loop;
    private final Script script;
    private final Consumer<Signal> listener;
    private final Customers customers;
    private final Tally tally;
    private final Concentrator concentrator;
    private final String head;
    private final List<ScheduledFuture<?>> timers = new ArrayList<>();
    private long start;
    private int busy;
    private boolean closed;

    Shift(EventLoop loop, Address bank, int maxConnections, Script script, Consumer<Signal> listener) {
        this.loop = loop;
        this.script = script;
        this.listener = listener;
        customers = new Customers(script, new SplittableRandom());
        tally = new Tally(script);
        concentrator = new Concentrator(loop, bank.url(), maxConnections);
        head = "POST " + bank.task("debit-credit").getRawPath() + " HTTP/1.1\r\nHost: "
                + bank.url().getRawAuthority()
                + "\r\nAuthorization: " + bank.credentials("teller")
                + "\r\nAccept: application/json\r\nContent-Type: application/json\r\nContent-Length: ";
    }

    void open() {
        start = System.nanoTime();
        timers.add(loop.scheduleWithFixedDelay(this::tick, 1, 1, TimeUnit.SECONDS));
        timers.add(at(tally.opens(), () -> signal(Signal.Kind.OPENED)));
        timers.add(at(tally.closes(), this::close));
        for (int i = 0; i < script.floor().terminals(); i++) {
            int terminal = i;
            long due = customers.thinkNanos();
            at(due, () -> think(terminal, due));
        }
    }

    /** Begins no more transactions. The outcome follows when those under way have ended. */
    void close() {
        if (closed) return;
        closed = true;
        signal(Signal.Kind.CLOSED);
        endIfDone();
    }

    private void endIfDone() {
        if (!closed || busy > 0) return;
        timers.forEach(timer -> timer.cancel(false));
        concentrator.close();
        listener.accept(tally.signal(Signal.Kind.ENDED, now()));
    }

    private void tick() {
        signal(Signal.Kind.TICK);
        concentrator.sweep();
    }

    private void signal(Signal.Kind kind) {
        listener.accept(tally.signal(kind, now()));
    }

    private long now() {
        return System.nanoTime() - start;
    }

    private ScheduledFuture<?> at(long time, Runnable action) {
        return loop.schedule(action, time - now(), TimeUnit.NANOSECONDS);
    }

    private void think(int terminal, long due) {
        if (due >= tally.closes()) return;
        if (due <= now()) begin(terminal, due);
        else at(due, () -> begin(terminal, due));
    }

    private void begin(int terminal, long due) {
        if (closed) return;
        busy++;
        tally.began(due, now());
        concentrator.send(new Transaction(terminal, due));
    }

    private final class Transaction implements Concentrator.Call {
        private final int terminal;
        private final long due;
        private final Slip slip;
        private final String body;
        private boolean askedAgain;

        Transaction(int terminal, long due) {
            this.terminal = terminal;
            this.due = due;
            slip = customers.next(terminal);
            body = slip.json();
        }

        private boolean hasKey() {
            return terminal < script.keyedTerminals();
        }

        @Override
        public String request() {
            return head + body.length() + (hasKey() ? "\r\nIdempotency-Key: " + slip.reference() : "") + "\r\n\r\n"
                    + body;
        }

        @Override
        public long deadline() {
            return start + due + Math.round(script.patienceSeconds() * 1e9);
        }

        @Override
        public void answered(int status, byte[] reply, int retryAfterSeconds) {
            long now = now();
            if (status == 200 && slip.isAnsweredBy(reply)) {
                long think = customers.thinkNanos();
                tally.exchanged(body.length(), reply.length);
                tally.committed(slip, customers.isRemote(slip), due, now, think);
                end(now + think);
                return;
            }
            String why = (status == 200 ? "a wrong reply: " : "status " + status + ": ")
                    + Text.oneLine(new String(reply, 0, Math.min(reply.length, MAX_QUOTED_BYTES), UTF_8));
            if (status == 503) {
                tally.refused();
                sendAgain(TimeUnit.SECONDS.toNanos(Math.min(retryAfterSeconds, MAX_RETRY_AFTER_SECONDS)), why);
            } else if (status >= 500 || status == 409) {
                lost(why);
            } else {
                fail(why);
            }
        }

        @Override
        public void notSent(String why) {
            sendAgain(PAUSE_NANOS, why);
        }

        @Override
        public void lost(String why) {
            if (!hasKey()) {
                fail(why);
                return;
            }

            sendAgain(PAUSE_NANOS, why);
        }

        private void sendAgain(long delayNanos, String why) {
            if (!askedAgain) tally.askedAgain();
            askedAgain = true;
            long delay = Math.max(delayNanos, PAUSE_NANOS);
            if (System.nanoTime() + delay - deadline() > 0) fail(why);
            else at(now() + delay, () -> concentrator.send(this));
        }

        private void fail(String why) {
            tally.failed(slip, hasKey(), why);
            end(now() + Math.max(customers.thinkNanos(), PAUSE_NANOS));
        }

        private void end(long nextDue) {
            busy--;
            if (closed) endIfDone();
            else think(terminal, nextDue);
        }
    }
}
