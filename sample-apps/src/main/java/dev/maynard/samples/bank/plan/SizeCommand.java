package dev.maynard.samples.bank.plan;

import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Figures;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.plan.model.Sizing;
import dev.maynard.samples.bank.tpca.result.Costs;
import dev.maynard.samples.bank.tpca.result.ResultFile;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "size", description = "Find the processors, disks and memory for a target rate.")
final class SizeCommand extends ModelCommand {
    private static final Input TPS = Input.number("--tps", "The target rate", 500, 0.001, 100_000_000);
    private static final Input UTILIZATION =
            Input.number("--utilization", "Percent that processors and disks may be busy", 70, 1, 100);
    private static final Input IOS = Input.number("--ios", "Disk I/Os for a transaction", 3, 0.001, 1_000_000);
    private static final Input LOAD_FACTOR =
            Input.number("--io-cpu-ms", "Load factor: processor time for an I/O", 0.3, 0.000001, 100_000);
    private static final Input INTENSITY =
            Input.number("--intensity", "Work for an I/O, as a multiple of TPC-A's", 1, 0.001, 1000);
    private static final Input FORM = Input.number("--form-ms", "Processor time for a form", 0, 0, 100_000);
    private static final Input FIELD = Input.number("--field-ms", "Processor time for a field", 0, 0, 100_000);
    private static final Input FIELDS = Input.count("--fields", "Fields in a form", 4, 0, 100_000);
    private static final Input FORM_SCALE =
            Input.number("--form-scale", "Multiplies both, for another processor", 1, 0.001, 1000);
    private static final Input DISK_IOPS = Input.number("--disk-iops", "I/Os a second of one disk", 10_000, 1, 1e9);
    private static final Input DISK_GB = Input.number("--disk-gb", "Size of one disk", 1000, 0.001, 1e9);
    private static final Input OVERHEAD = Input.number("--overhead", "Bytes stored for a byte of a row", 1.6, 1, 100);
    private static final Input CACHED = Input.number("--cached", "Percent of accounts held in memory", 25, 0, 100);
    private static final Input TERMINAL_KB = Input.number("--terminal-kb", "Memory for a terminal", 100, 0, 1e6);
    private static final Input BASE_MB = Input.number("--base-mb", "Memory of the idle system", 1000, 0, 1e9);
    private static final long MAX_PROCESSORS = 1_000_000_000;

    @Option(
            names = "--from",
            paramLabel = "FILE",
            order = 1,
            description = "Take the load factor from the steady run in a JSON result of `bank tpca`.")
    @Nullable
    Path from;

    SizeCommand(Console console) {
        super(
                console,
                TPS,
                UTILIZATION,
                IOS,
                LOAD_FACTOR,
                INTENSITY,
                FORM,
                FIELD,
                FIELDS,
                FORM_SCALE,
                DISK_IOPS,
                DISK_GB,
                OVERHEAD,
                CACHED,
                TERMINAL_KB,
                BASE_MB);
    }

    @Override
    Map<String, Object> answer(Inputs inputs) {
        // The run did not count its I/Os. Spreading its time over --ios keeps the time for a transaction as measured.
        if (from != null) inputs.measured(LOAD_FACTOR, cpuMillis(from) / inputs.get(IOS));
        Sizing sizing = new Sizing(
                inputs.get(TPS),
                inputs.share(UTILIZATION),
                new Sizing.Work(inputs.get(IOS), inputs.get(LOAD_FACTOR), inputs.get(INTENSITY)),
                new Sizing.Forms(inputs.get(FORM_SCALE), inputs.get(FORM), inputs.get(FIELD), inputs.whole(FIELDS)),
                new Sizing.Disks(inputs.get(DISK_IOPS), inputs.get(DISK_GB) * 1e9, inputs.get(OVERHEAD)),
                new Sizing.Memory(inputs.get(BASE_MB) * 1e6, inputs.get(TERMINAL_KB) * 1e3, inputs.share(CACHED)));
        if (sizing.processors() > MAX_PROCESSORS) {
            throw new BadInputException("That needs over " + Text.number(MAX_PROCESSORS)
                    + " processors. Check --tps, --ios and the times, which are in milliseconds.");
        }
        print(sizing);
        return fields(sizing);
    }

    /** The emulator is no part of a real system, so its time is left out. */
    private static double cpuMillis(Path file) {
        Costs costs = ResultFile.read(file).steady().costs();
        if (costs.bankCpuMillis() == null) {
            throw new BadInputException(
                    file + " lacks the bank's processor time, as a run with --url does. Give --io-cpu-ms instead.");
        }
        return costs.bankCpuMillis() + Objects.requireNonNullElse(costs.databaseCpuMillis(), 0.0);
    }

    private void print(Sizing sizing) {
        console.say("For " + Figures.plain(sizing.tps()) + " tps: " + Text.count(sizing.processors(), "processor")
                + ", " + Text.count(sizing.diskCount(), "disk") + " and " + Figures.bytes(sizing.memoryBytes())
                + " of memory.");
        Table table = new Table("<<");
        table.row(
                "Processors",
                Figures.of(sizing.cpuMillis()) + " ms a transaction keeps them "
                        + Figures.percent(sizing.processorUtilization()) + " busy; they reach the goal at "
                        + Figures.of(sizing.sustainedTps()) + " tps");
        if (sizing.frontEndProcessors() > 0) {
            table.row(
                    "Or apart",
                    Text.number(sizing.frontEndProcessors()) + " for forms, and "
                            + Text.number(sizing.backEndProcessors()) + " for the back end");
        }
        table.row(
                "Load factor",
                "one processor would do for the back end at " + Figures.of(sizing.highestLoadFactorMillis())
                        + " ms an I/O or less");
        table.row(
                "Disks",
                Text.number(sizing.disksForIo()) + " for " + Figures.of(sizing.iosPerSecond()) + " I/Os a second; "
                        + Text.number(sizing.disksForSpace()) + " for the space; mirrors are extra");
        table.row(
                "Tables",
                Figures.bytes(sizing.tableBytes()) + ": " + Text.count(sizing.branches(), "branch", "branches") + ", "
                        + Text.count(sizing.tellers(), "teller") + ", " + Text.count(sizing.accounts(), "account"));
        table.row(
                "History",
                Figures.bytes(sizing.historyBytes()) + ": " + Text.count(sizing.historyRows(), "row")
                        + " in 90 days of eight hours");
        table.print(console);
    }

    private static Map<String, Object> fields(Sizing sizing) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("processors", sizing.processors());
        fields.put("disks", sizing.diskCount());
        fields.put("memoryBytes", Math.round(sizing.memoryBytes()));
        fields.put("frontEndProcessors", sizing.frontEndProcessors());
        fields.put("backEndProcessors", sizing.backEndProcessors());
        fields.put("cpuMillis", sizing.cpuMillis());
        fields.put("utilization", sizing.processorUtilization());
        fields.put("sustainedTps", sizing.sustainedTps());
        fields.put("highestLoadFactorMillis", sizing.highestLoadFactorMillis());
        fields.put("iosPerSecond", sizing.iosPerSecond());
        fields.put("storageBytes", Math.round(sizing.tableBytes() + sizing.historyBytes()));
        fields.put("branches", sizing.branches());
        fields.put("terminals", sizing.tellers());
        fields.put("accounts", sizing.accounts());
        fields.put("historyRows", sizing.historyRows());
        return fields;
    }
}
