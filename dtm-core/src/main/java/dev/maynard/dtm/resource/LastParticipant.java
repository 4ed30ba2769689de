package dev.maynard.dtm.resource;

import javax.transaction.xa.XAException;

/**
 * A local transaction on a {@link LastResource}. It is never asked to prepare. Its one-phase {@code commit} throws an
 * {@code XA_RB*} code only when it surely rolled back, and {@code XAER_RMFAIL} when the outcome is unknown.
 */
public interface LastParticipant extends Participant {
    /**
     * Inserts a marker in this branch's own transaction. Called after {@code end} and before {@code commit}, and only
     * when other branches are prepared.
     *
     * @param key unique, and at most {@link MarkerTable#MAX_KEY_LENGTH} ASCII characters
     */
    void writeMarker(String key, byte[] marker) throws XAException;
}
