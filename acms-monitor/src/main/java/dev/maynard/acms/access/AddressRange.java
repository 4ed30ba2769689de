package dev.maynard.acms.access;

import dev.maynard.acms.internal.Names;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One address, or a block in CIDR notation. Host names are refused: access must not rest on a name server. */
final class AddressRange {
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern FORM = Pattern.compile(
            "(?:(" + OCTET + "(?:\\." + OCTET + "){3})|([\\p{XDigit}.]*:[\\p{XDigit}:.]*))(?:/(\\d{1,3}))?");

    private final int bytes;
    private final int hostBits;
    private final BigInteger network;

    AddressRange(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches()) throw refusal(text);
        byte[] address;
        try {
            address = InetAddress.getByName(parts.group(1) != null ? parts.group(1) : "[" + parts.group(2) + "]")
                    .getAddress();
        } catch (UnknownHostException e) {
            throw refusal(text);
        }
        bytes = address.length;
        hostBits = parts.group(3) == null ? 0 : bytes * 8 - Integer.parseInt(parts.group(3));
        if (hostBits < 0) throw refusal(text);
        network = networkOf(address);
    }

    boolean contains(InetAddress terminal) {
        byte[] address = terminal.getAddress();
        return address.length == bytes && networkOf(address).equals(network);
    }

    private BigInteger networkOf(byte[] address) {
        return new BigInteger(1, address).shiftRight(hostBits);
    }

    private static IllegalArgumentException refusal(String text) {
        return new IllegalArgumentException(
                Names.quoted(text) + " is not a terminal's address. Write it like 10.1.2.3, 10.1.0.0/16 or ::1.");
    }
}
