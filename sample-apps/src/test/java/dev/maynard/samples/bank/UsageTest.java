package dev.maynard.samples.bank;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UsageTest {
    private static Run bank(String line) {
        return Run.bank((Object[]) line.strip().split(" ", -1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "demo", "post", "verify", "drill", "drill crash"})
    void everyCommandHasHelp(String command) {
        Run run = bank(command + " --help");

        assertThat(run.status()).isZero();
        assertThat(run.out()).startsWith("Usage: bank " + command).contains("--json");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        ''                                                   | Missing required subcommand
        drill                                                | Missing required subcommand
        drill fire                                           | fire
        drill crash --rounds 0                               | --rounds must be from 1 to 10,000
        drill crash --seed x                                 | --seed
        demo --transfers 5                                   | --transfers must be from 100
        demo --data=                                         | --data is empty
        post                                                 | FILE
        serve --port 65536                                   | --port must be from 0
        serve --servers 0                                    | --servers must be from 1
        post no-such-file.csv                                | there is no such file
        verify                                               | Say which bank
        demo --db jdbc:postgresql:a?password=s3cret          | give --db twice
        verify --db postgres --db postgres --db postgres     | at most twice
        verify --db postgres --db jdbc:mariadb:b             | cannot be mixed
        verify jdbc:postgresql:a?password=s3cret             | Unmatched argument
        verify --db jdbc:x:a?password=s3cret --db jdbc:x:b   | starts with jdbc:postgresql: or jdbc:mariadb:
        verify --db jdbc:postgresql:a?password=s3cret --db jdbc:postgresql:a?password=s3cret | Both --db options name
        verify --db jdbc:mariadb://u:s3cret@localhost/a --db jdbc:mariadb:b | after a question mark
        verify --db jdbc:postgresql:a;password=s3cret --db jdbc:mariadb:b | after a question mark
        """)
    void badUsageIsOneJsonErrorWithoutThePassword(String line, String message) {
        Run run = bank(line + " --json");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.json().required("error").stringValue()).contains(message);
        assertThat(run.out() + run.err()).doesNotContain("s3cret");
    }
}
