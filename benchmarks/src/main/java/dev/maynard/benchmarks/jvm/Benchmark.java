package dev.maynard.benchmarks.jvm;

import dev.maynard.testkit.process.JavaProcess;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import tools.jackson.databind.json.JsonMapper;

/** A subcommand: the options, streams and exit statuses that all benchmarks share. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields
public abstract class Benchmark implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Option(names = "--quick", description = "A shorter and less exact run, under three minutes.")
    protected boolean quick;

    @Option(names = "--json", description = "Prints one JSON object in place of the table.")
    boolean json;

    @Option(
            names = "--dir",
            paramLabel = "DIR",
            defaultValue = "${sys:bench.dir:-target}",
            description = "A directory on the disk to measure. The run works in a new one inside it, and removes that."
                    + " Default: benchmarks/target.")
    Path directory;

    @Option(
            names = "--jvm-option",
            paramLabel = "OPTION",
            description = "One more option for every measured JVM, as in --jvm-option=-XX:+UseZGC. May be repeated.")
    List<String> extraJvmOptions = new ArrayList<>();

    /** Measures, keeping all its files inside {@code scratch}. */
    protected abstract Report run(Path scratch) throws Exception;

    @Override
    public final Integer call() throws Exception {
        Report report;
        try (ScratchDirectory scratch = scratch()) {
            report = run(scratch.path());
        }
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(new JsonMapper().writerWithDefaultPrettyPrinter().writeValueAsString(report));
        } else {
            report.print(out);
        }
        out.flush();
        report.failures().forEach(failure -> progress("Check failed: " + failure));
        return report.failures().isEmpty() ? 0 : 1;
    }

    private ScratchDirectory scratch() {
        try {
            return ScratchDirectory.inside(directory);
        } catch (IOException e) {
            throw badUsage("Cannot work in " + directory + " (" + e + "). Give --dir a writable directory.");
        }
    }

    /** These options and then the user's, for {@link JavaProcess#start}. */
    protected final List<String> jvmOptions(String... own) {
        List<String> options = new ArrayList<>(List.of(own));
        options.addAll(extraJvmOptions);
        return options;
    }

    protected final void progress(String line) {
        spec.commandLine().getErr().println(line);
    }

    protected final void requireBetween(String option, Number value, Number least, Number most) {
        if (!(value.doubleValue() >= least.doubleValue() && value.doubleValue() <= most.doubleValue())) {
            throw badUsage(option + " must be between " + least + " and " + most + ", not " + value + ".");
        }
    }

    protected final ParameterException badUsage(String message) {
        return new ParameterException(spec.commandLine(), message);
    }
}
