package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.storage.Premises.IfAbsent;
import dev.maynard.testkit.server.PostgresServer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where the options say that a bank lives. It owns the temporary directory or private server, if they call for one. */
public final class Site implements AutoCloseable {
    private static final String PRIVATE = "postgres";

    private final @Nullable Path directory;
    private final @Nullable Scratch scratch;
    private final int privateDatabases;
    private final List<Database> servers;
    private final Console console;
    private @Nullable PrivatePostgres postgres;

    private Site(@Nullable Path data, List<Database> servers, int privateDatabases, Console console) {
        this.servers = new ArrayList<>(servers);
        this.privateDatabases = privateDatabases;
        this.console = console;
        scratch = data == null && servers.isEmpty() && privateDatabases == 0 ? new Scratch() : null;
        if (scratch != null) {
            directory = scratch.path();
        } else if (data == null && privateDatabases > 0) {
            directory = home().resolve(privateDatabases == 1 ? "private" : "private-pair");
        } else {
            directory = data == null ? null : data.toAbsolutePath().normalize();
        }
    }

    /** Checks the values of {@code --data} and {@code --db}. */
    public static Site of(@Nullable Path data, List<String> databases, Console console) {
        // An unset shell variable must not put a bank in the working directory.
        if (data != null && data.toString().isEmpty())
            throw new BadInputException("--data is empty. Name a directory.");
        if (databases.size() > Region.values().length) {
            throw new BadInputException("A bank has one database or two, so give --db at most twice.");
        }
        List<Database> servers = databases.stream()
                .filter(word -> !word.equals(PRIVATE))
                .map(Database::server)
                .toList();
        if (!servers.isEmpty() && servers.size() < databases.size()) {
            throw new BadInputException("--db " + PRIVATE + " cannot be mixed with a URL. Give it twice, or two URLs.");
        }
        if (servers.size() == 2 && servers.get(0).equals(servers.get(1))) {
            throw new BadInputException("Both --db options name " + servers.get(0)
                    + ". Name it once, or name two databases, which may share a server.");
        }
        return new Site(data, servers, databases.size() - servers.size(), console);
    }

    private static Path home() {
        Path chosen = Path.of(System.getenv().getOrDefault("XDG_STATE_HOME", ""));
        Path state = chosen.isAbsolute() ? chosen : Path.of(System.getProperty("user.home"), ".local", "state");
        return state.resolve("maynard-bank");
    }

    /** Opens whatever bank is here. */
    public Premises open(IfAbsent ifAbsent) {
        return open(ifAbsent.need());
    }

    /** Loads a TPC-A bank, unless one with at least so many branches is here, and lets go of it for another process. */
    public Location prepareTpca(int branches, Console console) {
        if (branches < 1 || branches > Chart.MAX_BRANCHES) {
            throw new BadInputException("A TPC-A bank has 1 to " + Text.number(Chart.MAX_BRANCHES) + " branches, not "
                    + Text.number(branches) + ".");
        }
        try (Premises premises = open(new TpcaBank(branches, console))) {
            return premises.location();
        }
    }

    private Premises open(Need need) {
        if (directory == null) return Premises.onServersWithLogUnder(servers, home(), need);
        if (privateDatabases > 0 && !need.mayLoad() && !PrivatePostgres.isIn(directory)) {
            throw AnyBank.noBank(directory.toString());
        }
        startPrivateServer();
        return servers.isEmpty() ? Premises.embedded(directory, need) : Premises.onServers(servers, directory, need);
    }

    private void startPrivateServer() {
        if (privateDatabases == 0 || directory == null || postgres != null) return;
        console.note("Starting a private PostgreSQL server, with its data under " + directory + ".");
        postgres = PrivatePostgres.start(directory);
        for (Region region : Chart.demo(privateDatabases).regions()) servers.add(postgres.database(region));
    }

    /** The server of {@code --db postgres}, which is started if it has not been. */
    public Optional<PostgresServer> privateServer() {
        startPrivateServer();
        return Optional.ofNullable(postgres).map(PrivatePostgres::server);
    }

    /** The options that bring another process to this bank while the site is open. They may hold passwords. */
    public List<String> options() {
        startPrivateServer();
        List<String> options = new ArrayList<>();
        if (directory != null) options.add("--data=" + directory);
        for (Database server : servers) options.add("--db=" + server.url());
        return options;
    }

    @Override
    public void close() {
        if (postgres != null) postgres.close();
        if (scratch != null) scratch.close();
    }
}
