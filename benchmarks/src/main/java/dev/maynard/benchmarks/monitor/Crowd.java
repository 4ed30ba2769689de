package dev.maynard.benchmarks.monitor;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseDecoder;
import io.netty.handler.codec.http.HttpUtil;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Clients that each send a request as soon as their last is answered. They share one thread, so that they take little
 * of the processors from what is measured. Any answer but a success or a 503 with Retry-After fails the run.
 */
final class Crowd implements AutoCloseable {
    private static final int MAX_ANSWER_BYTES = 1 << 20;
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    /** What a client does when it is shed. */
    enum Manners {
        WAITS,
        RESENDS_AT_ONCE
    }

    private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    private final CompletableFuture<Long> finished = new CompletableFuture<>();
    private final List<String> locations = new ArrayList<>();
    private final Server server;
    private final Requests requests;
    private final Manners manners;
    private final String head;

    // Only the loop's thread touches these.
    private Tally tally = new Tally();
    private long unsent;
    private long served;
    private int active;

    Crowd(Server server, Requests requests, int clients, Manners manners, long mostRequests) {
        this.server = server;
        this.requests = requests;
        this.manners = manners;
        this.unsent = mostRequests;
        this.active = clients;
        this.head = "POST /tasks/bank/" + requests.task() + " HTTP/1.1\r\nHost: "
                + server.url().getAuthority()
                + "\r\nAuthorization: " + server.authorization()
                + "\r\nAccept: application/json\r\nContent-Type: application/json\r\nContent-Length: ";
        for (int i = 0; i < clients; i++) loop.execute(() -> new Client().next());
    }

    /** Counts the answers from now until the window ends. */
    Tally measure(Duration window) throws InterruptedException, ExecutionException {
        loop.submit(() -> tally = new Tally()).get();
        TimeUnit.NANOSECONDS.sleep(window.toNanos());
        if (finished.isCompletedExceptionally()) finished.get();
        return loop.submit(() -> {
                    Tally ended = tally.end();
                    tally = new Tally();
                    return ended;
                })
                .get();
    }

    /** Sends no more, and returns what {@link #await} does. */
    long stop() throws InterruptedException, ExecutionException, TimeoutException {
        loop.execute(() -> unsent = 0);
        return await();
    }

    /** Waits for the last answer, and returns how many requests succeeded in all. */
    long await() throws InterruptedException, ExecutionException, TimeoutException {
        return finished.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }

    /** Where each conversation that was begun can be continued. Call {@link #await} first. */
    List<String> locations() {
        return List.copyOf(locations);
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel, which fails the run.
    private final class Client {
        private @Nullable Channel channel;
        private long sentAt;

        void next() {
            if (unsent == 0 || finished.isDone()) {
                hangUp();
                if (--active == 0) finished.complete(served);
                return;
            }
            unsent--;
            sentAt = System.nanoTime();
            if (channel != null) {
                send(channel);
                return;
            }
            ChannelFuture connecting = connect();
            connecting.addListener(done -> {
                if (done.isSuccess()) {
                    channel = connecting.channel();
                    send(channel);
                } else {
                    finished.completeExceptionally(done.cause());
                }
            });
        }

        private ChannelFuture connect() {
            return new Bootstrap()
                    .group(loop)
                    .channel(NioSocketChannel.class)
                    .handler(new ChannelInitializer<>() {
                        @Override
                        protected void initChannel(Channel fresh) {
                            fresh.pipeline()
                                    .addLast(
                                            new HttpResponseDecoder(),
                                            new HttpObjectAggregator(MAX_ANSWER_BYTES),
                                            new Listener());
                        }
                    })
                    .connect(server.url().getHost(), server.url().getPort());
        }

        private void send(Channel open) {
            String body = requests.bodies().get();
            open.writeAndFlush(Unpooled.wrappedBuffer((head + body.length() + "\r\n\r\n" + body).getBytes(US_ASCII)));
        }

        private void answered(FullHttpResponse answer) throws IOException {
            int status = answer.status().code();
            Integer retryAfter = answer.headers().getInt(HttpHeaderNames.RETRY_AFTER);
            boolean success = status == 200 || status == 201;
            if (!success && (status != 503 || retryAfter == null)) {
                throw new IOException(server.name() + " answered " + status + ": "
                        + answer.content().toString(US_ASCII));
            }
            tally.record(success, System.nanoTime() - sentAt);
            if (success) served++;
            if (status == 201) locations.add(answer.headers().get(HttpHeaderNames.LOCATION));
            if (!HttpUtil.isKeepAlive(answer)) hangUp();
            if (!success && retryAfter != null && manners == Manners.WAITS) {
                loop.schedule(this::next, retryAfter, TimeUnit.SECONDS);
            } else {
                next();
            }
        }

        private void hangUp() {
            Channel open = channel;
            channel = null;
            if (open != null) open.close();
        }

        private final class Listener extends SimpleChannelInboundHandler<FullHttpResponse> {
            @Override
            protected void channelRead0(ChannelHandlerContext context, FullHttpResponse answer) throws IOException {
                answered(answer);
            }

            @Override
            public void channelInactive(ChannelHandlerContext context) {
                exceptionCaught(context, new IOException(server.name() + " closed a connection without an answer"));
            }

            @Override
            public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
                if (context.channel().equals(channel)) finished.completeExceptionally(failure);
            }
        }
    }
}
