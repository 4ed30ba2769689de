package dev.maynard.samples.bank.tpca.terminal;

import dev.maynard.samples.bank.console.Text;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseDecoder;
import io.netty.handler.codec.http.HttpUtil;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Carries the terminals' requests over shared connections, as a terminal server does. It opens another whenever all
 * are busy, up to a limit; then requests wait their turn. Only the event loop's thread may use it.
 */
final class Concentrator {
    private static final int MAX_REPLY_BYTES = 64 * 1024;

    /** Less than servers allow, so that none closes a connection just as a request sets out on it. */
    private static final long MAX_IDLE_NANOS = TimeUnit.SECONDS.toNanos(4);

    private final Bootstrap bootstrap;
    private final int maxLines;
    private final Set<Line> lines = new HashSet<>();
    private final Deque<Line> idle = new ArrayDeque<>();
    private final Deque<Call> waiting = new ArrayDeque<>();

    /** One request, which ends in exactly one of three ways. */
    interface Call {
        String request();

        /** The {@link System#nanoTime} at which to stop waiting. */
        long deadline();

        void answered(int status, byte[] body, int retryAfterSeconds);

        /** The bank cannot have seen the request. */
        void notSent(String why);

        /** The bank may have acted on the request. */
        void lost(String why);
    }

    Concentrator(EventLoop loop, URI url, int maxLines) {
        this.maxLines = maxLines;
        bootstrap = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.TCP_NODELAY, true)
                .remoteAddress(new InetSocketAddress(url.getHost(), url.getPort() < 0 ? 80 : url.getPort()));
    }

    void send(Call call) {
        waiting.add(call);
        dispatch();
    }

    private void dispatch() {
        while (!waiting.isEmpty() && (!idle.isEmpty() || lines.size() < maxLines)) {
            Call call = waiting.remove();
            Line line = idle.pollLast();
            if (line == null) new Line().connect(call);
            else line.carry(call);
        }
    }

    /** Ends the calls that are overdue and the connections that have stood idle. Call it about once a second. */
    void sweep() {
        long now = System.nanoTime();
        List<Call> overdue =
                waiting.stream().filter(call -> now - call.deadline() > 0).toList();
        waiting.removeIf(call -> now - call.deadline() > 0);
        overdue.forEach(call -> call.notSent("every connection was waiting for a reply"));
        for (Line line : List.copyOf(lines)) {
            long deadline = line.call == null ? line.idleSince + MAX_IDLE_NANOS : line.call.deadline();
            if (now - deadline > 0) line.drop("no reply came in time");
        }
    }

    void close() {
        for (Line line : List.copyOf(lines)) line.drop("the run ended");
    }

    private final class Line extends SimpleChannelInboundHandler<FullHttpResponse> {
        private @Nullable Channel channel;
        private @Nullable Call call;
        private boolean connected;
        private long idleSince;

        void connect(Call first) {
            lines.add(this);
            call = first;
            ChannelFuture connecting = bootstrap.clone().handler(this).connect();
            channel = connecting.channel();
            connecting.addListener((ChannelFutureListener) done -> {
                if (!done.isSuccess()) {
                    drop(Text.reason(done.cause()));
                } else if (lines.contains(this)) {
                    connected = true;
                    done.channel()
                            .pipeline()
                            .addFirst(new HttpResponseDecoder(), new HttpObjectAggregator(MAX_REPLY_BYTES));
                    carry(first);
                }
            });
        }

        @SuppressWarnings("FutureReturnValueIgnored") // A failed write comes to exceptionCaught.
        void carry(Call next) {
            Channel open = Objects.requireNonNull(channel);
            call = next;
            open.writeAndFlush(ByteBufUtil.writeAscii(open.alloc(), next.request()), open.voidPromise());
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, FullHttpResponse reply) {
            Call answered = call;
            if (answered == null || reply.decoderResult().isFailure()) {
                drop("the reply was cut short, or was not HTTP");
                return;
            }
            call = null;
            if (HttpUtil.isKeepAlive(reply)) {
                idleSince = System.nanoTime();
                idle.addLast(this);
                dispatch();
            } else {
                drop("the bank asked to close the connection");
            }
            answered.answered(
                    reply.status().code(),
                    ByteBufUtil.getBytes(reply.content()),
                    reply.headers().getInt(HttpHeaderNames.RETRY_AFTER, 1));
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            drop("the bank closed the connection");
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            drop(Text.reason(cause));
        }

        @SuppressWarnings("FutureReturnValueIgnored") // Nothing depends on how the closing goes.
        void drop(String why) {
            if (!lines.remove(this)) return;
            idle.remove(this);
            Call unanswered = call;
            call = null;
            if (channel != null && channel.isRegistered()) channel.close();
            if (unanswered != null) {
                if (connected) unanswered.lost(why);
                else unanswered.notSent(why);
            }
            // Later, since a connection that fails at once would otherwise recurse through all who wait.
            if (!waiting.isEmpty()) bootstrap.config().group().execute(Concentrator.this::dispatch);
        }
    }
}
