package dev.maynard.cli;

import dev.maynard.cli.internal.node.RunningMonitor;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "load",
        description = {
            "Install the new jars in the node's definitions directory, ready for 'swap'.",
            "Exits with 1 if any jar is refused."
        })
final class LoadDefinitionsCommand implements Subcommand {
    @Mixin
    final MonitorOrder order = new MonitorOrder();

    record Loaded(List<RunningMonitor.Jar> jars) {}

    @Override
    public Answer run(Visit visit) {
        Map<String, String> fields = order.fields("LOAD");
        RunningMonitor monitor = MonitorCommand.monitorOf(visit);
        order.confirm(
                visit,
                MonitorView.applications(monitor.applications()),
                "A new version of one of these will stand by. An application with a new name starts at once.",
                "Load the node's definitions directory?");
        List<RunningMonitor.Jar> jars = monitor.load(fields);
        return Answer.of(
                        new Loaded(jars),
                        jars.isEmpty() ? List.of("The definitions directory holds no jars.") : MonitorView.jars(jars))
                .passedIf(jars.stream().noneMatch(jar -> jar.state().equals("REFUSED")));
    }
}
