package dev.maynard.samples.bank.books;

/** The bank will not do what was asked. Like any unchecked exception, it rolls back the work in both databases. */
public class RefusedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    RefusedException(String message) {
        super(message);
    }
}
