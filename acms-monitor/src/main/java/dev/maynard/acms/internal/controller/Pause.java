package dev.maynard.acms.internal.controller;

import java.util.ArrayDeque;
import java.util.Deque;

/** An exchange step was reached. On its way out, this gathers the route to that step and the workspaces that wait. */
@SuppressWarnings("serial") // It never leaves the interpreter.
final class Pause extends RuntimeException {
    final Deque<Integer> route = new ArrayDeque<>();
    final Deque<Record> kept = new ArrayDeque<>();

    Pause(Record workspace) {
        super(null, null, false, false);
        kept.add(workspace);
    }
}
