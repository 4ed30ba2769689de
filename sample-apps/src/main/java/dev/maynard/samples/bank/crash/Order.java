package dev.maynard.samples.bank.crash;

import dev.maynard.samples.bank.books.Transfer;
import java.math.BigDecimal;
import java.util.List;
import java.util.UUID;

/** A client's request to a bank process. */
record Order(Kind kind, Transfer transfer) {
    enum Kind {
        MAKE,
        MAKE_UNLESS_MADE,
        /** Stop for good once both databases have prepared, before anything is decided. */
        HALT_UNDECIDED,
        /** Stop for good once the decision is logged and one database has committed. */
        HALT_DECIDED
    }

    static Order from(List<String> words) {
        return new Order(
                Kind.valueOf(words.get(0)),
                new Transfer(
                        UUID.fromString(words.get(1)),
                        Integer.parseInt(words.get(2)),
                        Integer.parseInt(words.get(3)),
                        new BigDecimal(words.get(4))));
    }

    Message message() {
        return Message.of(Message.Topic.ORDER, kind, transfer.id(), transfer.from(), transfer.to(), transfer.amount());
    }
}
