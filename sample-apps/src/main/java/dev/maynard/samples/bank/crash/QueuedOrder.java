package dev.maynard.samples.bank.crash;

import dev.maynard.samples.bank.books.Chart;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * A transfer of the queue drill. The bank gives a transfer a new id each time that it runs, so a second run would look
 * like another transfer. The drill knows each by its two entries instead, which no other transfer shares.
 */
record QueuedOrder(int from, int to, int cents) {
    /** So small that no account can be overdrawn, in whatever order the transfers run. */
    private static final int MAX_CENTS = 100;

    /** One change to one account. */
    record Posting(int account, long cents) {}

    /** At most half as many as there are distinct debits. */
    static List<QueuedOrder> draw(int count, SplittableRandom random) {
        List<QueuedOrder> orders = new ArrayList<>();
        Set<Posting> used = new HashSet<>();
        int accounts = Chart.DEMO.accounts();
        while (orders.size() < count) {
            QueuedOrder order = new QueuedOrder(
                    1 + random.nextInt(accounts), 1 + random.nextInt(accounts), 1 + random.nextInt(MAX_CENTS));
            if (order.from == order.to || used.contains(order.debit()) || used.contains(order.credit())) continue;
            used.add(order.debit());
            used.add(order.credit());
            orders.add(order);
        }
        return orders;
    }

    Posting debit() {
        return new Posting(from, -cents);
    }

    Posting credit() {
        return new Posting(to, cents);
    }

    String key() {
        return "drill-" + from + "-" + cents;
    }

    String json() {
        return "{\"from\":" + from + ",\"to\":" + to + ",\"amount\":" + BigDecimal.valueOf(cents, 2) + "}";
    }
}
