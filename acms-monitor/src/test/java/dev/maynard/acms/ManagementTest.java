package dev.maynard.acms;

import static dev.maynard.acms.Stage.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.acms.Stage.Note;
import dev.maynard.acms.access.Access;
import dev.maynard.acms.access.Hours;
import dev.maynard.acms.management.Management;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.procedure.ProcedureServer;
import dev.maynard.acms.procedure.ServerLimits;
import java.io.IOException;
import java.time.Duration;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(60)
class ManagementTest {
    private static final Note HELLO = new Note("hello");

    @RegisterExtension
    final Stage stage = new Stage();

    private final Task<Note, Note> echo = Task.taking(Note.class).named("echo");

    @Test
    void stoppingHoursAndDisablingTurnRequestsAwayAndAreAudited() {
        var calls = Task.taking(Note.class).call(echo).named("calls");
        Agent agent = stage.start(echo, calls);
        Management management = stage.management();

        management.stop("app", "ops");
        assertThat(refusal(Reason.UNAVAILABLE, () -> agent.run("app", echo, HELLO))
                        .retryAfter())
                .isPresent();
        management.start("app", "ops");
        management.setHours("app", Hours.parse("MON 13:00-14:00 UTC"), "ops");
        assertThat(refusal(Reason.UNAVAILABLE, () -> agent.run("app", echo, HELLO))
                        .retryAfter())
                .contains(Duration.ofHours(1));
        stage.now = Stage.NOON.plusSeconds(3600);
        management.disable("app", "echo", "ops");
        refusal(Reason.UNAVAILABLE, () -> agent.run("app", echo, HELLO));
        refusal(Reason.UNAVAILABLE, () -> agent.run("app", calls, HELLO));
        management.enable("app", "echo", "ops");

        assertThat(agent.run("app", calls, HELLO)).isEqualTo(HELLO);
        assertThat(management.auditTrail(10))
                .extracting(entry -> entry.user() + " " + entry.event())
                .containsExactly("ops enable", "ops disable", "ops hours", "ops start", "ops stop");
    }

    @Test
    void unknownNamesAreRefusedWithTheKnownOnes() {
        stage.start(echo);
        Management management = stage.management();

        assertThatThrownBy(() -> management.stop("nope", "ops"))
                .isInstanceOf(NoSuchElementException.class)
                .hasMessageContaining("There are: app");
        assertThatThrownBy(() -> management.disable("app", "nope", "ops")).isInstanceOf(NoSuchElementException.class);
        assertThatThrownBy(() -> management.swap("app", "9", "ops")).hasMessageContaining("It has 1.");
        assertThatThrownBy(() -> management.resize("app", "nope", ServerLimits.between(1, 1), "ops"))
                .hasMessageContaining("It has default.");
        assertThatThrownBy(() -> management.cancel(7, "ops")).isInstanceOf(NoSuchElementException.class);
        assertThat(management.auditTrail(10)).isEmpty();
    }

    private Task<Note, Note> talk(String version, Turnstile turnstile) {
        return Task.taking(Note.class)
                .when(note -> note.text().equals("ask"), steps -> steps.exchange("form", Note.class))
                .when(note -> note.text().equals("slow"), steps -> steps.perform(turnstile::pass))
                .process(Note.class, (Note note) -> new Note(version))
                .named("talk");
    }

    @Test
    void afterASwapOldInstancesFinishOnTheOldVersion() {
        Turnstile slow = new Turnstile();
        var talk = talk("old", slow);
        Agent agent = stage.start(talk);
        String id = agent.start("app", talk, new Note("ask")).conversation();
        var running =
                stage.meanwhile(() -> agent.start("app", talk, new Note("slow")).output());
        slow.awaitArrivals(1);
        stage.management().resize("app", "default", ServerLimits.between(2, 3), "ops");

        stage.monitor.install(Stage.application(talk("new", slow)).version("2"));
        assertThat(agent.start("app", talk, HELLO).output()).contains(new Note("old"));
        stage.management().swap("app", "2", "ops");
        slow.open();

        assertThat(agent.start("app", talk, HELLO).output()).contains(new Note("new"));
        assertThat(running.join()).isEqualTo(Optional.of(new Note("old")));
        assertThat(agent.answer("app", talk, id, 1, HELLO).output()).contains(new Note("old"));
        assertThat(stage.pool("default").limits().max()).isEqualTo(3);
    }

    @Test
    void anOldConversationObeysTheNewAccessList() {
        var talk = talk("old", new Turnstile());
        Agent agent = stage.start(talk);
        String id = agent.start("app", talk, new Note("ask")).conversation();

        stage.monitor.install(Application.named("app").version("2").task(talk, Access.nobody()));
        stage.management().swap("app", "2", "ops");

        refusal(Reason.FORBIDDEN, () -> agent.answer("app", talk, id, 1, HELLO));
    }

    @Test
    void aVersionThatCannotStartChangesNothing() {
        Agent agent = stage.start(echo);
        ProcedureServer<String> broken = ProcedureServer.named("broken", () -> {
            throw new IOException("no licence");
        });
        stage.monitor.install(Stage.application(Task.taking(Note.class)
                        .process(broken, Note.class, (server, note) -> note)
                        .named("echo"))
                .version("2"));

        assertThatThrownBy(() -> stage.management().swap("app", "2", "ops")).hasMessageContaining("no licence");
        assertThatThrownBy(() -> stage.monitor.install(Stage.application(echo)))
                .hasMessageContaining("installed already");
        assertThat(agent.run("app", echo, HELLO)).isEqualTo(HELLO);
    }
}
