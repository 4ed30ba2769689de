package dev.maynard.samples.bank.nodes;

import dev.maynard.samples.bank.books.Region;
import java.math.BigDecimal;
import java.util.SplittableRandom;

/** A transfer between the two databases. No other has its amount, which is how its entries are found in the history. */
record Payment(int from, int to, long cents) {
    /** The payment with this number, counting from 1. */
    static Payment numbered(long number, long seed) {
        SplittableRandom random = new SplittableRandom(seed << Integer.SIZE ^ number);
        int east = random.nextInt(Region.EAST.firstAccount(), Region.EAST.lastAccount() + 1);
        int west = random.nextInt(Region.WEST.firstAccount(), Region.WEST.lastAccount() + 1);
        return random.nextBoolean() ? new Payment(east, west, number) : new Payment(west, east, number);
    }

    String key() {
        return "payment-" + cents;
    }

    String json() {
        return "{\"from\":" + from + ",\"to\":" + to + ",\"amount\":" + BigDecimal.valueOf(cents, 2) + "}";
    }
}
