package dev.maynard.cli;

import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.cli.internal.terminal.Keyboard;
import dev.maynard.cli.internal.terminal.Terminal;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.LogManager;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The operator's command: reads the arguments, runs a subcommand, and gives its answer as text or JSON. */
@Command(
        name = "maynard",
        description =
                "Shows and resolves the unfinished transactions of a stopped node (--log) or a running one (--url).",
        footer = "%nExit status: 0 done; 1 a check failed, or the action was not done; 2 bad usage or input.",
        subcommands = {
            StatusCommand.class,
            ListCommand.class,
            ShowCommand.class,
            AuditCommand.class,
            OrderCommand.Commit.class,
            OrderCommand.Rollback.class,
            OrderCommand.Forget.class,
            MonitorCommand.class,
            QueueCommand.class,
            StoreCommand.class,
            MaynardCommand.Log.class
        })
public final class MaynardCommand {
    @Mixin
    final Target target = new Target();

    @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print one JSON object, for an error too.")
    boolean json;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Command(
            name = "log",
            description = "Check, dump or salvage a stopped node's log.",
            subcommands = {LogCheckCommand.class, LogDumpCommand.class, LogSalvageCommand.class})
    static final class Log {}

    record Notes(List<String> notes) {}

    record Problem(String error, String message) {}

    record Help(String help) {}

    private MaynardCommand() {}

    public static void main(String[] arguments) {
        // The command itself reports all that the service would log.
        System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
        System.setProperty("slf4j.internal.verbosity", "WARN");
        System.setProperty("mariadb.logging.disable", "true");
        LogManager.getLogManager().reset();
        Charset charset = Charset.defaultCharset();
        Terminal terminal = new Terminal(
                new PrintWriter(System.out, false, charset),
                new PrintWriter(System.err, false, charset),
                Keyboard.ofThisProcess());
        System.exit(run(terminal, System.getenv(), InstantSource.system(), arguments));
    }

    /** Returns the exit status. */
    static int run(Terminal terminal, Map<String, String> environment, InstantSource clock, String... arguments) {
        MaynardCommand root = new MaynardCommand();
        // Known before parsing, since that can fail before it reaches the option.
        boolean json = List.of(arguments).contains("--json");
        Failure failure;
        try {
            List<CommandLine> path = new CommandLine(root)
                    .setExpandAtFiles(false)
                    .setAllowSubcommandsAsOptionParameters(true)
                    .setUsageHelpWidth(100)
                    .parseArgs(arguments)
                    .asCommandLineList();
            json = root.json;
            Answer answer =
                    answer(path.get(path.size() - 1), root, new Visit(root.target, terminal, environment, clock));
            print(answer, json, terminal);
            return answer.passed() ? 0 : 1;
        } catch (ParameterException e) {
            failure = new Failure(Kind.USAGE, complaint(e) + " " + seeHelp(e.getCommandLine()));
        } catch (Failure e) {
            failure = e;
        } catch (RuntimeException | OutOfMemoryError e) {
            failure = new Failure(Kind.INTERNAL, "The command failed unexpectedly: " + e, e);
        }
        // An address with a login in it can be typed in any place, and then be quoted as a bad path or id.
        String message = String.valueOf(failure.getMessage())
                .replaceAll(":/+[^\\s/]+:\\S*@", "://***@")
                .replaceAll("(?i)([?&;]\\w*(?:password|pwd)\\w*=)(?!\\.\\.\\.)\\S+", "$1***");
        if (json) terminal.printJson(new Problem(failure.kind().code(), message));
        else terminal.tell(List.of(message));
        return failure.kind().exitStatus();
    }

    private static Answer answer(CommandLine chosen, MaynardCommand root, Visit visit) {
        if (root.help) {
            String usage = chosen.getUsageMessage(Ansi.OFF);
            return Answer.of(new Help(usage), usage.lines().toList());
        }
        if (chosen.getCommand() instanceof Subcommand subcommand) return subcommand.run(visit);
        String choices = String.join(", ", chosen.getSubcommands().keySet());
        throw new Failure(Kind.USAGE, "Name a subcommand: " + choices + ". " + seeHelp(chosen));
    }

    private static void print(Answer answer, boolean json, Terminal terminal) {
        if (json) {
            terminal.printJson(answer.json(), new Notes(answer.notes()));
            return;
        }
        terminal.print(answer.lines());
        List<String> notes = new ArrayList<>();
        for (String note : answer.notes()) notes.add("Note: " + note);
        terminal.tell(notes);
    }

    /** Picocli quotes every argument that it cannot place, and one of those may be a password. */
    private static String complaint(ParameterException e) {
        if (!(e instanceof UnmatchedArgumentException unmatched)
                || unmatched.getUnmatched().isEmpty()) {
            return e.getMessage() + ".";
        }
        String first = unmatched.getUnmatched().get(0);
        if (first.startsWith("-")) {
            String option =
                    first.startsWith("--") ? first.replaceFirst("(?s)=.*", "") : first.replaceFirst("(?s)(..).+", "$1");
            return "Unknown option " + option + "."
                    + (option.matches("--pass.*|--token|-p")
                            ? " Secrets come from MAYNARD_PASSWORD, MAYNARD_TOKEN, MAYNARD_LOG_PASSWORD or the prompt."
                            : "");
        }
        if (e.getCommandLine().getSubcommands().isEmpty()) {
            return "There are too many arguments. Put quotes round a reason or an xid that has spaces.";
        }
        return "Unknown subcommand. Choose from "
                + String.join(", ", e.getCommandLine().getSubcommands().keySet()) + ".";
    }

    private static String seeHelp(CommandLine command) {
        return "See '" + command.getCommandSpec().qualifiedName() + " --help'.";
    }
}
