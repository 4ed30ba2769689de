package dev.maynard.benchmarks.monitor;

import dev.maynard.benchmarks.jvm.Compilers;
import dev.maynard.benchmarks.jvm.Figures;
import dev.maynard.benchmarks.monitor.Crowd.Manners;
import dev.maynard.benchmarks.monitor.MonitorReport.Overload;
import dev.maynard.benchmarks.monitor.MonitorReport.Row;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Puts one kind of request to servers that share a database, and counts every success for the audit. */
final class Trial {
    static final int CLIENTS = 16;

    private static final int OVERLOAD = 10;

    /** The lengths of a run. */
    record Timing(Duration warmUp, int rounds, Duration window) {}

    /** An overload's place in both parts of the report. */
    record Strain(Row row, Overload overload) {}

    private final Requests requests;
    private final Timing timing;
    private final Consumer<String> progress;
    private long served;

    Trial(Requests requests, Timing timing, Consumer<String> progress) {
        this.requests = requests;
        this.timing = timing;
        this.progress = progress;
    }

    long served() {
        return served;
    }

    /** The servers take turns, in a rotating order, so that a drifting machine favours none. The best peer counts. */
    Row race(Server monitor, List<Server> peers, double target) throws Exception {
        List<Server> order = new ArrayList<>(peers);
        order.add(monitor);
        Map<Server, List<Tally>> laps = new HashMap<>();
        for (Server server : order) {
            progress.accept("Warming up " + server.name() + " on " + requests.task() + ".");
            Duration part = timing.warmUp().dividedBy(Compilers.PAUSES);
            for (int i = 0; i < Compilers.PAUSES; i++) {
                lap(server, part);
                Compilers.awaitIdle(server.pid(), part);
            }
        }
        for (int round = 1; round <= timing.rounds(); round++) {
            for (Server server : order) {
                Tally lap = lap(server, timing.window());
                laps.computeIfAbsent(server, first -> new ArrayList<>()).add(lap);
                progress.accept("Round " + round + ", " + server.name() + ": " + lap.rate() + " a second.");
            }
            Collections.rotate(order, 1);
        }
        Server best = Collections.max(
                peers, Comparator.comparingDouble(peer -> median(Objects.requireNonNull(laps.get(peer)), Tally::rate)));
        return row(
                requests.task(),
                CLIENTS,
                Objects.requireNonNull(laps.get(monitor)),
                best.name(),
                Objects.requireNonNull(laps.get(best)),
                target);
    }

    /** Ten times the clients that keep every server busy, set against laps at the peak just before and after. */
    Strain overload(String work, Server monitor, Probe probe, Manners manners, @Nullable Double target)
            throws Exception {
        progress.accept("Overloading the monitor: " + work + ".");
        List<Tally> peak = new ArrayList<>(List.of(lap(monitor, timing.window())));
        List<Tally> laps = new ArrayList<>();
        List<Double> heap = new ArrayList<>();
        try (Crowd crowd = new Crowd(monitor, requests, OVERLOAD * CLIENTS, manners, Long.MAX_VALUE)) {
            // The code that sheds has not run yet.
            crowd.measure(timing.warmUp().dividedBy(4));
            heap.add(probe.liveMegabytes());
            for (int round = 0; round < timing.rounds(); round++) {
                crowd.measure(runUp());
                laps.add(crowd.measure(timing.window()));
                heap.add(probe.liveMegabytes());
            }
            served += crowd.stop();
        }
        peak.add(lap(monitor, timing.window()));
        return new Strain(
                row(work, OVERLOAD * CLIENTS, laps, "maynard, " + CLIENTS + " clients", peak, target),
                new Overload(work, median(laps, Tally::shedRate), median(laps, Tally::shedP99Millis), heap));
    }

    private Tally lap(Server server, Duration window) throws Exception {
        try (Crowd crowd = new Crowd(server, requests, CLIENTS, Manners.WAITS, Long.MAX_VALUE)) {
            crowd.measure(runUp());
            Tally lap = crowd.measure(window);
            served += crowd.stop();
            return lap;
        }
    }

    private Duration runUp() {
        return timing.window().dividedBy(10);
    }

    private static Row row(
            String work, int clients, List<Tally> ours, String peer, List<Tally> theirs, @Nullable Double target) {
        double rate = median(ours, Tally::rate);
        double peerRate = median(theirs, Tally::rate);
        return new Row(
                work,
                clients,
                rate,
                peer,
                peerRate,
                peerRate == 0 ? 0 : Figures.rounded(rate / peerRate),
                target,
                median(ours, Tally::p99Millis),
                median(theirs, Tally::p99Millis));
    }

    private static double median(List<Tally> laps, ToDoubleFunction<Tally> figure) {
        return Figures.rounded(Figures.median(laps.stream().mapToDouble(figure)));
    }
}
