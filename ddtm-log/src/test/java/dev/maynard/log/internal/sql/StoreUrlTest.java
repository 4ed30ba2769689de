package dev.maynard.log.internal.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.maynard.testkit.server.FreePort;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoreUrlTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "jdbc:postgresql://127.0.0.1:PORT/log?user=u&password=hunter2 | Cannot reach the log store at jdbc:postgresql://127.0.0.1",
                "jdbc:postgresql://127.0.0.1:x/log?password=hunter2 | well formed",
                "jdbc:postgresql://u:hunter2@127.0.0.1:PORT/log | before an '@'",
                "jdbc:mariadb://127.0.0.1:PORT/log?PASSWORD=hunter2&sslMode=hunter2 | Cannot reach",
                "jdbc:mariadb:127.0.0.1?password=hunter2 | Cannot reach",
                "jdbc:h2:relative;PASSWORD=hunter2;USER=u | Cannot reach",
                "jdbc:oracle:thin:u/hunter2@127.0.0.1 | must start with",
                "postgres://u:hunter2@127.0.0.1/log | before an '@'",
                "hunter2 | must start with"
            })
    void aBadUrlIsExplainedWithoutItsPassword(String url, String explanation) {
        Throwable thrown = catchThrowable(() -> SqlStoreContract.join(url.replace("PORT", "" + FreePort.find())));

        StringWriter trace = new StringWriter();
        thrown.printStackTrace(new PrintWriter(trace));
        assertThat(trace.toString()).contains(explanation).doesNotContain("hunter2");
    }
}
