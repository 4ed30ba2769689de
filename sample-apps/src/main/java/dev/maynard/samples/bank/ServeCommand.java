package dev.maynard.samples.bank;

import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.serve.Service;
import dev.maynard.samples.bank.serve.Staff;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        description = {
            "Serve the bank's tasks on the loopback interface, as a REST API and as forms, until Ctrl-C.",
            "The users are teller, clerk, supervisor, operator and auditor. Their password is in BANK_PASSWORD, or else is"
                    + " made up and printed."
        })
final class ServeCommand implements Callable<Integer> {
    private static final int MAX_SERVERS = 64;

    private final Console console;

    @Option(names = "--port", paramLabel = "N", description = "Default: 8080. 0 takes any free port.")
    int port = 8080;

    @Mixin
    StorageOptions storage = new StorageOptions();

    @Mixin
    SharedLogOption sharedLog = new SharedLogOption();

    @Option(
            names = "--servers",
            paramLabel = "N",
            description = "The most procedure servers, up to " + MAX_SERVERS + ". Default: ${DEFAULT-VALUE}.")
    int servers = Service.DEFAULT_SERVERS;

    ServeCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws Exception {
        BankCommand.within(0, 65_535, "--port", port);
        BankCommand.within(1, MAX_SERVERS, "--servers", servers);
        String given = System.getenv().getOrDefault(Staff.PASSWORD_VARIABLE, "");
        String password = given.isEmpty() ? Staff.newPassword() : given;
        Staff staff = new Staff(password);
        Service.requireFree(port);
        return sharedLog.visit(storage, console, premises -> {
            try (Service service = Service.start(premises, sharedLog.url, port, servers, staff, console)) {
                announce(service, given.isEmpty() ? password : "");
                console.awaitCancellation();
                console.note("Stopping.");
            }
            return ExitCode.OK;
        });
    }

    /** A password that the user chose is never printed, and comes here empty. */
    private void announce(Service service, String madeUp) {
        URI url = service.url();
        String password = madeUp.isEmpty() ? "$" + Staff.PASSWORD_VARIABLE : madeUp;
        console.say("The bank is open at " + url + "/");
        console.say("  Users:    teller, clerk, supervisor, operator, auditor");
        console.say("  Password: " + password);
        console.say("  Try:      curl -u \"teller:" + password + "\" -H 'Content-Type: application/json'"
                + " -d '{\"account\":1}' " + url + "/tasks/bank/balance");
        if (storage.isTemporary()) console.say("This bank is temporary. Give --data DIR to keep one.");
        console.say("Ctrl-C stops it.");
        Map<String, Object> json = new LinkedHashMap<>(Map.of("url", url.toString()));
        json.put("recoveryMillis", service.recoveryMillis());
        if (!madeUp.isEmpty()) json.put("password", madeUp);
        console.result(json);
    }
}
