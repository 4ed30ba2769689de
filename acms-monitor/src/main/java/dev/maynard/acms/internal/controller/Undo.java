package dev.maynard.acms.internal.controller;

/** Asks for the transaction to be rolled back and begun again, so that a handler can take a failed attempt's place. */
final class Undo extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Undo(Exception handled) {
        super("A handler needs its attempt's work undone.", handled, false, false);
    }
}
