package dev.maynard.log.internal.store;

import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Who uses a shared store, and who holds each log. The logs were read first. */
public record Roster(List<Entry> logs, List<Member> members) {
    /**
     * One process's use of the store.
     *
     * @param description for people
     * @param beat changes with each of its heartbeats
     * @param sinceBeat by the store's clock, which may jump, so it is for people too
     * @param connected false only if the store can see that the connection of its last heartbeat has ended
     */
    public record Member(
            UUID id, String description, Duration lease, long beat, Duration sinceBeat, boolean connected) {}

    /**
     * One log.
     *
     * @param epoch rises with each claim and each release
     * @param holder null if it is vacant
     * @param note whatever its last holder wants others to know without opening it
     * @param drained whether it is a tombstone: vacant, with nothing left to do
     */
    @SuppressWarnings("ArrayRecordComponent") // Each read makes its own array.
    public record Entry(
            String name, UUID id, long epoch, @Nullable UUID holder, byte[] note, boolean drained) {
        public static String nameOf(String kind, UUID id) {
            return kind + "-" + id;
        }

        public boolean isOfKind(String kind) {
            return name.equals(nameOf(kind, id));
        }
    }
}
