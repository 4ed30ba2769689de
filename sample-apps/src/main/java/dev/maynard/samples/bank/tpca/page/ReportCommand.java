package dev.maynard.samples.bank.tpca.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.tpca.result.ResultFile;
import dev.maynard.samples.bank.tpca.result.TpcaResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Draw the page or the graphs again from a saved TPC-A result.")
public final class ReportCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "RESULT", description = "The JSON file that `bank tpca` saved.")
    Path source = Path.of("");

    @Option(
            names = "--report",
            paramLabel = "FILE",
            description = "Write the page here. With neither option, it goes beside RESULT.")
    @Nullable
    Path report;

    @Option(names = "--graphs", paramLabel = "DIR", description = "Write the four graphs here, as SVG files.")
    @Nullable
    Path directory;

    public ReportCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        TpcaResult result = ResultFile.read(source);
        List<Graph> graphs = new Graphs(result).draw();
        Map<Path, String> files = new LinkedHashMap<>();
        if (report != null || directory == null) {
            files.put(report != null ? report : besideTheResult(), TpcaPage.html(result, graphs));
        }
        if (directory != null) {
            for (Graph graph : graphs) files.put(directory.resolve(graph.name() + ".svg"), graph.svg() + "\n");
        }
        files.forEach(this::write);
        console.result(
                Map.of("files", files.keySet().stream().map(Path::toString).toList()));
        return ExitCode.OK;
    }

    private Path besideTheResult() {
        return source.resolveSibling(String.valueOf(source.getFileName()).replaceFirst("(?i)\\.json$", "") + ".html");
    }

    private void write(Path file, String text) {
        try {
            if (Files.exists(file) && Files.isSameFile(file, source)) {
                throw new BadInputException("Writing " + file + " would replace the result itself. Name another file.");
            }
            Path parent = file.toAbsolutePath().getParent();
            if (parent != null && !Files.isDirectory(parent)) Files.createDirectories(parent);
            Files.write(file, text.getBytes(UTF_8));
        } catch (IOException e) {
            throw new BadInputException("Cannot write " + file + ": " + Text.reason(e) + ".");
        }
        console.say("Wrote " + file);
    }
}
