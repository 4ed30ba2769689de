package dev.maynard.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.cli.Operator.Run;
import dev.maynard.cli.internal.node.EndpointAddress;
import dev.maynard.cli.internal.terminal.Words;
import dev.maynard.cli.internal.xid.SpelledXid;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No operator here has credentials, so no run can send a request. */
class UsageTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "status",
                "list",
                "show",
                "audit",
                "commit",
                "rollback",
                "forget",
                "log",
                "log check",
                "log dump",
                "log salvage",
                "store",
                "store move",
                "store retire"
            })
    void eachSubcommandHasHelp(String name) {
        Operator operator = new Operator("--help");

        assertThat(operator.run(name.split(" ")).exits(0).out()).startsWith("Usage: maynard " + name + " ");
        assertThat(operator.run((name + " --json").split(" ")).exits(0).at("/help"))
                .contains("--log");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            log                                       | check, dump, salvage
            hunter2                                   | Unknown subcommand
            list                                      | either --log
            list --log a --url http://localhost       | either --log
            list --log a --user ops                   | go with --url
            --log log log check                       | not a directory
            forget 1 --reason caf\ufffd                | UTF-8 locale
            list --state stuck                        | in-doubt
            show                                      | ID
            log check --url http://localhost          | stopped node
            list --url localhost:8080                 | http or https
            list --url http://localhost:99999         | port
            list --url http://localhost?key=hunter2   | no query
            list --url http://localhost --timeout 0   | 1 to 3600
            list --url http://localhost               | MAYNARD_TOKEN
            --url http://localhost --user ops list    | MAYNARD_PASSWORD
            list --url http://localhost --user o:hunter2 | name alone
            list --url http://ops:hunter2@localhost   | must not hold
            list --log http://ops:hunter2@localhost   | not a directory
            list --password hunter2                   | MAYNARD_PASSWORD
            list --token=hunter2                      | MAYNARD_TOKEN
            list -phunter2                            | Unknown option -p
            list --user ops hunter2                   | too many arguments
            """)
    void badUsageNamesTheWayOutAndNeverASecret(String words, String advice) {
        Run text = new Operator().run(words.split(" ")).exits(2);
        Run json = new Operator("--json").run(words.split(" ")).exits(2);

        assertThat(text.out()).isEmpty();
        assertThat(text.err()).contains(advice);
        assertThat(json.at("/message")).contains(advice);
        assertThat(text.all() + json.all()).doesNotContain("hunter2");
    }

    @ParameterizedTest
    @CsvSource({
        "http://orders.invalid, true",
        "HTTP://127.0.0.1.orders.invalid, true",
        "http://localhost.invalid, true",
        "https://orders.invalid, false",
        "http://LOCALHOST:8080, false",
        "http://127.0.0.1, false",
        "http://[::1]:8080, false"
    })
    void plainHttpBeyondLoopbackIsWarnedOfBeforeThePasswordIsAskedFor(String url, boolean warned) {
        Run run = new Operator().run("status", "--url", url, "--user", "ops").exits(2);

        assertThat(run.err().contains("plain HTTP")).isEqualTo(warned);
    }

    @ParameterizedTest
    @CsvSource({
        "https://h, https://h/actuator/maynard",
        "https://h:1/shop/, https://h:1/shop/actuator/maynard",
        "https://h/actuator, https://h/actuator/maynard",
        "https://h/manage/maynard/, https://h/manage/maynard"
    })
    void anAddressMayBeTheApplicationsOrTheEndpoints(String given, String endpoint) {
        assertThat(EndpointAddress.parse(given)).hasToString(endpoint);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "7:6162:63",
                "7_YWI=_Yw==",
                "'7_YWI=_Yw=='",
                "X'6162',X'63',7",
                "'ab','c',7",
                "7\t2\t1\tabc",
                "|  7 |  2 |  1 | 0x616263   |",
                "7 2 1 'ab','c',7"
            })
    void eachSpellingOfAnXidMeansTheSameBranch(String text) {
        SpelledXid xid = SpelledXid.parse(text).orElseThrow();

        assertThat(xid.transactionId()).isEqualTo("7:6162");
        assertThat(xid.postgresGid()).isEqualTo("7_YWI=_Yw==");
        assertThat(xid.mariaDbXid()).isEqualTo("X'6162',X'63',7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"7:616:63", "7_Y_Y", "9999999999_YWI=_Yw==", "7 2 9 abc", "7 2 1 0x61", "X'6'", "abc"})
    void aMangledXidMeansNoBranch(String text) {
        assertThat(SpelledXid.parse(text)).isEmpty();
    }

    @Test
    void anAgeShowsItsTwoLargestUnits() {
        assertThat(Words.of(Duration.ofSeconds(-90))).isEqualTo("0s");
        assertThat(Words.of(Duration.ofSeconds(65))).isEqualTo("1m05s");
        assertThat(Words.of(Duration.ofMinutes(185))).isEqualTo("3h05m");
        assertThat(Words.of(Duration.ofHours(49))).isEqualTo("2d01h");
    }
}
