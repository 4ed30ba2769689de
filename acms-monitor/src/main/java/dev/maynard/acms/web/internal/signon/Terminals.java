package dev.maynard.acms.web.internal.signon;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ConcurrentLruCache;

/** Reads the address that a server reports. Behind a proxy that is text from a header, so no name is ever looked up. */
final class Terminals {
    private static final int REMEMBERED = 1024;
    private static final int MAX_LENGTH = 64;
    private static final int IPV6_NETWORK_BYTES = 8;
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern IPV4 = Pattern.compile(OCTET + "(?:\\." + OCTET + "){3}");
    private static final Pattern IPV6 = Pattern.compile("\\p{XDigit}*:[\\p{XDigit}:.]+");

    /**
     * @param address null if the server's text is not an address
     * @param network what failures are counted by: one IPv6 host can choose among a whole /64
     */
    record Terminal(@Nullable InetAddress address, String network) {
        private static final Terminal UNKNOWN = new Terminal(null, "");

        String text() {
            return address == null ? "" : address.getHostAddress();
        }
    }

    private final ConcurrentLruCache<String, Terminal> known = new ConcurrentLruCache<>(REMEMBERED, Terminals::parse);

    Terminal of(@Nullable String remoteAddress) {
        return remoteAddress == null || remoteAddress.length() > MAX_LENGTH
                ? Terminal.UNKNOWN
                : known.get(remoteAddress);
    }

    private static Terminal parse(String text) {
        String bare = text.replaceAll("^\\[|]$|%.*", "");
        try {
            if (IPV4.matcher(bare).matches()) return at(InetAddress.getByName(bare));
            return IPV6.matcher(bare).matches() ? at(InetAddress.getByName("[" + bare + "]")) : Terminal.UNKNOWN;
        } catch (UnknownHostException e) {
            return Terminal.UNKNOWN;
        }
    }

    private static Terminal at(InetAddress address) {
        byte[] bytes = address.getAddress();
        return new Terminal(address, HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, IPV6_NETWORK_BYTES)));
    }
}
