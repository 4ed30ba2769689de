package dev.maynard.samples.bank.tpca.run;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.tpca.acid.Consistency;
import dev.maynard.samples.bank.tpca.acid.Durability;
import dev.maynard.samples.bank.tpca.acid.Probes;
import dev.maynard.samples.bank.tpca.result.Finding;
import dev.maynard.samples.bank.tpca.result.TpcaResult;
import dev.maynard.samples.bank.tpca.terminal.Address;
import dev.maynard.samples.bank.tpca.terminal.Counter;
import dev.maynard.samples.bank.tpca.terminal.Emulator;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A run on a bank that is already serving. Its databases are out of reach, and nothing is killed. */
public final class RemoteRun {
    private static final String OUT_OF_REACH = "The bank was not started by this command.";

    private final Request request;
    private final Console console;

    public RemoteRun(Request request, Console console) {
        this.request = request;
        this.console = console;
    }

    public TpcaResult against(String url, @Nullable String password) {
        URI checked = checked(url);
        if (password == null || password.isEmpty()) {
            throw new BadInputException(
                    "Put the bank's password in BANK_PASSWORD. `bank serve` prints it when it starts.");
        }
        Address address = new Address(checked, password);
        Counter counter = new Counter(address);
        JsonNode chart = chartOf(address, counter);
        int loaded = chart.path("branches").asInt();
        int branches = request.branchesOf(loaded);
        if (branches > loaded) {
            throw new BadInputException("The bank at " + address + " has " + Text.count(loaded, "branch", "branches")
                    + ", so --tps can be at most " + Text.number(loaded) + ".");
        }
        Disclosure disclosure = new Disclosure(request, Emulator.REMOTE_CONNECTIONS);
        disclosure.add("Bank", "Already serving at " + address + ". The machine and Java above are the emulator's.");
        try (Emulator emulator = new Emulator(address, Emulator.REMOTE_CONNECTIONS)) {
            Meters meters = new Meters(counter, emulator.pid(), null, null);
            Levels.Measured measured = new Levels(request, emulator, meters, console, console::stopIfCancelled)
                    .run(branches, chart.path("accountsPerBranch").asInt());
            console.note("Testing atomicity and isolation.");
            List<Finding> acid = new ArrayList<>(new Probes(counter, measured.floor()).run());
            acid.addAll(Consistency.notRun(OUT_OF_REACH));
            acid.add(Durability.notRun(OUT_OF_REACH));
            return disclosure.result(measured, loaded, meters.servers(), declaredIn(chart), acid);
        }
    }

    private static URI checked(String url) {
        try {
            URI uri = new URI(new URI(url.strip().replaceFirst("/+$", "")).toASCIIString());
            boolean plain = uri.getRawUserInfo() == null && uri.getRawQuery() == null && uri.getRawFragment() == null;
            if ("http".equalsIgnoreCase(uri.getScheme()) && uri.getHost() != null && uri.getPort() <= 0xffff && plain)
                return uri;
        } catch (URISyntaxException e) {
            throw badUrl();
        }
        throw badUrl();
    }

    private static BadInputException badUrl() {
        return new BadInputException("--url takes a plain HTTP address, such as http://localhost:8080."
                + " The password goes in BANK_PASSWORD.");
    }

    private static JsonNode chartOf(Address address, Counter counter) {
        Counter.Reply reply;
        try {
            reply = counter.submit("chart", "{}").join();
        } catch (CompletionException e) {
            throw new BadInputException(
                    "Nothing answers at " + address + ". Check the address, and that `bank serve` is running.");
        }
        if (reply.status() == 401) {
            throw new BadInputException("The bank at " + address + " refused the password in BANK_PASSWORD.");
        }
        JsonNode chart = reply.body();
        long branches = chart.path("branches").asInt(0);
        long accounts = chart.path("accountsPerBranch").asInt(0);
        if (reply.status() != 200
                || branches < 1
                || branches > Chart.MAX_BRANCHES
                || accounts < 2
                || branches * accounts >= Integer.MAX_VALUE) {
            throw new BadInputException(
                    address + " is not a serving bank: asked for its chart, it gave " + reply + ".");
        }
        return chart;
    }

    private static Equipment declaredIn(JsonNode chart) {
        List<String> databases = chart.path("databases")
                .valueStream()
                .map(name -> name.asString(""))
                .toList();
        return Equipment.unseen(
                databases.size(),
                chart.path("rowBytes").asInt(0),
                chart.path("historyBytes").asInt(0),
                Map.of("Database", String.join(" and ", databases) + ", as the bank says"));
    }
}
