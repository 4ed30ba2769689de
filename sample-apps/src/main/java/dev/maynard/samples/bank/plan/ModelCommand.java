package dev.maynard.samples.bank.plan;

import dev.maynard.samples.bank.console.Console;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;

/** What the four tools share: numbers in, an answer out, and then the numbers that it rests on. */
@Command(sortOptions = false, abbreviateSynopsis = true)
abstract class ModelCommand implements Callable<Integer> {
    final Console console;
    private final List<Input> needs;
    private final CommandSpec spec;

    ModelCommand(Console console, Input... needs) {
        this.console = console;
        this.needs = List.of(needs);
        spec = CommandSpec.forAnnotatedObject(this);
        Inputs.declare(this.needs, spec);
    }

    /** Prints the answer, and returns it for programs. */
    abstract Map<String, Object> answer(Inputs inputs);

    final CommandLine commandLine() {
        return new CommandLine(spec);
    }

    @Override
    public final Integer call() {
        Inputs inputs = new Inputs(needs, spec);
        Map<String, Object> fields = answer(inputs);
        inputs.table().print(console);
        fields.put("inputs", inputs.fields());
        console.result(fields);
        return ExitCode.OK;
    }
}
