package io.tenorless.measure;

import static java.util.Objects.requireNonNull;

import io.tenorless.solver.Book;
import io.tenorless.solver.Lattice;
import io.tenorless.solver.Meter;
import io.tenorless.solver.Patch;
import io.tenorless.solver.Schedule;
import io.tenorless.solver.Spot;
import io.tenorless.solver.Tile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Each desk's expected loss, marginal, allocation and standalone risk, as surfaces that a tick only interpolates. */
final class DeskSolver {
    private static final int EXPECTED_LOSS = 0;
    private static final int MARGINAL = 1;
    private static final int ALLOCATION = 2;
    private static final int COLUMNS = 3;

    private final Lattice lattice;
    private final Meter meter;
    private final boolean coherent;
    private final Layers layers;
    private final Map<String, BookSolver> standalone = new HashMap<>();
    private final Recent<Tile, Patch> patches = new Recent<>(16);
    private List<String> names = List.of();
    private Book book = new Book(Schedule.EMPTY, List.of());
    private Object revision = new Object();

    DeskSolver(Lattice lattice, Meter meter, boolean coherent) {
        this.lattice = lattice;
        this.meter = meter;
        this.coherent = coherent;
        layers = new Layers(lattice, meter);
    }

    /** One share for each of the ledger's desks, in its order.  */
    List<Method.DeskShare> shares(
            Ledger ledger,
            TileSolution solution,
            Spot spot,
            double risk,
            Hedging.@Nullable Linear hedging,
            IntToDoubleFunction standaloneRisk) {
        follow(ledger);
        if (names.isEmpty()) {
            return List.of();
        }
        Slopes desks =
                new Slopes(patches.get(spot.tile(), tile -> solve(solution, tile)), spot, COLUMNS * names.size());
        double correction = correction(risk, desks.value);
        List<Method.DeskShare> shares = new ArrayList<>(names.size());
        for (int desk = 0; desk < names.size(); desk++) {
            int at = COLUMNS * desk;
            shares.add(new Method.DeskShare(
                    desks.value[at + EXPECTED_LOSS],
                    desks.value[at + MARGINAL],
                    corrected(column -> desks.value[column], at, correction),
                    standaloneRisk.applyAsDouble(desk),
                    hedging == null
                            ? List.of()
                            : List.of(corrected(column -> hedging.of(desks, column), at, correction))));
        }
        return shares;
    }

    /** A part of {@link #shares}, which reads no slope. */
    DeskTotals totals(Ledger ledger, TileSolution solution, Spot spot, double risk) {
        follow(ledger);
        DeskTotals totals = new DeskTotals(names);
        if (names.isEmpty()) {
            return totals;
        }
        double[] values =
                patches.get(spot.tile(), tile -> solve(solution, tile)).values(spot);
        double correction = correction(risk, values);
        for (int desk = 0, at = 0; at < values.length; desk++, at += COLUMNS) {
            totals.values[desk] = -values[at + EXPECTED_LOSS];
            totals.allocations[desk] =
                    values[at + ALLOCATION] + correction * (values[at + MARGINAL] - values[at + EXPECTED_LOSS]);
        }
        return totals;
    }

    private static double correction(double risk, double[] values) {
        double allocated = 0;
        double expectedLoss = 0;
        double marginal = 0;
        for (int at = 0; at < values.length; at += COLUMNS) {
            allocated += values[at + ALLOCATION];
            expectedLoss += values[at + EXPECTED_LOSS];
            marginal += values[at + MARGINAL];
        }
        return AllocationRule.correction(risk, allocated, expectedLoss, marginal);
    }

    private static double corrected(IntToDoubleFunction column, int at, double correction) {
        return column.applyAsDouble(at + ALLOCATION)
                + correction * (column.applyAsDouble(at + MARGINAL) - column.applyAsDouble(at + EXPECTED_LOSS));
    }

    /** Of a desk by its place in the last {@link #shares}. */
    double standalone(int desk, long time, double state) {
        BookSolver solver =
                standalone.computeIfAbsent(names.get(desk), name -> new BookSolver(lattice, meter, coherent));
        Spot spot = solver.locate(book.parts().get(desk), time, state);
        return solver.around(spot).patch().value(spot, TileSolution.RISK);
    }

    private void follow(Ledger ledger) {
        if (revision.equals(ledger.revision())) {
            return;
        }
        revision = ledger.revision();
        List<String> current = List.copyOf(ledger.desks().keySet());
        if (!current.equals(names)) {
            names = current;
            layers.clear();
            standalone.keySet().retainAll(ledger.desks().keySet());
            patches.clear();
        }
        if (ledger.whole().schedule() != book.whole()) {
            patches.clear();
        }
        book = new Book(
                ledger.whole().schedule(),
                ledger.desks().values().stream().map(Ledger.Part::schedule).toList());
    }

    private Patch solve(TileSolution solution, Tile tile) {
        Patch sums = null;
        for (Map.Entry<Double, Double> node : solution.rule().weights().entrySet()) {
            double multiple = node.getKey();
            Patch layer = layers.get(solution.refinement(), multiple).solve(book, tile);
            sums = sums == null ? layer.blank(COLUMNS * names.size()) : sums;
            for (int desk = 0; desk < names.size(); desk++) {
                sums.add(COLUMNS * desk + ALLOCATION, node.getValue(), layer, Layers.FIRST_PART + desk);
                if (multiple == 0 || multiple == 1) {
                    sums.add(
                            COLUMNS * desk + (multiple == 0 ? EXPECTED_LOSS : MARGINAL),
                            1,
                            layer,
                            Layers.FIRST_PART + desk);
                }
            }
        }
        return requireNonNull(sums);
    }
}
