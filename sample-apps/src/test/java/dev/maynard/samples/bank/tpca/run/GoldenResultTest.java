package dev.maynard.samples.bank.tpca.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.tpca.result.ResultFile;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class GoldenResultTest {
    @Test
    void aResultInVersion1IsReadAndWrittenUnchanged() {
        Path golden = Path.of("src/test/resources/golden/tpca-result-v1.json");
        JsonMapper json = JsonMapper.shared();

        String written = json.writeValueAsString(ReportFiles.fields(ResultFile.read(golden)));

        assertThat(json.readTree(written)).isEqualTo(json.readTree(golden));
    }
}
