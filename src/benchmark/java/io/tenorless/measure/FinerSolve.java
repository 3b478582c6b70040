package io.tenorless.measure;

import io.tenorless.model.Market;
import io.tenorless.model.Position;
import io.tenorless.solver.Baseline;
import io.tenorless.solver.Dynamics;
import io.tenorless.solver.EntropicDriver;
import io.tenorless.solver.Ergodic;
import io.tenorless.solver.Hedger;
import io.tenorless.solver.Layer;
import io.tenorless.solver.LineSpace;
import io.tenorless.solver.Meter;
import io.tenorless.solver.Space;
import io.tenorless.solver.Spot;
import java.util.List;
import java.util.OptionalLong;

/** A book's charge on a lattice with a quarter of the spacing that the solver chose, and a sixteenth of the step. */
public final class FinerSolve {
    private FinerSolve() {}

    public static double charge(Market market, List<Position> positions, long time, double level) {
        Dynamics dynamics = new Dynamics(market);
        Hedger hedger = Hedger.of(dynamics);
        Space space = new LineSpace(
                dynamics,
                EntropicDriver.forward(dynamics, hedger, Baseline.of(dynamics, Ergodic.solve(dynamics, hedger))));
        Ledger ledger = new Ledger(market, OptionalLong.empty());
        positions.forEach(ledger::put);
        BookSolver solver = new BookSolver(space, new Meter(), false);
        Spot spot = solver.locate(ledger.whole().flows(), time, space.state(new double[] {level}));
        int finer = solver.around(spot).refinement() + 4;
        return solver.layer(spot, finer, 1).value(spot, Layer.RISK)
                - solver.layer(spot, finer, 0).value(spot, Layer.FIRST_PART);
    }
}
