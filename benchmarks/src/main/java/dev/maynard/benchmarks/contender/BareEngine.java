package dev.maynard.benchmarks.contender;

import dev.maynard.benchmarks.load.Accounts;
import dev.maynard.benchmarks.load.Client;
import dev.maynard.benchmarks.load.Work;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import javax.sql.XAConnection;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;

/** The limit: the calls that a commit needs, made by hand, with no manager, no pool and no way to recover. */
final class BareEngine implements Engine {
    private interface Call {
        void on(XAResource resource) throws XAException;
    }

    private record RandomXid(long number) implements Xid {
        RandomXid() {
            this(ThreadLocalRandom.current().nextLong());
        }

        @Override
        public int getFormatId() {
            return 1;
        }

        @Override
        public byte[] getGlobalTransactionId() {
            return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
        }

        @Override
        public byte[] getBranchQualifier() {
            return new byte[1];
        }
    }

    private final BareLog log;
    private final boolean parallel;
    private final ExecutorService callers = Executors.newCachedThreadPool();

    BareEngine(Path directory, Work work) throws IOException {
        log = new BareLog(directory.resolve("bare.log"));
        parallel = work == Work.FOUR_REMOTE;
    }

    @Override
    public Map<String, String> settings() {
        return Map.of(
                "two-phase", "group commit on a preallocated file",
                "four-remote", "parallel calls and one sync",
                "postgres", "the same SQL and XA calls, one after another, and no log");
    }

    @Override
    public Client committing(List<? extends XAResource> resources) {
        return () -> {
            Xid xid = new RandomXid();
            for (XAResource resource : resources) {
                resource.start(xid, XAResource.TMNOFLAGS);
                resource.end(xid, XAResource.TMSUCCESS);
            }
            callEach(resources, resource -> resource.prepare(xid));
            log.force();
            callEach(resources, resource -> resource.commit(xid, false));
        };
    }

    private void callEach(List<? extends XAResource> resources, Call call) throws Exception {
        if (!parallel) {
            for (XAResource resource : resources) {
                call.on(resource);
            }
            return;
        }
        List<Future<?>> others = new ArrayList<>();
        for (XAResource resource : resources.subList(1, resources.size())) {
            others.add(callers.submit(() -> {
                call.on(resource);
                return resource;
            }));
        }
        call.on(resources.get(0));
        for (Future<?> other : others) {
            other.get();
        }
    }

    @Override
    public Transfers transferring(String fromUrl, String toUrl, int clients) throws SQLException {
        Transfers transfers = new Transfers(new ArrayList<>(), new ArrayList<>());
        for (int i = 0; i < clients; i++) {
            XAConnection from = ManagedEngine.driver(fromUrl).getXAConnection();
            XAConnection to = ManagedEngine.driver(toUrl).getXAConnection();
            transfers.connections().addAll(List.of(from::close, to::close));
            transfers.clients().add(transfer(from, to));
        }
        return transfers;
    }

    private Client transfer(XAConnection from, XAConnection to) throws SQLException {
        Connection debited = from.getConnection();
        Connection credited = to.getConnection();
        List<XAResource> branches = List.of(from.getXAResource(), to.getXAResource());
        return () -> {
            Xid xid = new RandomXid();
            branches.get(0).start(xid, XAResource.TMNOFLAGS);
            Accounts.addToRandomAccount(debited, -1);
            branches.get(1).start(xid, XAResource.TMNOFLAGS);
            Accounts.addToRandomAccount(credited, 1);
            callEach(branches, branch -> branch.end(xid, XAResource.TMSUCCESS));
            callEach(branches, branch -> branch.prepare(xid));
            callEach(branches, branch -> branch.commit(xid, false));
        };
    }
}
