package dev.maynard.benchmarks.monitor;

import dev.maynard.benchmarks.monitor.MonitorReport.Holdings;
import dev.maynard.benchmarks.monitor.MonitorReport.Idle;
import dev.maynard.samples.bank.storage.Database;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.function.Consumer;

/** Leaves many conversations at their first form, and sees what the bank holds for them. */
record IdleConversations(Server monitor, Probe probe, Database database) {
    Idle measure(int count, Consumer<String> failures) throws Exception {
        Holdings before = holdings();
        List<String> locations;
        try (Crowd crowd = new Crowd(monitor, Requests.conversations(), Trial.CLIENTS, Crowd.Manners.WAITS, count)) {
            crowd.await();
            locations = crowd.locations().stream().distinct().toList();
        }
        Holdings after = holdings();
        if (locations.size() != count) {
            failures.accept("Only " + locations.size() + " of " + count + " conversations began.");
        } else if (!isWaiting(locations.get(0)) || !isWaiting(locations.get(count - 1))) {
            failures.accept("An idle conversation could not be found again.");
        }
        return new Idle(locations.size(), before, after);
    }

    private Holdings holdings() throws SQLException {
        double heap = probe.liveMegabytes();
        try (Connection connection = database.connect();
                Statement query = connection.createStatement();
                ResultSet row = query.executeQuery("select count(*), count(*) filter (where state <> 'idle')"
                        + " from pg_stat_activity where backend_type = 'client backend' and pid <> pg_backend_pid()")) {
            row.next();
            return new Holdings(probe.threads(), row.getInt(1), row.getInt(2), heap);
        }
    }

    private boolean isWaiting(String location) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(monitor.url().resolve(location))
                .header("Authorization", monitor.authorization())
                .build();
        return HttpClient.newHttpClient()
                        .send(request, HttpResponse.BodyHandlers.discarding())
                        .statusCode()
                == 200;
    }
}
