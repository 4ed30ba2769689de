package dev.maynard.dtm.internal.hosting;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.dtm.internal.branch.Site;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.Set;
import org.junit.jupiter.api.Test;

class NoteTest {
    @Test
    void version1IsWrittenAndReadAndALaterOneIsLeftAlone() throws IOException {
        Note note = new Note(
                "shop",
                "node-1",
                true,
                2,
                Set.of(new Site("orders", "server-1", false)),
                Set.of(new Site("mail", "", true)));
        try (InputStream golden = getClass().getResourceAsStream("/golden/note-1.hex")) {
            byte[] bytes = HexFormat.of().parseHex(new String(golden.readAllBytes(), US_ASCII).strip());

            assertThat(note.encode()).isEqualTo(bytes);
            assertThat(Note.decode(bytes)).isEqualTo(note);
            bytes[0] = 2;
            assertThat(Note.decode(bytes)).isNull();
        }
    }
}
