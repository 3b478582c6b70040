package io.tenorless.measure;

import io.tenorless.model.Factor;
import io.tenorless.solver.Driver;
import io.tenorless.solver.Dynamics;
import io.tenorless.solver.Lattice;
import io.tenorless.solver.Meter;
import io.tenorless.solver.Schedule;
import io.tenorless.solver.Spot;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** A measure that is one driver on the lattice. */
final class LatticeMethod implements Method {
    private final Factor factor;
    private final Lattice lattice;
    private final Hedging hedging;
    private final BookSolver solver;
    private final DeskSolver deskSolver;
    private double lastLevel = Double.NaN;
    private double lastState;

    LatticeMethod(Dynamics dynamics, Driver driver, Hedging hedging, boolean coherent, Meter meter) {
        factor = dynamics.factor();
        lattice = new Lattice(dynamics, driver);
        this.hedging = hedging;
        solver = new BookSolver(lattice, meter, coherent);
        deskSolver = new DeskSolver(lattice, meter, coherent);
    }

    @Override
    public Reading read(Schedule schedule, long time, double[] levels) {
        double exact = exactState(levels[0]);
        double state = lattice.states().clip(exact);
        Spot spot = solver.locate(schedule, time, state);
        TileSolution solution = solver.around(spot);
        Slopes book = solution.at(spot);
        Set<Flag> flags = EnumSet.noneOf(Flag.class);
        if (state != exact) {
            flags.add(Flag.LEVEL_BEYOND_GRID);
        }
        if (!solution.accurate()) {
            flags.add(Flag.LOW_ACCURACY);
        }
        Hedging.Linear hedge = hedging.at(state, book);
        return new Reading(
                book.value[TileSolution.RISK],
                book.value[TileSolution.EXPECTED_LOSS],
                book.value[TileSolution.MARGINAL],
                hedge == null ? List.of() : List.of(hedge.of(book, TileSolution.RISK)),
                flags);
    }

    @Override
    public double riskChange(Schedule before, Schedule after, long time, double[] levels) {
        Spot spot = solver.locate(before, time, state(levels[0]));
        return solver.around(spot)
                .riskChange(after, spot)
                .orElseGet(() -> Method.super.riskChange(before, after, time, levels));
    }

    @Override
    public Shares allocate(Schedule schedule, int owners, long time, double[] levels) {
        Spot spot = solver.locate(schedule, time, state(levels[0]));
        return PositionSweeps.allocate(solver.around(spot), spot, time, owners, factor.symbol());
    }

    @Override
    public List<DeskShare> desks(Ledger ledger, long time, double[] levels) {
        double state = state(levels[0]);
        Spot spot = solver.locate(ledger.whole().schedule(), time, state);
        TileSolution solution = solver.around(spot);
        Slopes book = solution.at(spot);
        double risk = book.value[TileSolution.RISK];
        return deskSolver.shares(
                ledger,
                solution,
                spot,
                risk,
                hedging.at(state, book),
                desk -> ledger.desks().size() == 1 ? risk : deskSolver.standalone(desk, time, state));
    }

    @Override
    public DeskTotals deskTotals(Ledger ledger, long time, double[] levels) {
        Spot spot = solver.locate(ledger.whole().schedule(), time, state(levels[0]));
        TileSolution solution = solver.around(spot);
        return deskSolver.totals(ledger, solution, spot, solution.at(spot).value[TileSolution.RISK]);
    }

    /** A level's state, or the nearest that the lattice has. */
    double state(double level) {
        return lattice.states().clip(exactState(level));
    }

    /** A tick asks several times, and the logarithm is among its dearest steps. */
    private double exactState(double level) {
        if (level != lastLevel) {
            lastState = factor.scale().state(level);
            lastLevel = level;
        }
        return lastState;
    }

    /** A multiple of the book at the first refinement, without the check of its error: for charts and quantiles. */
    Slopes roughly(Schedule schedule, long time, double state, double multiple) {
        Spot spot = solver.locate(schedule, time, lattice.states().clip(state));
        return new Slopes(solver.layer(spot, 0, multiple), spot, Layers.FIRST_PART + 1);
    }
}
