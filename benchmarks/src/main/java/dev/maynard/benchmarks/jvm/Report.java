package dev.maynard.benchmarks.jvm;

import java.io.PrintWriter;
import java.util.List;

/** What a benchmark found. Its record components are its JSON form. */
public interface Report {
    /** The checks that failed, each as a sentence. Speed is never one of them. */
    List<String> failures();

    /** Prints the form for people. */
    void print(PrintWriter out);
}
