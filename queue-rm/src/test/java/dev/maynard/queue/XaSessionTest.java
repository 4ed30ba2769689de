package dev.maynard.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.queue.internal.format.BranchName;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException.Reason;
import java.util.function.Consumer;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class XaSessionTest extends QueueStage {
    private static final Xid ONE = new BranchName(-5, new byte[Xid.MAXGTRIDSIZE], new byte[Xid.MAXBQUALSIZE]);
    private static final Xid TWO = new BranchName(1, new byte[] {2}, new byte[0]);
    private static final int WHOLE_SCAN = XAResource.TMSTARTRSCAN | XAResource.TMENDRSCAN;

    private XAResource xa() {
        return queues.xaSession().xaResource();
    }

    private void inBranch(Xid xid, int flags, Consumer<RecoverableQueue> work) throws XAException {
        XaQueueSession session = queues.xaSession();
        session.xaResource().start(xid, flags);
        work.accept(session.queue("orders"));
        session.xaResource().end(xid, XAResource.TMSUCCESS);
    }

    private void prepareReplacing(Xid xid) throws XAException {
        inBranch(
                xid,
                XAResource.TMNOFLAGS,
                queue -> queue.put(Item.of(queue.take(NO_WAIT).orElseThrow().text() + "'")));
        assertThat(xa().prepare(xid)).isEqualTo(XAResource.XA_OK);
    }

    @Test
    void preparedBranchesWaitThroughRestartsForTheirOwnManager() throws Exception {
        put("a", "b");
        prepareReplacing(ONE);
        prepareReplacing(TWO);
        restart();
        assertThat(service.operations().recover(LONG)).isTrue();

        assertThat(xa().recover(WHOLE_SCAN)).containsExactly(ONE, TWO);
        assertThat(xa().recover(XAResource.TMNOFLAGS)).isEmpty();
        assertThat(orders.take(NO_WAIT)).isEmpty();
        assertThat(operator.purge("orders")).isZero();
        xa().commit(ONE, false);
        xa().rollback(TWO);
        restart();
        assertThat(xa().recover(WHOLE_SCAN)).isEmpty();
        assertThat(texts("orders")).containsExactly("b", "a'");
    }

    @Test
    void sessionsJoinOneBranchAndWorkOnlyInsideIt() throws Exception {
        XaQueueSession session = queues.xaSession();
        assertRefused(
                Reason.ROLLED_BACK,
                "in no transaction",
                () -> session.queue("orders").put(Item.of("never")));
        assertThat(session.xaResource().isSameRM(xa())).isTrue();
        inBranch(ONE, XAResource.TMNOFLAGS, queue -> queue.put(Item.of("a")));
        inBranch(ONE, XAResource.TMJOIN, queue -> queue.put(Item.of("b")));
        xa().commit(ONE, true);

        assertThat(texts("orders")).containsExactly("a", "b");
    }

    @Test
    void aBranchThatFoundNothingVotesReadOnly() throws Exception {
        inBranch(ONE, XAResource.TMNOFLAGS, queue -> queue.take(NO_WAIT));

        assertThat(xa().prepare(ONE)).isEqualTo(XAResource.XA_RDONLY);
        assertThat(xa().recover(WHOLE_SCAN)).isEmpty();
    }

    @Test
    void callsOutOfTurnGetTheStandardCodes() throws Exception {
        assertCode(XAException.XAER_NOTA, () -> xa().commit(ONE, false));
        assertCode(XAException.XAER_NOTA, () -> xa().rollback(ONE));
        assertCode(XAException.XAER_NOTA, () -> xa().start(ONE, XAResource.TMJOIN));
        assertCode(XAException.XAER_INVAL, () -> xa().start(ONE, XAResource.TMFAIL));
        inBranch(ONE, XAResource.TMNOFLAGS, queue -> queue.put(Item.of("a")));
        assertCode(XAException.XAER_DUPID, () -> xa().start(ONE, XAResource.TMNOFLAGS));
        assertCode(XAException.XAER_PROTO, () -> xa().commit(ONE, false));
        xa().prepare(ONE);
        assertCode(XAException.XAER_DUPID, () -> xa().start(ONE, XAResource.TMNOFLAGS));
        assertCode(XAException.XAER_PROTO, () -> xa().commit(ONE, true));

        inBranch(TWO, XAResource.TMNOFLAGS, queue -> queue.put(Item.of("b")));
        xa().end(TWO, XAResource.TMFAIL);
        assertCode(XAException.XA_RBROLLBACK, () -> xa().prepare(TWO));

        queues.close();
        assertCode(XAException.XAER_RMFAIL, () -> xa().commit(ONE, false));
        assertCode(XAException.XAER_RMFAIL, () -> xa().commit(TWO, false));
        assertCode(XAException.XAER_RMFAIL, () -> xa().recover(WHOLE_SCAN));
    }

    private static void assertCode(int code, ThrowingCallable call) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        XAException.class, e -> assertThat(e.errorCode).isEqualTo(code));
    }
}
