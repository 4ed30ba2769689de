package dev.maynard.testkit.simulator;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import tools.jackson.databind.json.JsonMapper;

/** The options, output and refusals that the commands share. */
final class Console {
    @Spec(Spec.Target.MIXEE)
    @Nullable
    CommandSpec command;

    @Option(names = "--json", description = "Print one JSON object. Progress goes to standard error.")
    boolean json;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    boolean wantsJson() {
        return json;
    }

    PrintWriter out() {
        return commandLine().getOut();
    }

    PrintWriter err() {
        return commandLine().getErr();
    }

    void printJson(Object result) {
        out().println(new JsonMapper().writeValueAsString(result));
    }

    void requireRange(String option, long value, long least, long most) {
        if (value < least || value > most) {
            throw refusal(option + " must be from " + least + " to " + most + ", and is " + value + ".");
        }
    }

    void refuseWith(String option, String... others) {
        for (String other : others) {
            if (commandLine().getParseResult().hasMatchedOption(other)) {
                throw refusal(option + " cannot be given together with " + other + ".");
            }
        }
    }

    ParameterException refusal(String message) {
        return new ParameterException(commandLine(), message);
    }

    private CommandLine commandLine() {
        return requireNonNull(command).commandLine();
    }
}
