package dev.maynard.samples.bank.tpca.page;

import dev.maynard.samples.bank.console.Figures;
import dev.maynard.samples.bank.tpca.result.Costs;
import dev.maynard.samples.bank.tpca.result.Level;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A mean transaction's time, in parts. */
record Breakdown(String title, String total, List<Part> parts, String note) {

    /** @param percent a bare number, since it is also the width of the part's bar */
    record Part(String name, String millis, String percent) {}

    static Breakdown elapsed(Level level) {
        Costs costs = level.costs();
        Map<String, Double> parts = new LinkedHashMap<>();
        add(parts, "Emulator's lag", level.measurement().lag().meanMillis());
        add(parts, "Wait for a procedure server", costs.serverWaitMillis());
        add(parts, "SQL, with waits for locks", costs.procedureMillis());
        add(parts, "Commit", costs.commitMillis());
        double rest = level.measurement().response().meanMillis() - sum(parts);
        boolean complete = parts.size() == 4;
        add(parts, complete ? "HTTP, monitor and queueing" : "Everything else", Math.max(0, rest));
        String note = rest < 0
                ? "The parts come to more than the mean response time: the monitor also times work that did not count."
                : "The last part is what the others leave of the mean response time.";
        return of("Elapsed time", parts, complete ? note : "The monitor's own figures could not be read.");
    }

    static Breakdown processor(Level level, int processors) {
        Costs costs = level.costs();
        Map<String, Double> parts = processorParts(costs);
        String note;
        if (costs.bankCpuMillis() == null) {
            note = "The bank ran elsewhere, so its processor time was not seen.";
        } else {
            double busy = level.measurement().tps() * sum(parts) / 1000 / processors;
            note = "That kept the machine's processors " + Figures.percent(busy) + " busy."
                    + (costs.databaseCpuMillis() == null ? " The database ran inside the bank, or elsewhere." : "");
        }
        return of("Processor time", parts, note);
    }

    static double processorMillis(Level level) {
        return sum(processorParts(level.costs()));
    }

    private static Map<String, Double> processorParts(Costs costs) {
        Map<String, Double> parts = new LinkedHashMap<>();
        add(parts, "Terminal emulator", costs.emulatorCpuMillis());
        add(parts, "Bank", costs.bankCpuMillis());
        add(parts, "Database", costs.databaseCpuMillis());
        return parts;
    }

    private static void add(Map<String, Double> parts, String name, @Nullable Double millis) {
        if (millis != null) parts.put(name, millis);
    }

    private static double sum(Map<String, Double> parts) {
        return parts.values().stream().mapToDouble(Double::doubleValue).sum();
    }

    private static Breakdown of(String title, Map<String, Double> millis, String note) {
        double total = sum(millis);
        List<Part> parts = new ArrayList<>();
        millis.forEach((name, part) ->
                parts.add(new Part(name, Figures.of(part), Figures.fixed(total == 0 ? 0 : 100 * part / total, 1))));
        return new Breakdown(title, Figures.of(total), parts, note);
    }
}
