package dev.maynard.dtm.internal.hosting;

import dev.maynard.dtm.internal.branch.Site;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a log's holder tells other nodes, so that they know whether to take it. It may lag, and no outcome rests on it.
 *
 * <pre>
 * byte version | text application | text node | boolean visited | int unfinished | sites awaited | sites served
 * sites: int count, then for each: text resource | text server | boolean messages        text: as DataOutput.writeUTF
 * </pre>
 *
 * @param node the name of the log's owner, whoever holds it now
 * @param visited whether its owner has gone, and it has been read since
 * @param unfinished how many of its transactions are in doubt or heuristic
 * @param awaited the resources that hold its branches, or may
 * @param served the resources that its host can reach
 */
public record Note(
        String application, String node, boolean visited, int unfinished, Set<Site> awaited, Set<Site> served) {
    private static final byte VERSION = 1;

    /** An owner's note on a log that is in use. */
    public static Note of(String application, String node) {
        return new Note(application, node, false, 0, Set.of(), Set.of());
    }

    public byte[] encode() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            out.writeByte(VERSION);
            out.writeUTF(application);
            out.writeUTF(node);
            out.writeBoolean(visited);
            out.writeInt(unfinished);
            write(out, awaited);
            write(out, served);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void write(DataOutputStream out, Set<Site> sites) throws IOException {
        out.writeInt(sites.size());
        for (Site site : sites) {
            out.writeUTF(site.resource());
            out.writeUTF(site.server());
            out.writeBoolean(site.messages());
        }
    }

    /** Gives null for a note of a later release, whose nodes must look after that log. */
    public static @Nullable Note decode(byte[] bytes) {
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
            if (in.readByte() != VERSION) return null;
            return new Note(in.readUTF(), in.readUTF(), in.readBoolean(), in.readInt(), read(in), read(in));
        } catch (IOException e) {
            return null;
        }
    }

    private static Set<Site> read(DataInputStream in) throws IOException {
        Set<Site> sites = new LinkedHashSet<>();
        for (int left = in.readInt(); left > 0; left--)
            sites.add(new Site(in.readUTF(), in.readUTF(), in.readBoolean()));
        return sites;
    }
}
