package io.tenorless.plane;

import io.tenorless.solver.Flows;
import io.tenorless.solver.Layer;
import io.tenorless.solver.LineSpace;
import io.tenorless.solver.Meter;
import io.tenorless.solver.Space;
import io.tenorless.solver.Spot;
import io.tenorless.solver.Tile;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;

/** A group with two states, or with one factor and several assets. */
public final class PlaneSpace implements Space {
    /** On two axes. A refinement costs four times as much there, and cuts the error to about a quarter. */
    private static final double TOLERANCE = 5e-4;

    private static final int KEPT_WINDOWS = 128;

    final Equation equation;
    final Geometry geometry;

    private record Key(Flows flows, Place place) {}

    private final Map<Key, Window> windows = new LinkedHashMap<>();
    private double[] lastLevels = {};
    private double[] lastPoint = {};
    private boolean covered;

    public PlaneSpace(Equation equation) {
        this.equation = equation;
        geometry = new Geometry(equation);
    }

    @Override
    public double[] state(double[] levels) {
        if (!Arrays.equals(levels, lastLevels)) {
            lastPoint = equation.frame.point(levels);
            covered = equation.frame.covers(levels);
            lastLevels = levels.clone();
        }
        return lastPoint;
    }

    @Override
    public boolean covers(double[] levels) {
        state(levels);
        return covered;
    }

    @Override
    public Spot locate(Flows flows, long time, double[] state) {
        return geometry.locate(flows, time, state);
    }

    @Override
    public boolean resolves(Flows flows, long time) {
        return time <= geometry.lastResolved(flows.dateAfter(time));
    }

    @Override
    public List<Spot> probes(Tile tile) {
        return List.of(
                new Spot(tile, 1, 0.15, 0.15),
                new Spot(tile, 0, 0.5, 0.5),
                new Spot(tile, 1, 0.85, 0.85),
                new Spot(tile, 1, 0.15, 0.85),
                new Spot(tile, 1, 0.85, 0.15));
    }

    @Override
    public double tolerance() {
        return equation.frame.axes == 1 ? LineSpace.TOLERANCE : TOLERANCE;
    }

    @Override
    public DoublePredicate grossReaches(Flows flows, Tile tile) {
        return size -> false;
    }

    @Override
    public Layer layer(int refinement, double multiple, Meter meter) {
        return new PlaneLayer(this, refinement, multiple, meter);
    }

    /** Layers are solved side by side, and share their windows. */
    synchronized Window window(Flows flows, Place place) {
        Window window =
                windows.computeIfAbsent(new Key(flows, place), key -> new Window(equation, geometry, flows, place));
        if (windows.size() > KEPT_WINDOWS) {
            windows.remove(windows.keySet().iterator().next());
        }
        return window;
    }
}
