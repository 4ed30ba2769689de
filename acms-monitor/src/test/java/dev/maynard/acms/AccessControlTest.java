package dev.maynard.acms;

import static dev.maynard.acms.Stage.TELLER;
import static dev.maynard.acms.Stage.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.maynard.acms.access.Access;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.access.Hours;
import dev.maynard.acms.access.Menu;
import dev.maynard.acms.access.UserProfile;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.internal.desk.MenuView;
import dev.maynard.acms.internal.desk.TaskView;
import dev.maynard.acms.management.AuditEntry;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.procedure.Refusal;
import dev.maynard.acms.workspace.Secret;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(60)
class AccessControlTest {
    record Pin(String card, @Secret String pin) {}

    private static final Caller SUPERVISOR = Caller.named("supervisor", "SUPERVISOR", "TELLER");
    private static final Caller AUDITOR = Caller.named("auditor", Caller.AUDITOR, "TELLER");
    private static final Pin PIN = new Pin("4", "1234");

    @RegisterExtension
    final Stage stage = new Stage();

    private final Task<Pin, Pin> counter = task("counter");
    private final Task<Pin, Pin> vault = task("vault");
    private final Task<Pin, Pin> reset = task("reset");
    private final Task<Pin, Pin> hidden = task("hidden");

    private Task<Pin, Pin> task(String name) {
        return Task.taking(Pin.class)
                .perform(pin -> {
                    stage.write(name);
                    if (pin.card().equals("stolen")) throw new Refusal("Stolen.");
                })
                .named(name);
    }

    private FrontDesk start(UserProfile... profiles) {
        Monitor.Builder builder = stage.builder()
                .application(Application.named("app")
                        .task(counter, Access.roles("TELLER").orUsers("guest"))
                        .task(vault, Access.roles("SUPERVISOR").fromTerminals("10.1.0.0/16", "::1"))
                        .task(reset, Access.roles("SUPERVISOR").confirmingPassword())
                        .task(hidden, Access.nobody()))
                .menu(Menu.named("main")
                        .menu(Menu.named("front").task("app", "counter"))
                        .menu(Menu.named("back").task("app", "vault").task("app", "reset")));
        for (UserProfile profile : profiles) builder.profile(profile);
        stage.start(builder);
        return stage.monitor.unwrap(FrontDesk.class);
    }

    private void run(Caller caller, Task<Pin, Pin> task) {
        stage.monitor.agent(caller).run("app", task, PIN);
    }

    private static List<String> lines(MenuView menu) {
        return menu.lines().stream()
                .map(line -> line instanceof MenuView.Link link
                        ? link.name()
                        : ((MenuView.Start) line).task().name())
                .toList();
    }

    @Test
    void onlyThoseOnTheListRunATaskOrSeeIt() {
        FrontDesk desk = start();

        run(TELLER, counter);
        run(Caller.named("guest"), counter);
        refusal(Reason.FORBIDDEN, () -> run(Caller.named("TELLER"), counter));
        refusal(Reason.FORBIDDEN, () -> run(SUPERVISOR, hidden));
        refusal(Reason.FORBIDDEN, () -> desk.task(TELLER, "app", "reset"));
        refusal(Reason.NOT_FOUND, () -> desk.menu(TELLER, "back"));

        assertThat(stage.notes()).containsExactly("counter", "counter");
        assertThat(desk.tasks(TELLER)).extracting(TaskView::name).containsExactly("counter");
        assertThat(lines(desk.menu(TELLER, null))).containsExactly("front");
        assertThat(stage.management().auditTrail(10))
                .extracting(AuditEntry::event, AuditEntry::user, AuditEntry::subject)
                .contains(tuple("denied", "supervisor", "app/hidden"));
    }

    @Test
    void anAuditorSeesAllAndRunsNone() {
        FrontDesk desk = start();

        assertThat(desk.tasks(AUDITOR)).hasSize(4).noneMatch(TaskView::runnable);
        assertThat(lines(desk.menu(AUDITOR, "back"))).containsExactly("vault", "reset");
        refusal(Reason.FORBIDDEN, () -> run(AUDITOR, counter));
    }

    @Test
    void aTaskCanBeTiedToTerminals() throws Exception {
        start();

        run(SUPERVISOR.at(InetAddress.getByName("10.1.255.3")), vault);
        run(SUPERVISOR.at(InetAddress.getAllByName("::1")[0]), vault);
        refusal(Reason.FORBIDDEN, () -> run(SUPERVISOR.at(InetAddress.getByName("10.2.0.0")), vault));
        refusal(Reason.FORBIDDEN, () -> run(SUPERVISOR, vault));
        assertThatThrownBy(() -> Access.anyUser().fromTerminals("localhost"))
                .hasMessageContaining("not a terminal's address");
    }

    @Test
    void aSensitiveTaskNeedsThePasswordAndIsAuditedWithoutItsSecrets() {
        start();
        Agent confirmed = stage.monitor.agent(SUPERVISOR.withPasswordConfirmed());

        refusal(Reason.PASSWORD_NEEDED, () -> run(SUPERVISOR, reset));
        confirmed.run("app", reset, PIN, "key");
        confirmed.run("app", reset, PIN, "key");
        refusal(Reason.REFUSED, () -> confirmed.run("app", reset, new Pin("stolen", "1234")));

        assertThat(stage.management().auditTrail(10))
                .extracting(entry -> entry.event() + " " + entry.detail())
                .containsExactly(
                        "refused Stolen. {\"card\":\"stolen\"}",
                        "completed {\"card\":\"4\"}",
                        "denied This task needs your password again.");
    }

    @Test
    void anAuditedTaskDoesNotCommitWithoutItsEntry() {
        start();
        stage.management().auditTrail(1);
        stage.sql("alter table maynard_audit add check (event <> 'completed')");

        refusal(Reason.FAILED, () -> run(SUPERVISOR.withPasswordConfirmed(), reset));
        assertThat(stage.notes()).isEmpty();
    }

    @Test
    void signOnHoursHoldForEveryRequestAndAUsersOwnProfileWins() {
        FrontDesk desk = start(
                UserProfile.ofRole("TELLER").signOnHours(Hours.parse("MON-FRI 08:00-18:00 UTC")),
                UserProfile.ofUser("supervisor"));
        desk.signOn(TELLER);

        stage.now = Stage.NOON.plus(Duration.ofHours(6));

        refusal(Reason.FORBIDDEN, () -> desk.signOn(TELLER));
        refusal(Reason.FORBIDDEN, () -> run(TELLER, counter));
        run(SUPERVISOR, counter);
    }

    @Test
    void aCaptiveUserCannotLeaveTheFirstMenu() {
        FrontDesk desk = start(UserProfile.ofUser("supervisor").captiveIn("front"));

        assertThat(desk.menu(SUPERVISOR, null))
                .extracting(MenuView::name, MenuView::trail)
                .containsExactly("front", List.of());
        refusal(Reason.NOT_FOUND, () -> desk.menu(SUPERVISOR, "main"));
        refusal(Reason.FORBIDDEN, () -> run(SUPERVISOR.withPasswordConfirmed(), reset));
        run(SUPERVISOR, counter);
    }

    @ParameterizedTest
    @EnumSource
    void whatUsersTypeStaysOneLineOfTextInTheTrail(Engine engine) {
        stage.on(engine);
        start().audit("sign-on-failed", "x'); --\n\0😀", "", "", "d".repeat(5000));

        AuditEntry entry = stage.management().auditTrail(1).get(0);
        assertThat(entry.user()).isEqualTo("x'); --\uFFFD\uFFFD😀");
        assertThat(entry.detail()).hasSize(4000);
    }

    @Test
    void aFloodOfDenialsIsCountedAndDoesNotCrowdOutAnOperator() {
        FrontDesk desk = start();

        for (int i = 0; i < 20_000; i++) desk.audit("denied", "flood", "", "", "");
        stage.management().stop("app", "ops");

        assertThat(stage.management().auditTrail(10_000))
                .hasSizeLessThan(10_000)
                .extracting(AuditEntry::event)
                .contains("stop", "dropped");
    }
}
