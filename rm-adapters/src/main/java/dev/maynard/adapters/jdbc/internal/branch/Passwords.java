package dev.maynard.adapters.jdbc.internal.branch;

import java.sql.SQLException;
import java.util.regex.Pattern;

/** Keeps passwords out of the errors in which a driver quotes its URL. */
final class Passwords {
    private static final Pattern PASSWORD =
            Pattern.compile("(?i)(?<=password=|pwd=)[^&;\\s\"]+|(?<=://[^/:@\\s]{1,128}:)[^/@\\s]+(?=@)");

    private Passwords() {}

    /** The error itself if it and its causes show no password, and otherwise a masked copy without the causes. */
    static SQLException hiddenIn(SQLException error) {
        for (Throwable link : error) {
            if (PASSWORD.matcher(String.valueOf(link.getMessage())).find()) {
                String masked =
                        PASSWORD.matcher(String.valueOf(error.getMessage())).replaceAll("***");
                SQLException copy = new SQLException(masked, error.getSQLState(), error.getErrorCode());
                copy.setStackTrace(error.getStackTrace());
                return copy;
            }
        }
        return error;
    }
}
