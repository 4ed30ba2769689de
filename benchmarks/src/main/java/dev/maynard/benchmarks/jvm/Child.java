package dev.maynard.benchmarks.jvm;

/** The whole life of a measured JVM. */
@FunctionalInterface
public interface Child {
    void run() throws Exception;

    /** Runs a child's body and ends the JVM, which a contender's threads would keep alive after a failure. */
    @SuppressWarnings("CatchAndPrintStackTrace") // the parent shows what a failed child printed
    static void runThenHalt(Child body) {
        int status = 1;
        try {
            body.run();
            status = 0;
        } catch (Exception | Error e) {
            e.printStackTrace();
        } finally {
            Runtime.getRuntime().halt(status);
        }
    }
}
