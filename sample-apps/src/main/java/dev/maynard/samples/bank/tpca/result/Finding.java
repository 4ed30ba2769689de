package dev.maynard.samples.bank.tpca.result;

/**
 * The outcome of one ACID test.
 *
 * @param property Atomicity, Consistency, Isolation or Durability
 * @param detail what was seen, or why the test was not run
 */
public record Finding(String property, String test, Verdict verdict, String detail) {

    public enum Verdict {
        PASSED,
        FAILED,
        NOT_RUN
    }
}
