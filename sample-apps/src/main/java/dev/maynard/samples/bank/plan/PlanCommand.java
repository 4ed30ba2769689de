package dev.maynard.samples.bank.plan;

import dev.maynard.samples.bank.console.Console;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
        name = "plan",
        synopsisSubcommandLabel = "TOOL",
        description = "Predict throughput, hardware, downtime and scaling, with the models of Digital's papers.",
        footer = {
            "",
            "Each tool runs without options, on example figures. Then try:",
            "  bank plan throughput --cpu-ms 1.2 --delay-ms 3 --processors 8",
            "  bank plan size --tps 2000 --from tpca.json",
            "  bank plan availability --nodes 4 --needed 2",
            "  bank plan cluster --node-tps 10.5 --locks 26 --measured 4=34.5"
        })
public final class PlanCommand {
    private PlanCommand() {}

    public static CommandLine withTools(Console console) {
        return new CommandLine(new PlanCommand())
                .addSubcommand(new ThroughputCommand(console).commandLine())
                .addSubcommand(new SizeCommand(console).commandLine())
                .addSubcommand(new AvailabilityCommand(console).commandLine())
                .addSubcommand(new ClusterCommand(console).commandLine());
    }
}
