package dev.maynard.samples.bank.tpca.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.tpca.terminal.Signal;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class CommentaryTest {
    @Test
    void eachMinuteOfALongRunIsJudgedByItself() {
        ByteArrayOutputStream said = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(said, true, UTF_8);

        try (Commentary commentary = new Commentary(new Console(out, out, false, false), 130)) {
            commentary.hear(new Signal(Signal.Kind.TICK, 59, 590, 0, 0, null));
            commentary.hear(new Signal(Signal.Kind.TICK, 60, 600, 6, 0, null));
            commentary.hear(new Signal(Signal.Kind.TICK, 61, 610, 6, 0, null));
            commentary.hear(new Signal(Signal.Kind.TICK, 120, 900, 156, 2, null));
            commentary.hear(new Signal(Signal.Kind.TICK, 185, 910, 166, 2, null));
        }

        assertThat(said.toString(UTF_8).lines())
                .containsExactly(
                        "  Minute 1: 10.0 a second, 1.0% took 2 s or more, 0 failed.",
                        "  Minute 2: 5.0 a second, 50.0% took 2 s or more, 2 failed.");
    }
}
