package dev.maynard.samples.bank.nodes;

import dev.maynard.samples.bank.storage.Database;
import dev.maynard.samples.bank.storage.Location;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What clients were told, set against the history. The audit alone would pass a payment that ran twice, since each run
 * is a sound transfer with an id of its own.
 *
 * @param committed payments that clients were told had committed
 * @param replayed those of them whose answer was the saved reply of an earlier attempt
 * @param lost those of them that lack their debit or their credit
 * @param duplicated payments with a second debit or credit
 * @param unasked entries that belong to a refused payment, or to none
 * @param unanswered payments that never got a final answer
 */
record Effects(long committed, long replayed, long lost, long duplicated, long unasked, long unanswered) {
    /** One row of the history. */
    record Line(int account, long cents) {}

    static List<Line> history(Location location) throws SQLException {
        List<Line> lines = new ArrayList<>();
        for (Database database : location.databases()) {
            try (Connection connection = database.connect();
                    Statement query = connection.createStatement();
                    ResultSet row = query.executeQuery("select account_id, delta * 100 from history")) {
                while (row.next()) lines.add(new Line(row.getInt(1), row.getLong(2)));
            }
        }
        return lines;
    }

    static Effects of(Map<Payment, Reply> told, List<Line> history) {
        Map<Line, Integer> unclaimed = new HashMap<>();
        history.forEach(line -> unclaimed.merge(line, 1, Integer::sum));
        long lost = 0;
        long duplicated = 0;
        for (Map.Entry<Payment, Reply> answer : told.entrySet()) {
            if (answer.getValue() == Reply.REFUSED) continue;
            Payment payment = answer.getKey();
            int debits = claim(unclaimed, new Line(payment.from(), -payment.cents()));
            int credits = claim(unclaimed, new Line(payment.to(), payment.cents()));
            if (answer.getValue() != Reply.NONE && Math.min(debits, credits) == 0) lost++;
            if (Math.max(debits, credits) > 1) duplicated++;
        }
        long replayed = count(told, Reply.REPLAYED);
        long unasked = unclaimed.values().stream().mapToLong(Integer::longValue).sum();
        return new Effects(
                count(told, Reply.COMMITTED) + replayed, replayed, lost, duplicated, unasked, count(told, Reply.NONE));
    }

    private static int claim(Map<Line, Integer> unclaimed, Line line) {
        Integer times = unclaimed.remove(line);
        return times == null ? 0 : times;
    }

    private static long count(Map<Payment, Reply> told, Reply reply) {
        return told.values().stream().filter(reply::equals).count();
    }

    boolean eachHadOne() {
        return committed > 0 && lost + duplicated + unasked + unanswered == 0;
    }
}
