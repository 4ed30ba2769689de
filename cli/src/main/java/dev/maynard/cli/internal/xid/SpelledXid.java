package dev.maynard.cli.internal.xid;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.dtm.internal.branch.BranchId;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/**
 * An Xid, read from and written as the text that an operator has in hand.
 *
 * <pre>
 * in a report                      FORMAT:HEX:HEX
 * pg_prepared_xacts.gid            FORMAT_BASE64_BASE64
 * XA RECOVER FORMAT='SQL'          X'HEX',X'HEX',FORMAT   or 'TEXT' for either part; later parts may be left out
 * a whole row of XA RECOVER        FORMAT LENGTH LENGTH DATA, where DATA is the above, 0xHEX or text
 * </pre>
 */
public final class SpelledXid implements Xid {
    private static final String FORMAT = "(-?\\d{1,10})";
    private static final String LITERAL = "([xX]'\\p{XDigit}*'|'[^']*')";
    private static final String GAP = "[\\s|]+";

    private static final Pattern REPORTED = Pattern.compile(FORMAT + ":(\\p{XDigit}*):(\\p{XDigit}*)");
    private static final Pattern GID = Pattern.compile("'?" + FORMAT + "_([\\p{Alnum}+/=]+)_([\\p{Alnum}+/=]*)'?");
    private static final Pattern SQL = Pattern.compile(LITERAL + "(?:, *" + LITERAL + "(?:, *" + FORMAT + ")?)?");
    private static final Pattern ROW =
            Pattern.compile("\\|?\\s*" + FORMAT + GAP + "(\\d{1,2})" + GAP + "(\\d{1,2})" + GAP + "(.*?)\\s*\\|?");

    private final int format;
    private final byte[] global;
    private final byte[] qualifier;

    private SpelledXid(int format, byte[] global, byte[] qualifier) {
        this.format = format;
        this.global = global;
        this.qualifier = qualifier;
    }

    /** The Xid that this text spells, in any of the forms. */
    public static Optional<SpelledXid> parse(String text) {
        try {
            return Optional.ofNullable(read(text));
        } catch (IllegalArgumentException e) {
            // It had the shape, but its digits are not a number, hex or base 64.
            return Optional.empty();
        }
    }

    private static @Nullable SpelledXid read(String text) {
        Matcher match = REPORTED.matcher(text);
        if (match.matches()) {
            return new SpelledXid(Integer.parseInt(match.group(1)), bytes(match.group(2)), bytes(match.group(3)));
        }
        if (match.usePattern(GID).matches()) {
            Base64.Decoder base64 = Base64.getDecoder();
            return new SpelledXid(
                    Integer.parseInt(match.group(1)), base64.decode(match.group(2)), base64.decode(match.group(3)));
        }
        if (match.usePattern(SQL).matches()) {
            int format = match.group(3) == null ? 1 : Integer.parseInt(match.group(3));
            return new SpelledXid(format, literal(match.group(1)), literal(match.group(2)));
        }
        return match.usePattern(ROW).matches() ? row(match) : null;
    }

    private static @Nullable SpelledXid row(Matcher row) {
        int globalLength = Integer.parseInt(row.group(2));
        int length = globalLength + Integer.parseInt(row.group(3));
        String text = row.group(4);
        byte[] data = text.getBytes(UTF_8);
        if (data.length != length) {
            if (!text.startsWith("0x")) return SQL.matcher(text).matches() ? read(text) : null;
            data = bytes(text.substring(2));
        }
        if (data.length != length) return null;
        return new SpelledXid(
                Integer.parseInt(row.group(1)),
                Arrays.copyOf(data, globalLength),
                Arrays.copyOfRange(data, globalLength, length));
    }

    private static byte[] literal(@Nullable String sql) {
        if (sql == null) return new byte[0];
        String quoted = sql.substring(sql.indexOf('\'') + 1, sql.length() - 1);
        return sql.startsWith("'") ? quoted.getBytes(UTF_8) : bytes(quoted);
    }

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex);
    }

    /** The id under which a node lists this branch's transaction. */
    public String transactionId() {
        return BranchId.transactionTextOf(this);
    }

    /** What {@code COMMIT PREPARED} takes, for a branch that PostgreSQL's JDBC driver prepared. */
    public String postgresGid() {
        Base64.Encoder base64 = Base64.getEncoder();
        return format + "_" + base64.encodeToString(global) + "_" + base64.encodeToString(qualifier);
    }

    /** What {@code XA COMMIT} takes, on MariaDB and MySQL. */
    public String mariaDbXid() {
        HexFormat hex = HexFormat.of();
        return "X'" + hex.formatHex(global) + "',X'" + hex.formatHex(qualifier) + "'," + format;
    }

    @Override
    public int getFormatId() {
        return format;
    }

    @Override
    public byte[] getGlobalTransactionId() {
        return global.clone();
    }

    @Override
    public byte[] getBranchQualifier() {
        return qualifier.clone();
    }
}
