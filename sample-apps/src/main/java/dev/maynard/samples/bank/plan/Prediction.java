package dev.maynard.samples.bank.plan;

import dev.maynard.samples.bank.console.Figures;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.plan.model.QueueingModel;
import dev.maynard.samples.bank.tpca.result.Costs;
import dev.maynard.samples.bank.tpca.result.Level;
import dev.maynard.samples.bank.tpca.result.TpcaResult;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;

/** What the queueing model makes of a TPC-A result's light run, beside what the steady run then measured. */
public record Prediction(QueueingModel model, TpcaResult result) {
    public static final double SHARE = 0.9;
    public static final double LIMIT_MILLIS = 2000;
    /** With fewer, the processor time is mostly that of an idle JVM and its compiler. */
    private static final int ENOUGH_TRANSACTIONS = 200;

    /** Empty without a light run in which the bank's processor time could be seen. */
    public static Optional<Prediction> of(TpcaResult result) {
        return result.levels(Level.Purpose.LIGHT).stream()
                .findFirst()
                .flatMap(light -> model(light, result.configuration().processors()))
                .map(model -> new Prediction(model, result));
    }

    /**
     * The emulator, the bank and a local database share the machine's processors, so together they are the back end.
     * Whatever else a response took is the delay.
     */
    public static Optional<QueueingModel> model(Level level, int processors) {
        Costs costs = level.costs();
        if (costs.bankCpuMillis() == null || level.measurement().response().count() == 0) return Optional.empty();
        double cpu = costs.bankCpuMillis()
                + Objects.requireNonNullElse(costs.databaseCpuMillis(), 0.0)
                + Objects.requireNonNullElse(costs.emulatorCpuMillis(), 0.0);
        if (!(cpu > 0) || processors < 1) return Optional.empty();
        double delay = Math.max(0, level.measurement().response().meanMillis() - cpu);
        return Optional.of(new QueueingModel(1, 0, processors, cpu, delay));
    }

    public double maxQualifiedTps() {
        return model.maxQualifiedTps(SHARE, LIMIT_MILLIS);
    }

    /** How far the prediction is above the measured maximum. Empty if the run did not find the maximum. */
    public OptionalDouble errorPercent() {
        return whyNotAMaximum().isPresent()
                ? OptionalDouble.empty()
                : OptionalDouble.of(100 * (maxQualifiedTps() / result.tps() - 1));
    }

    private Optional<String> whyNotAMaximum() {
        Level steady = result.steady();
        if (result.mode() != TpcaResult.Mode.SEARCH) return Optional.of("was set, not searched for");
        if (result.tps() == 0 || steady.measurement().response().p90Millis() >= LIMIT_MILLIS) {
            return Optional.of("missed the response-time limit");
        }
        boolean aHigherLoadWasTried =
                result.levels(Level.Purpose.TRIAL).stream().anyMatch(trial -> trial.offeredTps() > steady.offeredTps());
        return aHigherLoadWasTried ? Optional.empty() : Optional.of("is the highest that the search could try");
    }

    /** Whether the light run was too small to give service times worth the name. */
    public boolean isRough() {
        return lightTransactions() < ENOUGH_TRANSACTIONS;
    }

    private long lightTransactions() {
        return result.levels(Level.Purpose.LIGHT).get(0).measurement().traffic().committed();
    }

    /** The prediction and the measurement, for people. */
    public String sentence() {
        if (!isRough()) return comparison();
        return comparison() + " The prediction is rough: the light run had only "
                + Text.count(lightTransactions(), "transaction") + ".";
    }

    private String comparison() {
        String predicted = "The queueing model predicts a maximum qualified throughput of "
                + Figures.of(maxQualifiedTps()) + " tps";
        String measured = Figures.rate(result.tps()) + " tps";
        OptionalDouble error = errorPercent();
        if (error.isEmpty()) {
            return predicted + ". The measured " + measured + " "
                    + whyNotAMaximum().orElseThrow() + ", so it is no test of that.";
        }
        return predicted + ", which is " + Figures.fixed(Math.abs(error.getAsDouble()), 1) + "% "
                + (error.getAsDouble() < 0 ? "below" : "above") + " the measured " + measured + ".";
    }

    /** The same for programs. */
    public Map<String, Object> fields() {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("predictedTps", Math.round(maxQualifiedTps() * 10) / 10.0);
        fields.put("predictionIsRough", isRough());
        errorPercent().ifPresent(error -> fields.put("predictionErrorPercent", Math.round(error * 10) / 10.0));
        return fields;
    }
}
