package io.tenorless.measure;

import io.tenorless.model.Factor;
import io.tenorless.solver.Book;
import io.tenorless.solver.Lattice;
import io.tenorless.solver.Parallel;
import io.tenorless.solver.Patch;
import io.tenorless.solver.Schedule;
import io.tenorless.solver.Spot;
import io.tenorless.solver.Surface;
import io.tenorless.solver.Tile;
import io.tenorless.solver.WorstCase;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A book's risk, value and marginal over one tile, refined until two refinements in a row agree. */
final class TileSolution {
    static final int RISK = 0;
    /** The expected loss under the pricing measure: minus the value. */
    static final int EXPECTED_LOSS = 1;
    /** The expected loss under the worst case: the sum of the marginals. */
    static final int MARGINAL = 2;

    /** The solution without a book, which the risk is measured from. It is zero but for the classical measure. */
    static final int EMPTY_BOOK = 3;

    static final int COLUMNS = 4;

    /** Of the book's size. A refinement cuts the error to a half or a quarter, so what is left is less than this. */
    private static final double TOLERANCE = 5e-5;

    /** Of the charge, in a book whose positions offset each other, so that its charge is small beside its size. */
    private static final double CHARGE_TOLERANCE = 1e-3;

    /** A last change above this may leave an error above 1e-4. */
    private static final double DOUBTFUL = 2e-4;

    /** In node steps. A solve dearer than this is not refined again, which would cost three or four times as much. */
    private static final double REFINABLE_COST = 4e7;

    /** In node steps, over all of the allocation's layers. */
    private static final double ALLOCATION_COST = 1e9;

    private static final int DATES_IN_SIZE = 256;

    private final Lattice lattice;
    private final Layers layers;
    private final Book book;
    private final Tile tile;
    private final List<Spot> probes;
    private final int refinement;
    private final Patch patch;
    private final boolean accurate;
    private double grossByDate = Double.NaN;
    private double leastGross;
    private int datesInGross;
    private @Nullable AllocationRule rule;
    private final Last<Spot, Slopes> lastRead = new Last<>();
    private final Last<Spot, List<WorstCase>> worstCases = new Last<>();

    TileSolution(Lattice lattice, Layers layers, Book book, Tile tile, boolean coherent) {
        this.lattice = lattice;
        this.layers = layers;
        rule = coherent ? AllocationRule.MARGINAL : null;
        this.book = book;
        this.tile = tile;
        probes = List.of(new Spot(tile, 1, 0), new Spot(tile, 0, 0.5), new Spot(tile, 1, 1));
        int level = Lattice.COARSEST + 1;
        List<Patch> first = solve(level, Lattice.COARSEST);
        Patch finer = first.get(0);
        Patch coarser = first.get(1);
        while (!agree(coarser, finer, TOLERANCE) && level < Lattice.FINEST && cost(level) <= REFINABLE_COST) {
            coarser = finer;
            finer = solve(++level).get(0);
        }
        refinement = level;
        patch = finer;
        accurate = agree(coarser, finer, DOUBTFUL);
    }

    Patch patch() {
        return patch;
    }

    Slopes at(Spot spot) {
        return lastRead.get(spot, at -> new Slopes(patch, at, COLUMNS));
    }

    int refinement() {
        return refinement;
    }

    boolean accurate() {
        return accurate;
    }

    AllocationRule rule() {
        if (rule == null) {
            double[] sizes = probes.stream()
                    .mapToDouble(probe -> Math.max(netSize(patch, probe), grossByDate()))
                    .toArray();
            rule = new AllocationRule(
                    multiple -> layers.get(refinement, multiple).solve(book, tile),
                    probes,
                    sizes,
                    ALLOCATION_COST / cost(refinement));
        }
        return rule;
    }

    void sweepForward(double multiple, Spot spot, Surface.Observer observer) {
        layers.get(refinement, multiple).sweepForward(book, spot, observer);
    }

    /** The change in risk at a spot from a schedule that was made from the book's. Empty if it needs a solve of its own. */
    OptionalDouble riskChange(Schedule changed, Spot spot) {
        if (!lattice.isQuadratic() || !accurate) {
            return OptionalDouble.empty();
        }
        List<WorstCase> laws = worstCases.get(
                spot,
                at -> List.of(
                        layers.get(refinement, 1).worstCase(book, at),
                        layers.get(refinement - 1, 1).worstCase(book, at)));
        OptionalDouble finer = laws.get(0).riskChange(changed);
        OptionalDouble coarser = laws.get(1).riskChange(changed);
        if (finer.isEmpty() || coarser.isEmpty()) {
            return OptionalDouble.empty();
        }
        double size = Math.max(netSize(patch, spot), Math.abs(finer.getAsDouble()));
        return Math.abs(finer.getAsDouble() - coarser.getAsDouble()) <= TOLERANCE * size
                ? finer
                : OptionalDouble.empty();
    }

    private double cost(int level) {
        return layers.get(level, 1).cost(book, tile);
    }

    private List<Patch> solve(int... levels) {
        List<Supplier<Patch>> sweeps = new ArrayList<>();
        for (int level : levels) {
            for (int multiple = 1; multiple >= 0; multiple--) {
                Surface surface = layers.get(level, multiple);
                sweeps.add(() -> surface.solve(book, tile));
            }
        }
        List<Patch> solved = Parallel.all(sweeps);
        return IntStream.range(0, levels.length)
                .mapToObj(k -> figures(solved.get(2 * k), solved.get(2 * k + 1)))
                .toList();
    }

    private static Patch figures(Patch whole, Patch empty) {
        Patch figures = whole.blank(COLUMNS);
        figures.add(RISK, 1, whole, Surface.RISK);
        figures.add(MARGINAL, 1, whole, Layers.FIRST_PART);
        figures.add(EXPECTED_LOSS, 1, empty, Layers.FIRST_PART);
        figures.add(EMPTY_BOOK, 1, empty, Surface.RISK);
        figures.add(RISK, -1, empty, Surface.RISK);
        return figures;
    }

    private boolean agree(Patch coarser, Patch finer, double tolerance) {
        for (Spot probe : probes) {
            boolean keepsCharge =
                    Math.abs(charge(finer, probe) - charge(coarser, probe)) <= CHARGE_TOLERANCE * charge(finer, probe);
            for (int column = 0; column < EMPTY_BOOK; column++) {
                double change = Math.abs(finer.value(probe, column) - coarser.value(probe, column));
                boolean small = change <= tolerance * netSize(finer, probe)
                        || (keepsCharge && hasGrossOf(change / tolerance))
                        || change <= tolerance * grossByDate();
                if (!small) {
                    return false;
                }
            }
        }
        return true;
    }

    private static double charge(Patch figures, Spot probe) {
        return figures.value(probe, RISK) - figures.value(probe, EXPECTED_LOSS);
    }

    /** Whether the positions' sizes add up to so much, wherever between today's and its long-run level the factor ends. */
    private boolean hasGrossOf(double size) {
        Factor factor = lattice.factor();
        double now = factor.range().clip(factor.scale().level(lattice.state(tile, 0.5)));
        Schedule schedule = book.whole();
        for (int date = schedule.firstAfter(tile.nextPayment() - 1) + datesInGross;
                leastGross < size && date < schedule.size();
                date++, datesInGross++) {
            leastGross += schedule.get(date).leastGross(now, factor.range().clip(factor.longRunLevel()));
        }
        return leastGross >= size;
    }

    /** No more than the book's gross value. */
    private static double netSize(Patch figures, Spot probe) {
        return Math.max(Math.abs(figures.value(probe, EXPECTED_LOSS)), Math.abs(figures.value(probe, MARGINAL)));
    }

    /**
     * The size of a book whose dates offset each other, found without reading a position. The floors stop a date whose
     * own value is nil, or far out of the money, from asking for unbounded precision.
     */
    private double grossByDate() {
        if (Double.isNaN(grossByDate)) {
            grossByDate = 0;
            int[] dates = {0};
            layers.get(Lattice.COARSEST, 0).sweepForward(book, probes.get(1), (payment, law) -> {
                double floor = Math.max(0.02 * law.expect(Math::abs), 1e-6 * payment.span());
                grossByDate += Math.max(Math.abs(law.expect(loss -> loss)), floor);
                return ++dates[0] < DATES_IN_SIZE;
            });
        }
        return grossByDate;
    }
}
