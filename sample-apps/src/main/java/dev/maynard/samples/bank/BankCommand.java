package dev.maynard.samples.bank;

import dev.maynard.samples.bank.app.RunningBank;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.plan.PlanCommand;
import dev.maynard.samples.bank.tpca.page.ReportCommand;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** {@code bin/bank}. Turns each way that a subcommand can end into a message and an exit status. */
@Command(
        name = "bank",
        description = "A sample bank whose accounts live in two databases, kept in step by Maynard.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {"", "Exit status: 0 done, 1 a check failed, 2 bad usage or input."})
public final class BankCommand {
    static final int FAILED = 1;

    private static final int STOP_SECONDS = 30;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            order = 99,
            description = "Show this help.")
    boolean help;

    @Option(
            names = "--json",
            scope = ScopeType.INHERIT,
            order = 98,
            description = "Print one JSON object, and everything else on standard error.")
    boolean json;

    private BankCommand() {}

    public static void main(String[] arguments) {
        RunningBank.quietenLibraries();
        Console console = console(arguments, System.out, System.err, isTerminal());
        // After Ctrl-C, give the command time to stop its processes, tidy up, and say how far it came.
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            if (console.cancel())
                ended.completeOnTimeout(false, STOP_SECONDS, TimeUnit.SECONDS).join();
        }));
        int status;
        try {
            status = run(arguments, console, System.out);
        } finally {
            ended.complete(true);
        }
        System.exit(status);
    }

    /** From Java 22 to 24 there is a console even when the output is redirected, and a new method tells. */
    @SuppressWarnings("SystemConsoleNull") // On Java 17 it is the only test there is.
    private static boolean isTerminal() {
        java.io.Console terminal = System.console();
        try {
            return terminal != null
                    && (boolean) java.io.Console.class.getMethod("isTerminal").invoke(terminal);
        } catch (ReflectiveOperationException e) {
            return true;
        }
    }

    /** Looks for {@code --json} itself, since an error in the other arguments must come out as JSON too. */
    static Console console(String[] arguments, PrintStream out, PrintStream err, boolean terminal) {
        boolean json =
                Arrays.stream(arguments).takeWhile(word -> !word.equals("--")).anyMatch("--json"::equals);
        return new Console(out, err, json, terminal);
    }

    static int run(String[] arguments, Console console, PrintStream out) {
        return new CommandLine(new BankCommand())
                .addSubcommand(new DemoCommand(console))
                .addSubcommand(new ServeCommand(console))
                .addSubcommand(new PostCommand(console))
                .addSubcommand(new VerifyCommand(console))
                .addSubcommand(new TpcaCommand(console))
                .addSubcommand(new CommandLine(new DrillCommand())
                        .addSubcommand(new DrillCommand.Crash(console))
                        .addSubcommand(new NodeDrillCommand.Kill(console))
                        .addSubcommand(new NodeDrillCommand.Freeze(console))
                        .addSubcommand(new DrillCommand.Queue(console)))
                .addSubcommand(new ReportCommand(console))
                .addSubcommand(PlanCommand.withTools(console))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(new PrintWriter(out, true, Charset.defaultCharset()))
                .setParameterExceptionHandler((e, words) -> badUsage(e, console))
                .setExecutionExceptionHandler((e, command, parsed) -> failed(e, console))
                .execute(arguments);
    }

    private static int badUsage(ParameterException e, Console console) {
        CommandLine command = e.getCommandLine();
        report(console, String.valueOf(e.getMessage()), Map.of());
        console.note(
                command.getSubcommands().isEmpty()
                        ? "Try `" + command.getCommandSpec().qualifiedName() + " --help`."
                        : "\n"
                                + command.getUsageMessage(CommandLine.Help.Ansi.OFF)
                                        .stripTrailing());
        return ExitCode.USAGE;
    }

    private static int failed(Exception e, Console console) {
        if (e instanceof BadInputException bad) {
            report(console, String.valueOf(bad.getMessage()), bad.details());
            return ExitCode.USAGE;
        }
        LoggerFactory.getLogger(BankCommand.class).error("The command failed", e);
        report(console, console.isCancelled() ? "Interrupted." : "The bank stopped: " + Text.reason(e) + ".", Map.of());
        return FAILED;
    }

    private static void report(Console console, String error, Map<String, Object> details) {
        String message = Text.withoutPasswords(error);
        console.note(message);
        Map<String, Object> json = new LinkedHashMap<>(Map.of("error", message));
        json.putAll(details);
        console.result(json);
    }

    /** Checks an option's range. */
    static int within(int min, int max, String option, int value) {
        if (value >= min && value <= max) return value;
        throw new BadInputException(
                option + " must be from " + Text.number(min) + " to " + Text.number(max) + ", not " + value + ".");
    }
}
