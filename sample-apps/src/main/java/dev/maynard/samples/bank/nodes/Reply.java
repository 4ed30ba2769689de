package dev.maynard.samples.bank.nodes;

/** What a client learns from one attempt. */
enum Reply {
    COMMITTED,
    /** An earlier attempt had committed, and this is its saved reply. */
    REPLAYED,
    /** It would overdraw the account. */
    REFUSED,
    /** No answer, or one that asks for another try. */
    NONE
}
