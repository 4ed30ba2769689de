package dev.maynard.samples.bank.tpca.run;

import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.plan.Prediction;
import dev.maynard.samples.bank.tpca.page.TpcaPage;
import dev.maynard.samples.bank.tpca.result.ResultFile;
import dev.maynard.samples.bank.tpca.result.TpcaResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.json.JsonMapper;

/** The HTML report, and the JSON beside it. */
public final class ReportFiles {
    private final Path page;
    private final Path json;

    private ReportFiles(Path page, Path json) {
        this.page = page;
        this.json = json;
    }

    /** Checks now that both can be written, since a run is long. */
    public static ReportFiles at(Path page) {
        String name = page.getFileName() == null ? "" : page.getFileName().toString();
        if (name.isEmpty() || name.toLowerCase(Locale.ROOT).endsWith(".json")) {
            throw new BadInputException("--report names the HTML file, such as run.html. The JSON goes beside it.");
        }
        ReportFiles files =
                new ReportFiles(page, page.resolveSibling(name.replaceFirst("(?i)\\.html?$", "") + ".json"));
        requireWritable(files.page);
        requireWritable(files.json);
        if (files.json.toFile().length() > 0) requireEarlierResult(files.json);
        return files;
    }

    /** The user did not name this file, so it is replaced only if an earlier run wrote it. */
    private static void requireEarlierResult(Path json) {
        try {
            ResultFile.read(json);
        } catch (BadInputException e) {
            throw new BadInputException("The run's JSON would replace " + json
                    + ", which is not a TPC-A result. Move that file, or give --report another name.");
        }
    }

    private static void requireWritable(Path file) {
        try {
            boolean wasThere = Files.exists(file, LinkOption.NOFOLLOW_LINKS);
            if (wasThere && !Files.isRegularFile(file)) throw new IOException("it is not an ordinary file");
            Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)
                    .close();
            if (!wasThere) Files.delete(file);
        } catch (IOException e) {
            throw new BadInputException(
                    cannotWrite(file, e) + " Give --report a file in a directory that you can write.");
        }
    }

    /** Returns whether both were written. */
    public boolean write(TpcaResult result, Console console) {
        console.say("");
        // The very bytes that --json prints, in case the user has sent those to the same file.
        String text = JsonMapper.shared()
                .writer()
                .with(JsonWriteFeature.ESCAPE_NON_ASCII)
                .writeValueAsString(fields(result));
        boolean saved = write(json, text + "\n", "Result", console);
        return write(page, TpcaPage.html(result), "Report", console) && saved;
    }

    /** The JSON form: that of {@link ResultFile}, and the queueing model's prediction. */
    public static Map<String, Object> fields(TpcaResult result) {
        Map<String, Object> fields = new LinkedHashMap<>(ResultFile.fields(result));
        Prediction.of(result).ifPresent(prediction -> fields.putAll(prediction.fields()));
        return fields;
    }

    private static boolean write(Path file, String text, String label, Console console) {
        try {
            Files.writeString(file, text);
            console.say(label + ": " + file.toAbsolutePath().normalize());
            return true;
        } catch (IOException e) {
            console.note(cannotWrite(file, e));
            return false;
        }
    }

    private static String cannotWrite(Path file, IOException e) {
        return "Cannot write " + file + ": " + Text.reason(e) + ".";
    }
}
