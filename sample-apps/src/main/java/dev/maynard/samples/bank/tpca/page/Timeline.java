package dev.maynard.samples.bank.tpca.page;

import dev.maynard.samples.bank.tpca.result.Slice;
import java.util.ArrayList;
import java.util.List;

/** A run's slices, joined into longer stretches. A joined slice has the highest of its parts' 90th percentiles. */
record Timeline(List<Slice> slices) {

    double seconds() {
        return slices.isEmpty() ? 0 : slices.get(slices.size() - 1).endSecond();
    }

    double sliceSeconds() {
        return slices.isEmpty() ? 0 : slices.get(0).endSecond();
    }

    Timeline inAtMost(int points) {
        int group = (slices.size() + points - 1) / points;
        if (group <= 1) return this;
        List<Slice> joined = new ArrayList<>();
        for (int from = 0; from < slices.size(); from += group) {
            joined.add(join(from, Math.min(slices.size(), from + group)));
        }
        return new Timeline(joined);
    }

    /** For each slice that has so many behind it, itself and those before it. */
    List<Slice> running(int window) {
        List<Slice> averages = new ArrayList<>();
        for (int to = window; to <= slices.size(); to++) averages.add(join(to - window, to));
        return averages;
    }

    private Slice join(int from, int to) {
        double rates = 0;
        double weightedMillis = 0;
        double p90 = 0;
        for (Slice slice : slices.subList(from, to)) {
            rates += slice.tps();
            weightedMillis += slice.tps() * slice.meanMillis();
            p90 = Math.max(p90, slice.p90Millis());
        }
        return new Slice(
                slices.get(to - 1).endSecond(), rates / (to - from), rates == 0 ? 0 : weightedMillis / rates, p90);
    }
}
