package dev.maynard.queue.internal.format;

import dev.maynard.queue.internal.format.QueueRecord.ItemHead;
import java.util.Arrays;
import java.util.Map;

/** An item's whole record. The body stays in the record's bytes until it is asked for. */
public final class StoredItem {
    private final ItemHead head;
    private final Map<String, String> headers;
    private final byte[] record;
    private final int bodyOffset;

    StoredItem(ItemHead head, Map<String, String> headers, byte[] record, int bodyOffset) {
        this.head = head;
        this.headers = headers;
        this.record = record;
        this.bodyOffset = bodyOffset;
    }

    public ItemHead head() {
        return head;
    }

    public Map<String, String> headers() {
        return headers;
    }

    /** A copy. */
    public byte[] body() {
        return Arrays.copyOfRange(record, bodyOffset, record.length);
    }
}
