package dev.maynard.samples.bank;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.storage.Site;
import dev.maynard.samples.bank.tpca.result.TpcaResult;
import dev.maynard.samples.bank.tpca.result.TpcaResult.Mode;
import dev.maynard.samples.bank.tpca.run.LocalRun;
import dev.maynard.samples.bank.tpca.run.RemoteRun;
import dev.maynard.samples.bank.tpca.run.ReportFiles;
import dev.maynard.samples.bank.tpca.run.Request;
import dev.maynard.samples.bank.tpca.run.Summary;
import dev.maynard.samples.bank.tpca.run.Timetable;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "tpca",
        sortOptions = false,
        description = "Run the TPC-A benchmark: load a bank, drive it from emulated terminals, test the ACID"
                + " properties, and write a report. With no options, a short run on H2.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields
final class TpcaCommand implements Callable<Integer> {
    private static final Duration LONGEST = Duration.ofHours(24);
    private static final double MAX_PRICE = 1e12;

    private final Console console;

    @Spec
    CommandSpec spec;

    @Option(
            names = "--tps",
            paramLabel = "N",
            description = "The size of the test, 1 to 20,000: for each, a branch, 10 terminals and 100,000 accounts."
                    + " The rate cannot exceed it. Default: 5 on H2 and 20 on a server; four times that for --search.")
    @Nullable
    Integer tps;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "The measured interval, from 1s to 24h. To qualify it must be 15m or more. Default: 20s.")
    String duration = "20s";

    @Option(names = "--warm-up", paramLabel = "TIME", description = "Before the interval. Default: up to 40s.")
    @Nullable
    String warmUp;

    @Mixin
    StorageOptions storage = new StorageOptions();

    @Option(
            names = "--url",
            paramLabel = "URL",
            description = "Drive a bank that is already serving, such as http://localhost:8080, with the password in"
                    + " BANK_PASSWORD. This changes its balances.")
    @Nullable
    String url;

    @Option(names = "--search", description = "Find the highest rate, up to --tps, at which 90%% take under 2 s.")
    boolean search;

    @Option(names = "--saturate", description = "Drop the think time, to show the ceiling. This is never tpsA.")
    boolean saturate;

    @Option(names = "--terminals", paramLabel = "N", description = "With --saturate: 1 to 10,000 (default 16).")
    @Nullable
    Integer terminals;

    @Option(names = "--exactly-once", description = "Send an Idempotency-Key with every request.")
    boolean exactlyOnce;

    @Option(
            names = "--crash-db",
            paramLabel = "COMMAND",
            description = "For the durability test on your own server: a shell command that kills and restarts it.")
    @Nullable
    String crashCommand;

    @Option(names = "--price", paramLabel = "AMOUNT", description = "The system's five-year price, for price per tpsA.")
    @Nullable
    Double price;

    @Option(
            names = "--report",
            paramLabel = "FILE",
            description = "The HTML report. The JSON goes beside it. Default: tpca-report.html.")
    Path report = Path.of("tpca-report.html");

    @Option(
            names = "--jvm-option",
            paramLabel = "OPTION",
            description = "An option for the bank's JVM, in place of the usual ones. May be repeated.")
    List<String> jvmOptions = new ArrayList<>();

    TpcaCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws SQLException {
        refuseWhatDoesNotGoTogether();
        Request request = request();
        ReportFiles files = ReportFiles.at(report);
        TpcaResult result;
        if (url != null) {
            result = new RemoteRun(request, console).against(url, System.getenv("BANK_PASSWORD"));
        } else {
            try (Site site = storage.site(console)) {
                result = new LocalRun(request, jvmOptions, crashCommand, console).at(site);
            }
        }
        // First, so that a full disk does not cost the figures of a long run.
        Summary.print(result, console);
        boolean saved = files.write(result, console);
        console.result(ReportFiles.fields(result));
        boolean sound =
                !result.acidFailed() && result.steady().measurement().traffic().failed() == 0;
        return sound && saved ? ExitCode.OK : BankCommand.FAILED;
    }

    private void refuseWhatDoesNotGoTogether() {
        if (search && saturate) throw new BadInputException("Give --search or --saturate, not both.");
        if (terminals != null && !saturate) {
            throw new BadInputException("--terminals goes with --saturate. Otherwise there are 10 for each --tps.");
        }
        if (url != null && (!storage.isTemporary() || !jvmOptions.isEmpty())) {
            throw new BadInputException(
                    "--url names a bank that is already running, so --db, --data and --jvm-option do not apply.");
        }
        if (crashCommand != null
                && (crashCommand.isBlank() || storage.urls.stream().noneMatch(db -> db.startsWith("jdbc:")))) {
            throw new BadInputException("--crash-db takes a command, and goes with a --db URL.");
        }
    }

    private Request request() {
        if (price != null && !(price > 0 && price <= MAX_PRICE)) {
            throw new BadInputException("--price must be above 0 and at most " + Text.number((long) MAX_PRICE) + ".");
        }
        int usual = (storage.urls.isEmpty() && url == null ? 5 : 20) * (search ? 4 : 1);
        Mode mode = search ? Mode.SEARCH : saturate ? Mode.SATURATED : Mode.FIXED;
        return new Request(
                commandLine(),
                mode,
                BankCommand.within(1, Chart.MAX_BRANCHES, "--tps", tps == null ? usual : tps),
                tps != null,
                BankCommand.within(1, 10_000, "--terminals", terminals == null ? Request.USUAL_TERMINALS : terminals),
                new Timetable(
                        seconds("--duration", duration, 1), warmUp == null ? null : seconds("--warm-up", warmUp, 0)),
                exactlyOnce,
                price);
    }

    private static double seconds(String option, String text, int least) {
        String problem =
                option + " takes a time from " + least + "s to 24h, such as 30s or 15m, not " + Text.quote(text) + ".";
        try {
            Duration time = DurationStyle.detectAndParse(text.strip(), ChronoUnit.SECONDS);
            if (time.toSeconds() < least || time.compareTo(LONGEST) > 0) throw new BadInputException(problem);
            return time.toMillis() / 1e3;
        } catch (IllegalArgumentException e) {
            throw new BadInputException(problem);
        }
    }

    /** As a shell would take it. The command that crashes a database may hold a password in any form. */
    private String commandLine() {
        return spec.commandLine().getParseResult().expandedArgs().stream()
                .map(word -> crashCommand == null ? word : word.replace(crashCommand, "..."))
                .map(Text::withoutPasswords)
                .map(word -> word.matches("[\\w=:/.,+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" ", "bin/bank tpca ", ""))
                .strip();
    }
}
