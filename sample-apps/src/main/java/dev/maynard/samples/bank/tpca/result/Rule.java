package dev.maynard.samples.bank.tpca.result;

/**
 * One of TPC-A's rules, and how the run stood to it.
 *
 * @param name a short, fixed name for programs, such as {@code steady-interval}
 */
public record Rule(String name, String required, String measured, boolean kept) {
    public String sentence() {
        return name + ": " + required + ". Measured: " + measured + ".";
    }
}
