package io.tenorless.engine;

import io.tenorless.measure.Valuation;
import io.tenorless.model.Market;
import io.tenorless.model.Position;
import io.tenorless.solver.Cancellation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A batch's solves, made on another thread before it takes effect. They only fill caches, and so change no result. */
final class Rehearsal implements Runnable {
    private final Respite respite;
    private final Map<Solves, Draft> drafts = new LinkedHashMap<>();
    private final List<Step> steps = new ArrayList<>();
    private final Market model;
    private final Map<String, @Nullable Position> changes;
    private volatile boolean dropped;
    private volatile boolean ended;
    private @Nullable SolveAbandonedException abandoned;

    private record Step(Solve solve, Draft draft, Consumer<Valuation> figures) {}

    Rehearsal(Market model, Map<String, @Nullable Position> changes, Respite respite) {
        this.model = model;
        this.changes = changes;
        this.respite = respite;
    }

    /** Adds figures that the engine will read. */
    void add(Solve solve, Solves solves, Consumer<Valuation> figures) {
        if (!respite.covers(solve)) {
            steps.add(new Step(solve, drafts.computeIfAbsent(solves, key -> key.draft(model, changes)), figures));
        }
    }

    @Override
    public void run() {
        try {
            for (int i = 0; i < steps.size() && abandoned == null && !dropped; i++) {
                take(steps.get(i));
            }
        } finally {
            ended = true;
        }
    }

    boolean hasEnded() {
        return ended;
    }

    /**
     * Puts what was solved in place, now that the book has changed. It waits for nothing: the engine solves the rest.
     *
     * @throws SolveAbandonedException if the host stopped a solve, which would take as long again
     */
    void handOver() {
        if (!ended) {
            drop();
        } else if (abandoned != null) {
            throw abandoned;
        } else {
            drafts.forEach((solves, draft) -> solves.endDraft(draft.solved()));
        }
    }

    void drop() {
        dropped = true;
        drafts.keySet().forEach(solves -> solves.endDraft(null));
    }

    private void take(Step step) {
        try {
            Cancellation.when(() -> dropped, () -> step.draft.warm(step.figures));
        } catch (Cancellation.Cancelled | OutOfMemoryError e) {
            abandoned = new SolveAbandonedException(step.solve, e);
        }
    }
}
