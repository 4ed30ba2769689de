package dev.maynard.benchmarks.commit;

import dev.maynard.benchmarks.contender.Contender;
import dev.maynard.benchmarks.jvm.Figures;
import dev.maynard.benchmarks.load.Work;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One work at one thread count. The figures without a name are Maynard's, and the peer's are from Narayana's better
 * setting. Those of a contender that was left out are null, as is the target of a row that is not a standard one.
 */
record Row(
        Work work,
        int threads,
        @Nullable Double rate,
        String peer,
        @Nullable Double peerRate,
        @Nullable Double ratio,
        @Nullable Double target,
        @Nullable Boolean targetMet,
        @Nullable Double p99Micros,
        @Nullable Double peerP99Micros,
        @Nullable Double syncsPerCommit,
        @Nullable Double peerSyncsPerCommit,
        List<Score> contenders) {

    static Row of(Work work, int threads, List<Score> scores, List<Target> targets) {
        Optional<Score> maynard = scores.stream()
                .filter(score -> score.name() == Contender.MAYNARD)
                .findAny();
        Optional<Score> peer =
                scores.stream().filter(score -> score.name().isNarayana()).max(Comparator.comparing(Score::rate));
        Optional<Double> ratio = peer.filter(theirs -> theirs.rate() > 0)
                .flatMap(theirs -> maynard.map(ours -> Figures.rounded(ours.rate() / theirs.rate())));
        Optional<Double> target = targets.stream()
                .filter(standard -> standard.work() == work && standard.threads() == threads)
                .map(Target::ratio)
                .findAny();
        return new Row(
                work,
                threads,
                maynard.map(Score::rate).orElse(null),
                Contender.NARAYANA.toString(),
                peer.map(Score::rate).orElse(null),
                ratio.orElse(null),
                target.orElse(null),
                ratio.flatMap(got -> target.map(wanted -> got >= wanted)).orElse(null),
                maynard.map(Score::p99Micros).orElse(null),
                peer.map(Score::p99Micros).orElse(null),
                maynard.map(Score::syncsPerCommit).orElse(null),
                peer.map(Score::syncsPerCommit).orElse(null),
                scores);
    }

    /**
     * Names each contender that cannot have synced its commits. One sync can serve at most one commit from each
     * thread. Half of that is allowed, for the edges of the window; other processes can only raise the count.
     */
    List<String> unsynced() {
        return contenders.stream()
                .filter(score -> work != Work.ONE_PHASE)
                .filter(score -> score.syncsPerCommit() != null && score.syncsPerCommit() < 0.5 / threads)
                .map(score -> score.name() + " made " + score.syncsPerCommit() + " syncs for each commit on " + work
                        + " with " + threads + " threads, too few for its commits to be durable.")
                .toList();
    }
}
