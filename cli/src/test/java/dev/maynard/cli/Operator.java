package dev.maynard.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.cli.internal.terminal.Keyboard;
import dev.maynard.cli.internal.terminal.Terminal;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs the command in this JVM, and holds every run to the rules that all output must keep. */
final class Operator {
    private final String[] target;
    private final Map<String, String> environment = new HashMap<>();
    private Keyboard keyboard;
    private InstantSource clock = InstantSource.system();

    record Run(int status, String out, String err) {
        Run exits(int expected) {
            assertThat(status).as(out + err).isEqualTo(expected);
            return this;
        }

        JsonNode json() {
            JsonNode tree = JsonMapper.builder()
                    .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .build()
                    .readTree(out);
            assertThat(tree.isObject()).as(out).isTrue();
            return tree;
        }

        String at(String pointer) {
            return json().at(pointer).asString();
        }

        String all() {
            return out + err;
        }
    }

    /** The target's options go at the end of each command line. */
    Operator(String... target) {
        this.target = target;
    }

    Operator with(String variable, String value) {
        environment.put(variable, value);
        return this;
    }

    Operator at(InstantSource time) {
        clock = time;
        return this;
    }

    /** Sits at a terminal, and answers every question so. */
    Operator typing(Supplier<String> answer) {
        keyboard = new Keyboard() {
            @Override
            public String readLine() {
                return answer.get();
            }

            @Override
            public String readSecret() {
                return answer.get();
            }
        };
        return this;
    }

    Run run(String... words) {
        String[] arguments = Stream.concat(Stream.of(words), Stream.of(target)).toArray(String[]::new);
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Terminal terminal = new Terminal(new PrintWriter(out), new PrintWriter(err), keyboard);
        Run run = new Run(MaynardCommand.run(terminal, environment, clock, arguments), out.toString(), err.toString());
        assertThat(run.all().replace(System.lineSeparator(), "")).doesNotContainPattern("[\\p{Cc}\\p{Cf}\\p{Zl}]");
        assertThat(run.all()).doesNotContain("failed unexpectedly");
        return run;
    }
}
