package dev.maynard.spring.rest;

import static java.net.http.HttpRequest.BodyPublishers.ofString;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.acms.management.Management;
import dev.maynard.spring.rest.Node.Answer;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;

/** What a session's cookie opens, and for how long. */
class SessionsTest {
    private static final String MONITOR = "/actuator/monitor/applications/shop";
    private static final String STOP = "{'action':'STOP'}";

    private static Node node;
    private static InMemoryUserDetailsManager users;

    @BeforeAll
    static void start(@TempDir Path directory) {
        node = new Node(
                directory,
                List.of(),
                "maynard.web.rest.recheck=0s",
                "management.endpoints.web.exposure.include=monitor");
        users = node.context.getBean(InMemoryUserDetailsManager.class);
        users.createUser(Till.user("ops", "MAYNARD_OPERATOR"));
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    private static String cookieOf(Answer answer) {
        return answer.header("Set-Cookie").split(";", -1)[0];
    }

    private static String signOn(String path, String user) {
        Answer page = node.get(null, path).is(200);
        String token = Jsoup.parse(page.text()).expectFirst("[name=_csrf]").val();
        String form = "username=" + user + "&password=" + URLEncoder.encode(Till.PASSWORD, UTF_8) + "&_csrf=" + token;
        String[] headers = {"Content-Type", "application/x-www-form-urlencoded", "Cookie", cookieOf(page)};
        return cookieOf(node.send(null, "POST", path, ofString(form), headers));
    }

    private static Answer openForm(String cookie) {
        return node.get(null, "/forms/tasks/shop/sell", "Cookie", cookie);
    }

    @Test
    void aWithdrawnRoleEndsASessionForGood() {
        String cookie = signOn("/forms/sign-on", "clerk");
        openForm(cookie).is(200);
        var clerk = users.loadUserByUsername("clerk");

        users.updateUser(Till.user("clerk"));
        assertThat(openForm(cookie).header("Location")).contains("/forms/sign-on");

        users.updateUser(clerk);
        assertThat(openForm(cookie).header("Location")).contains("/forms/sign-on");
        openForm(signOn("/forms/sign-on", "clerk")).is(200);
    }

    @Test
    void aSignOnToTheFormsOpensNeitherTheRestAgentNorManagement() {
        String cookie = signOn("/forms/sign-on", "ops");
        node.get(null, "/forms/", "Cookie", cookie).is(200);

        node.get(null, "/tasks", "Cookie", cookie).is(401);
        node.get(null, MONITOR, "Cookie", cookie, "Accept", "application/json").is(401);
    }

    @Test
    void anOperatorsCookieGivesNoOrderWithoutItsToken() {
        String cookie = signOn("/login", "ops");
        node.get(null, MONITOR, "Cookie", cookie).is(200);

        node.post(null, MONITOR, STOP, "Cookie", cookie).is(403);

        assertThat(node.context.getBean(Management.class).application("shop").started())
                .isTrue();
    }
}
