package dev.maynard.samples.bank.tasks;

/** Bounds that several workspaces share. */
final class Limits {
    static final String MAX_AMOUNT = "1000000000.00";

    private Limits() {}
}
