package dev.maynard.benchmarks.load;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import javax.transaction.xa.XAResource;
import org.junit.jupiter.api.Test;

class CountingResourceTest {
    @Test
    void aSkippedCallIsFoundOut() throws Exception {
        CountingResource resource = new CountingResource(0);
        resource.start(null, XAResource.TMNOFLAGS);
        resource.end(null, XAResource.TMSUCCESS);
        resource.prepare(null);
        assertThatThrownBy(() -> resource.verify(1, false)).hasMessageContaining("twoPhaseCommits=0");

        resource.commit(null, false);

        resource.verify(1, false);
        assertThatThrownBy(() -> resource.verify(1, true)).isInstanceOf(IllegalStateException.class);
    }
}
