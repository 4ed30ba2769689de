package dev.maynard.log.internal.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.log.internal.store.FateUnknownException;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.NotWrittenException;
import dev.maynard.log.internal.store.Roster;
import dev.maynard.testkit.server.Wire;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What the SQL store must do when the way to its server breaks. */
@Timeout(120)
abstract class ServerStoreContract extends SqlStoreContract {
    abstract int port();

    private SqlStore joinOver(Wire wire) throws IOException {
        return join(url().replace(":" + port(), ":" + wire.port()));
    }

    @Test
    void aLostAnswerIsUnknownUntilTheLogIsOpenedAgain() throws IOException {
        try (Wire wire = Wire.to(port());
                SqlStore node = joinOver(wire)) {
            Log log = node.open("a");
            log.force(add("first"));
            wire.loseNextAnswer(() -> {});

            assertThatThrownBy(() -> log.force(add("unanswered"))).isInstanceOf(FateUnknownException.class);
            assertThatThrownBy(() -> log.force(add("later"))).isInstanceOf(NotWrittenException.class);
            assertThat(contents(node.open("a")).values()).containsExactly("first", "unanswered");
        }
    }

    @Test
    void othersSeeAConnectionEndAndItsMemberKnowsThatItBroke() throws Exception {
        try (Wire wire = Wire.to(port());
                SqlStore node = joinOver(wire)) {
            Log log = node.open("a");
            assertThat(shared().beat().members()).hasSize(2).allMatch(Roster.Member::connected);

            wire.setDown(true);
            while (shared().beat().members().stream().allMatch(Roster.Member::connected)) Thread.sleep(10);

            assertThatThrownBy(node::beat).isInstanceOf(IOException.class);
            assertThatThrownBy(() -> log.force(add("unsent"))).isInstanceOf(NotWrittenException.class);
            wire.setDown(false);
            node.beat();
            assertThat(shared().beat().members()).hasSize(2).allMatch(Roster.Member::connected);
        }
    }
}
