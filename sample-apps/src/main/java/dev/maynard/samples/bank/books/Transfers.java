package dev.maynard.samples.bank.books;

import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Moves money between accounts, which may live in different databases. */
@Service
public class Transfers {
    private final Ledgers ledgers;

    Transfers(Ledgers ledgers) {
        this.ledgers = ledgers;
    }

    /**
     * Changes both accounts or neither, whatever fails and whenever.
     *
     * @throws OverdraftException if the paying account has too little
     */
    @Transactional
    public void make(Transfer transfer) {
        ledgers.lockInOrder(transfer.from(), transfer.to());
        ledgers.of(transfer.to()).credit(transfer);
        ledgers.of(transfer.from()).debit(transfer);
    }

    /** For a client that never heard the answer: makes the transfer unless the history has it, and says if it did. */
    @Transactional
    public boolean makeUnlessMade(Transfer transfer) {
        // The locks come first, to wait out an earlier attempt that is still committing.
        ledgers.lockInOrder(transfer.from(), transfer.to());
        if (ledgers.of(transfer.from()).hasEntryFor(transfer)) return false;
        make(transfer);
        return true;
    }
}
