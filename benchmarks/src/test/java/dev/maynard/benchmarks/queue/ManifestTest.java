package dev.maynard.benchmarks.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class ManifestTest {
    private final Manifest manifest = new Manifest();

    @Test
    void aMessageThatIsLostRepeatedOrDamagedFailsTheRun() {
        byte[] first = manifest.nextBody();
        byte[] second = manifest.nextBody();
        byte[] damaged = second.clone();
        damaged[500]++;
        manifest.arrived(first);

        assertThatThrownBy(() -> manifest.arrived(first)).hasMessageContaining("twice");
        assertThatThrownBy(() -> manifest.arrived(damaged)).hasMessageContaining("damaged");
        assertThatThrownBy(manifest::reconcile).hasMessageContaining("1 of 2");
        manifest.arrived(second);
        assertThat(manifest.reconcile()).isEqualTo(2);
    }
}
