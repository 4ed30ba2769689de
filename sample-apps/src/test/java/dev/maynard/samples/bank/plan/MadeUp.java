package dev.maynard.samples.bank.plan;

import dev.maynard.samples.bank.tpca.result.Configuration;
import dev.maynard.samples.bank.tpca.result.Costs;
import dev.maynard.samples.bank.tpca.result.Finding;
import dev.maynard.samples.bank.tpca.result.Level;
import dev.maynard.samples.bank.tpca.result.Level.Purpose;
import dev.maynard.samples.bank.tpca.result.Measurement;
import dev.maynard.samples.bank.tpca.result.ResultFile;
import dev.maynard.samples.bank.tpca.result.Rule;
import dev.maynard.samples.bank.tpca.result.Slice;
import dev.maynard.samples.bank.tpca.result.Timings;
import dev.maynard.samples.bank.tpca.result.TpcaResult;
import dev.maynard.samples.bank.tpca.result.Traffic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.HdrHistogram.Histogram;

/** A TPC-A result that no run produced. It starts as a qualified search that reached 900 tps; a test alters the rest. */
public final class MadeUp {
    /** 2 ms of processor time, so two processors saturate at 1,000 tps. */
    public static final Costs COSTS = new Costs(0.2, 0.8, 1.0, 0.5, 2.0, 1.5);

    public TpcaResult.Mode mode = TpcaResult.Mode.SEARCH;
    public String text = "plain";
    public boolean kept = true;
    public Finding.Verdict verdict = Finding.Verdict.PASSED;
    public Double price = 4500.0;
    public List<Level> levels = new ArrayList<>(List.of(
            level(Purpose.TRIAL, 1000, 30, 3000, COSTS),
            level(Purpose.STEADY, 900, 900, 14, COSTS),
            level(Purpose.PARTIAL, 720, 30, 8, COSTS),
            level(Purpose.PARTIAL, 450, 30, 6, COSTS),
            level(Purpose.LIGHT, 100, 10, 5, COSTS)));

    public static Level level(Purpose purpose, double tps, int seconds, double meanMillis, Costs costs) {
        Random random = new Random(1991);
        Histogram response = new Histogram(3);
        Histogram lag = new Histogram(3);
        for (int i = 0; i < (tps == 0 ? 0 : 20_000); i++) {
            response.recordValue((long) (1000 * meanMillis * Math.exp(0.6 * random.nextGaussian() - 0.18)));
            lag.recordValue(random.nextInt(600));
        }
        List<Slice> series = new ArrayList<>();
        for (int second = 5; second <= 60 + seconds; second += 5) {
            double millis = tps == 0 ? 0 : meanMillis * (0.8 + 0.4 * random.nextDouble());
            series.add(new Slice(second, tps * (0.97 + 0.06 * random.nextDouble()), millis, 2 * millis));
        }
        long committed = Math.round(tps * seconds);
        Traffic traffic = new Traffic(committed, committed * 15 / 100, 0, 0, "", 10.02, 100, 200);
        Measurement seen =
                new Measurement((int) (10 * tps), 60, seconds, traffic, Timings.of(response), Timings.of(lag), series);
        return new Level(purpose, tps, seen, costs);
    }

    public TpcaResult result() {
        return new TpcaResult(
                "bank tpca " + text,
                "1991-01-15T09:30:00Z",
                mode,
                new Configuration(1000, 100_000_000, 1, 2, 8, Map.of("Machine", text)),
                levels,
                List.of(new Rule("steady-interval", "At least 15 minutes " + text, text, kept)),
                List.of(new Finding("Durability " + text, text, verdict, text)),
                price);
    }

    public Path savedIn(Path directory) throws IOException {
        return Files.writeString(directory.resolve("result.json"), ResultFile.json(result()));
    }
}
