package dev.maynard.samples.bank.tpca.run;

import com.sun.management.OperatingSystemMXBean;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.tpca.result.Configuration;
import dev.maynard.samples.bank.tpca.result.Finding;
import dev.maynard.samples.bank.tpca.result.TpcaResult;
import dev.maynard.samples.bank.tpca.terminal.Script.Floor;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Gathers what a reader needs to know about a run, and makes the result. */
final class Disclosure {
    private final Request request;
    private final Instant started = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    private final Map<String, String> details = new LinkedHashMap<>();

    Disclosure(Request request, int connections) {
        this.request = request;
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        add(
                "Machine",
                processor() + Text.count(system.getAvailableProcessors(), "processor") + ", "
                        + Math.round(system.getTotalMemorySize() / (double) (1 << 30)) + " GiB, " + system.getName()
                        + " " + system.getArch());
        add("Java", System.getProperty("java.vm.name") + " " + Runtime.version());
        add(
                "Terminals",
                "One thread in a process of their own, over at most " + Text.number(connections)
                        + " shared HTTP connections, " + (request.keyed() ? "with" : "without") + " idempotency keys");
    }

    private static String processor() {
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip() + ", ")
                    .findFirst()
                    .orElse("");
        } catch (IOException e) {
            return "";
        }
    }

    void add(String label, String value) {
        details.put(label, value);
    }

    TpcaResult result(
            Levels.Measured measured, int loadedBranches, int servers, Equipment equipment, List<Finding> acid) {
        Floor floor = measured.floor();
        details.putAll(equipment.details());
        if (loadedBranches > floor.branches()) {
            add(
                    "Branches loaded",
                    Text.number(loadedBranches) + ", of which the run used the first " + Text.number(floor.branches()));
        }
        return new TpcaResult(
                request.command(),
                started.toString(),
                request.mode(),
                new Configuration(
                        floor.branches(),
                        (long) floor.branches() * floor.accountsPerBranch(),
                        equipment.databases(),
                        Runtime.getRuntime().availableProcessors(),
                        servers,
                        details),
                measured.levels(),
                Rules.judge(floor, measured.steady(), equipment, acid),
                acid.stream()
                        .sorted(Comparator.comparingInt(
                                finding -> "ACID".indexOf(finding.property().charAt(0))))
                        .toList(),
                request.price());
    }
}
