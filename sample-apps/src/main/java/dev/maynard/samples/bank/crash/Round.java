package dev.maynard.samples.bank.crash;

import dev.maynard.samples.bank.books.Region;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * One round of the crash drill.
 *
 * @param server the one to kill, if the fault takes one
 * @param load how long the bank works, once it is in its stride, before the first kill
 * @param gap between the first kill and a second one
 * @param aimed whether the first kill then also waits for a moment when that server holds a prepared branch
 */
record Round(Fault fault, Region server, Duration load, Duration gap, boolean aimed) {
    private static final int MAX_LOAD_MILLIS = 400;
    private static final int MAX_GAP_MILLIS = 120;

    enum Fault {
        BANK("the bank", 5),
        /** The bank must heal by itself, and is then killed too. */
        SERVER("%s, then the healed bank", 2),
        SERVER_AND_BANK("%s, then the bank during the outage", 1),
        /** What was prepared must outlast the servers' own recovery. */
        EVERYTHING("the bank and both servers", 1),
        BANK_TWICE("the bank, and again as it recovered", 1);

        private final String victims;
        private final int timesInTen;

        Fault(String victims, int timesInTen) {
            this.victims = victims;
            this.timesInTen = timesInTen;
        }
    }

    /** The faults are dealt from a shuffled deck, so that every ten rounds have them all. */
    static List<Round> plan(long seed, int rounds) {
        Random random = new Random(seed);
        List<Fault> deck = new ArrayList<>();
        List<Round> plan = new ArrayList<>();
        while (plan.size() < rounds) {
            if (deck.isEmpty()) {
                for (Fault fault : Fault.values()) deck.addAll(Collections.nCopies(fault.timesInTen, fault));
                Collections.shuffle(deck, random);
            }
            plan.add(new Round(
                    deck.remove(0),
                    random.nextBoolean() ? Region.EAST : Region.WEST,
                    Duration.ofMillis(random.nextInt(MAX_LOAD_MILLIS)),
                    Duration.ofMillis(random.nextInt(MAX_GAP_MILLIS)),
                    random.nextInt(3) > 0));
        }
        return plan;
    }

    /** How many bank processes it uses up. */
    int bankKills() {
        return fault == Fault.BANK_TWICE ? 2 : 1;
    }

    int serverKills() {
        return switch (fault) {
            case BANK, BANK_TWICE -> 0;
            case SERVER, SERVER_AND_BANK -> 1;
            case EVERYTHING -> 2;
        };
    }

    String victims() {
        return fault.victims.replace("%s", "the " + server + " server");
    }
}
