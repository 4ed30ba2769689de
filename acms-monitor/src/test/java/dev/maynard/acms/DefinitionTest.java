package dev.maynard.acms;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.acms.Stage.Note;
import dev.maynard.acms.access.Menu;
import dev.maynard.acms.access.UserProfile;
import dev.maynard.acms.procedure.ProcedureServer;
import dev.maynard.acms.procedure.ServerLimits;
import jakarta.validation.constraints.Size;
import java.sql.Connection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DefinitionTest {
    record Loose(Object thing) {}

    record Tree(List<Tree> children) {}

    record Missized(@Size(max = 3) int number) {}

    @RegisterExtension
    final Stage stage = new Stage();

    @Test
    void everyMistakeIsNamedAtStartUp() {
        var strict = Task.taking(Note.class).named("strict").isolation(Connection.TRANSACTION_SERIALIZABLE);
        Application application = Stage.application(
                        Task.taking(Loose.class).named("loose"),
                        Task.taking(Tree.class).named("loose"),
                        Task.taking(Missized.class).named("missized"),
                        Task.taking(Note.class)
                                .inNewTransaction(block -> block.exchange("held", Note.class))
                                .named("held"),
                        Task.taking(Note.class)
                                .exchange("twin", Note.class)
                                .exchange("twin", Note.class)
                                .named("twins"),
                        Task.taking(Note.class)
                                .repeatWhile(note -> true, body -> body)
                                .call(strict)
                                .named("lax"),
                        Task.taking(Note.class)
                                .process(ProcedureServer.named("same", Object::new), Note.class, (server, note) -> note)
                                .process(ProcedureServer.named("same", Object::new), Note.class, (server, note) -> note)
                                .named("servers"))
                .servers("typo", ServerLimits.between(1, 2));

        assertThatThrownBy(() -> stage.start(application))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll(
                        "its field 'thing' is a java.lang.Object",
                        "it contains itself",
                        "Two tasks are named 'loose'",
                        "Missized cannot be a workspace",
                        "The exchange 'held' is inside a block",
                        "Two exchanges are named 'twin'",
                        "A loop has no steps",
                        "'strict', which asks for more isolation",
                        "Two different servers are named 'same'",
                        "the server 'typo'");
    }

    @Test
    void menusAndProfilesAreCheckedToo() {
        Monitor.Builder builder = stage.builder()
                .application(Stage.application(Task.taking(Note.class).named("echo")))
                .menu(Menu.named("main").task("app", "ecko").menu(Menu.named("main")))
                .profile(UserProfile.ofRole("TELLER").captiveIn("nowhere"))
                .profile(UserProfile.ofRole("TELLER"));

        assertThatThrownBy(builder::start)
                .hasMessageContainingAll("app/ecko", "Two different menus", "'nowhere'", "two profiles");
    }
}
