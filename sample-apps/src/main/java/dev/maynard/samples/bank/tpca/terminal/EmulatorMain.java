package dev.maynard.samples.bank.tpca.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.samples.bank.console.Text;
import io.netty.channel.EventLoop;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import tools.jackson.databind.json.JsonMapper;

/** The emulator's process. It reads an address and then scripts, one to a line, and ends with its input. */
final class EmulatorMain {
    static final String MARK = "@terminals ";
    static final String CLOSE = "close";

    private EmulatorMain() {}

    public static void main(String[] arguments) throws IOException {
        try {
            obey(new BufferedReader(new InputStreamReader(System.in, UTF_8)), Integer.parseInt(arguments[0]));
        } catch (RuntimeException e) {
            System.out.println("The emulator failed: " + Text.reason(e));
        } finally {
            Runtime.getRuntime().halt(0);
        }
    }

    private static void obey(BufferedReader orders, int maxConnections) throws IOException {
        JsonMapper json = JsonMapper.shared();
        EventLoop loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory()).next();
        Address bank = json.readValue(orders.readLine(), Address.class);
        Shift shift = null;
        for (String order = orders.readLine(); order != null; order = orders.readLine()) {
            if (!order.equals(CLOSE)) {
                shift = new Shift(
                        loop,
                        bank,
                        maxConnections,
                        json.readValue(order, Script.class),
                        signal -> System.out.println(MARK + json.writeValueAsString(signal)));
                loop.execute(shift::open);
            } else if (shift != null) {
                loop.execute(shift::close);
            }
        }
    }
}
