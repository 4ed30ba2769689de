package dev.maynard.acms.internal.controller;

import jakarta.transaction.Transaction;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Names each pass through a block, so that a retry knows the ones that it has behind it. Passes are counted inside the
 * enclosing block, because a retry that skips that block also skips all that is in it.
 */
final class Scope {
    /** The transaction that the steps are in. */
    static final class Unit {
        final Transaction transaction;
        final boolean canUndo;
        /** How many procedures have run in it. */
        int procedures;

        Unit(Transaction transaction, boolean canUndo) {
            this.transaction = transaction;
            this.canUndo = canUndo;
        }
    }

    final String path;
    final @Nullable Unit unit;
    private final Map<String, Integer> passes = new HashMap<>();

    Scope(String path, @Nullable Unit unit) {
        this.path = path;
        this.unit = unit;
    }

    String nextPass(String label) {
        return path + "/" + label + "#" + passes.merge(label, 1, Integer::sum);
    }
}
