package dev.maynard.samples.bank.tpca.terminal;

import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Uniform random numbers from 0 to 1, dealt like cards: each pass through the deck draws once from each of so many
 * equal parts of the range. So a run's means lie close to their aims, and chance does not break a rule.
 */
final class Deck {
    private final SplittableRandom random;
    private final int[] cards;
    private int left;

    Deck(int size, SplittableRandom random) {
        cards = IntStream.range(0, size).toArray();
        this.random = random;
    }

    double next() {
        if (left == 0) left = cards.length;
        int place = random.nextInt(left--);
        int card = cards[place];
        cards[place] = cards[left];
        cards[left] = card;
        return (card + random.nextDouble()) / cards.length;
    }
}
