package dev.maynard.acms.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.access.Access;
import dev.maynard.acms.internal.plan.ApplicationPlan;
import dev.maynard.acms.internal.plan.Place;
import dev.maynard.acms.internal.plan.Step;
import dev.maynard.acms.internal.plan.TaskPlan;
import dev.maynard.acms.internal.server.ServerPool;
import dev.maynard.acms.internal.shape.Shape;
import dev.maynard.acms.internal.shape.Shapes;
import dev.maynard.acms.procedure.ProcedureServer;
import java.time.Duration;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A task of one version of an application, with what the controller needs worked out beforehand. */
public final class InstalledTask {
    private final Version version;
    private final TaskPlan plan;
    private final Access access;
    private final Shape input;
    private final Shape output;
    private final Tally tally;
    private final List<Place> places;
    private final IdentityHashMap<Step, String> labels = new IdentityHashMap<>();
    private final ServerPool firstPool;

    InstalledTask(Version version, ApplicationPlan.Listed listed, Shapes shapes) {
        this.version = version;
        this.plan = listed.task();
        this.access = listed.access();
        this.input = shapes.of(plan.input());
        this.output = shapes.of(plan.output());
        this.tally = version.application().tally(plan.name());
        this.places = Place.allIn(plan);
        this.firstPool = firstPoolOf(plan.everyStep());
        Map<String, Integer> counts = new HashMap<>();
        plan.everyStep().forEach(step -> {
            String kind = step instanceof Step.Block block ? block.mode().name() : "TRY";
            if (step instanceof Step.Block || step instanceof Step.Attempt) {
                labels.computeIfAbsent(step, first -> kind + counts.merge(kind, 1, Integer::sum));
            }
        });
    }

    public Version version() {
        return version;
    }

    public InstalledApplication application() {
        return version.application();
    }

    public TaskPlan plan() {
        return plan;
    }

    public String name() {
        return plan.name();
    }

    public Access access() {
        return access;
    }

    public Shape input() {
        return input;
    }

    public Shape output() {
        return output;
    }

    public Tally tally() {
        return tally;
    }

    public List<Place> places() {
        return places;
    }

    public Optional<Place> place(String name) {
        return places.stream().filter(place -> place.name().equals(name)).findFirst();
    }

    public Duration timeLimit() {
        return Objects.requireNonNullElse(plan.timeLimit(), version.plan().timeLimit());
    }

    /** Tells a block or an attempt from the task's others. Labels are stored, with a keyed request's blocks. */
    public String labelOf(Step step) {
        return requireNonNull(labels.get(step));
    }

    public boolean isInLoop(Step step) {
        return plan.everyStep()
                .anyMatch(outer -> outer instanceof Step.Loop loop
                        && Step.flatten(loop.body()).anyMatch(step::equals));
    }

    /** The pool whose wait list admits a request that starts at the beginning, or after an exchange. */
    public ServerPool firstPool(@Nullable Place after) {
        if (after == null) return firstPool;
        return firstPoolOf(plan.everyStep()
                .dropWhile(step -> !step.equals(after.exchange()))
                .skip(1));
    }

    private ServerPool firstPoolOf(Stream<Step> steps) {
        return version.pool(steps.takeWhile(step -> !(step instanceof Step.Asking))
                .flatMap(step -> step instanceof Step.Processing first ? Stream.of(first.serverName()) : Stream.empty())
                .findFirst()
                .orElse(ProcedureServer.DEFAULT));
    }

    @Override
    public String toString() {
        return application().name() + "/" + name();
    }
}
