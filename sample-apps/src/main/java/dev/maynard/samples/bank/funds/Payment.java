package dev.maynard.samples.bank.funds;

import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueuedItem;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import tools.jackson.databind.json.JsonMapper;

/** The body of each queue item: an instruction, and who has had a hand in it. Its queue says how far it has come. */
record Payment(
        String reference,
        Instruction instruction,
        String enteredBy,
        Optional<String> repairedBy,
        Optional<String> approvedBy,
        Optional<String> note) {

    private static final String FORMAT_HEADER = "format";
    private static final String FORMAT = "1";

    /** No two of these are easily taken for each other. */
    private static final String SYMBOLS = "23456789ABCDEFGHJKMNPQRSTVWXYZ";

    private static final int REFERENCE_LENGTH = 10;

    static Payment entered(Instruction instruction, String clerk) {
        StringBuilder reference = new StringBuilder();
        ThreadLocalRandom.current()
                .ints(REFERENCE_LENGTH, 0, SYMBOLS.length())
                .forEach(index -> reference.append(SYMBOLS.charAt(index)));
        return new Payment(
                reference.toString(), instruction, clerk, Optional.empty(), Optional.empty(), Optional.empty());
    }

    /** An approval was for the old instruction, so it lapses. */
    Payment repaired(Instruction corrected, String clerk) {
        return new Payment(reference, corrected, enteredBy, Optional.of(clerk), Optional.empty(), note);
    }

    Payment approved(String supervisor) {
        return new Payment(reference, instruction, enteredBy, repairedBy, Optional.of(supervisor), note);
    }

    Payment noted(Optional<String> text) {
        return new Payment(reference, instruction, enteredBy, repairedBy, approvedBy, text.or(() -> note));
    }

    boolean needsApproval() {
        return instruction.isLarge() && approvedBy.isEmpty();
    }

    boolean mayBeApprovedBy(String user) {
        return !enteredBy.equals(user);
    }

    /** Nobody checks their own typing. */
    boolean mayBeVerifiedBy(String user) {
        return !enteredBy.equals(user) && !repairedBy.equals(Optional.of(user));
    }

    Item toItem() {
        return Item.of(JsonMapper.shared().writeValueAsString(this)).withHeader(FORMAT_HEADER, FORMAT);
    }

    static Payment in(QueuedItem item) {
        if (!FORMAT.equals(item.headers().get(FORMAT_HEADER))) {
            throw new IllegalStateException("Item " + item.id() + " of " + item.queue() + " is not a payment in format "
                    + FORMAT + ". Set it aside with `maynard queue hold`.");
        }
        return JsonMapper.shared().readValue(item.text(), Payment.class);
    }
}
