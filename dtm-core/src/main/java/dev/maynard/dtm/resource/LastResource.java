package dev.maynard.dtm.resource;

/**
 * A database that cannot prepare. It takes part by committing last, with a marker row in its own transaction: that
 * commit is the commit point of the whole transaction. Its branches are {@link LastParticipant}s, and a transaction can
 * have only one.
 */
public non-sealed interface LastResource extends ResourceManager {
    /** Opens a connection for recovery alone, under the same rules as {@link TwoPhaseResource#connect}. */
    MarkerTable connect() throws Exception;
}
