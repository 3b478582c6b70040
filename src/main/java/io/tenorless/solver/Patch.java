package io.tenorless.solver;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some columns of a solution over one tile: four times by a few nodes. This is all that a tick reads. */
public final class Patch {
    /** The steps of a tile at which values are kept: its Chebyshev points. */
    static final int[] STEPS = {0, 2, 6, 8};

    private static final int STENCIL = 6;
    private static final double[] LAGRANGE = {-1.0 / 120, 1.0 / 24, -1.0 / 12, 1.0 / 12, -1.0 / 24, 1.0 / 120};

    private final int columns;
    private final int nodes;
    /** Where the tile starts, and how wide it is, in this patch's nodes. */
    private final double left;

    private final double width;
    private final double spacing;
    /** Where each node is in the mesh. */
    private final int[] sources;

    private final List<Patch> landings;
    /** A row of columns for each time and node. */
    private final double[][] values;

    // Scratch space, so a patch is read by one thread at a time.
    private final double[] inTime = new double[STEPS.length];
    private final double[] inState = new double[STENCIL];
    private final double[] ofSlope = new double[STENCIL];
    private final double[] now;
    private final double[] sums;

    /** Over the states from {@code low} to {@code high}. */
    Patch(Mesh mesh, double low, double high, int columns, Jumps jumps) {
        this(
                mesh,
                low,
                high,
                columns,
                IntStream.range(0, jumps.count())
                        .mapToObj(k -> new Patch(
                                mesh, low + jumps.factorMove(k), high + jumps.factorMove(k), columns, List.of()))
                        .toList());
    }

    private Patch(Mesh mesh, double low, double high, int columns, List<Patch> landings) {
        // Counted from the origin, so that patches on different windows of one spacing have the same nodes.
        spacing = mesh.spacing();
        double position = (low - mesh.origin()) / spacing;
        long first = (long) Math.floor(position) - 2;
        left = position - (double) first;
        width = (high - low) / spacing;
        nodes = (int) (left + width) + 4;
        sources = IntStream.range(0, nodes)
                .map(node -> mesh.nearest(first + node))
                .toArray();
        this.columns = columns;
        this.landings = landings;
        values = new double[STEPS.length * nodes][columns];
        now = new double[columns];
        sums = new double[columns];
    }

    private Patch(Patch shape, int columns) {
        sources = shape.sources;
        landings =
                shape.landings.stream().map(landing -> landing.blank(columns)).toList();
        left = shape.left;
        width = shape.width;
        spacing = shape.spacing;
        nodes = shape.nodes;
        this.columns = columns;
        values = new double[STEPS.length * nodes][columns];
        now = new double[columns];
        sums = new double[columns];
    }

    /** A patch of zeros over the same nodes, to gather the columns of several. */
    public Patch blank(int columnCount) {
        return new Patch(this, columnCount);
    }

    /** Adds {@code weight} times a column of another patch over the same nodes to a column of this one. */
    public void add(int column, double weight, Patch source, int sourceColumn) {
        for (int row = 0; row < STEPS.length * nodes; row++) {
            values[row][column] += weight * source.values[row][sourceColumn];
        }
        for (int k = 0; k < landings.size(); k++) {
            landings.get(k).add(column, weight, source.landings.get(k), sourceColumn);
        }
    }

    /** For each jump, the same columns at the states where it lands. */
    public List<Patch> landings() {
        return landings;
    }

    public double value(Spot spot, int column) {
        return values(spot)[column];
    }

    /** Every column's value, in an array that lasts until the next call. */
    public double[] values(Spot spot) {
        read(spot, sums, null);
        return sums;
    }

    /** Writes every column's value, and its derivative in the state into {@code slope}, which starts at zero. */
    public void read(Spot spot, double[] value, double @Nullable [] slope) {
        timeWeights(spot.elapsed());
        int from = stateWeights(spot.across());
        // Differences from one node keep a constant exact, and its slope zero.
        double[] reference = values[from + 2];

        Arrays.fill(value, 0);
        for (int j = 0; j < STENCIL; j++) {
            interpolateInTime(from + j, reference);
            accumulate(inState[j], value);
            if (slope != null) {
                accumulate(ofSlope[j] / spacing, slope);
            }
        }
        for (int column = 0; column < columns; column++) {
            value[column] += reference[column];
        }
    }

    // Two short loops over whole rows, which the compiler turns into vector instructions.
    private void interpolateInTime(int node, double[] reference) {
        double[] a = values[node];
        double[] b = values[nodes + node];
        double[] c = values[2 * nodes + node];
        double[] d = values[3 * nodes + node];
        double[] out = now;
        double ofB = inTime[1];
        double ofC = inTime[2];
        double ofD = inTime[3];
        for (int column = 0; column < out.length; column++) {
            double first = a[column];
            out[column] = (first - reference[column])
                    + ofB * (b[column] - first)
                    + ofC * (c[column] - first)
                    + ofD * (d[column] - first);
        }
    }

    private void accumulate(double weight, double[] target) {
        double[] row = now;
        for (int column = 0; column < row.length; column++) {
            target[column] += weight * row[column];
        }
    }

    void set(int time, int column, double[] onGrid) {
        for (int node = 0; node < nodes; node++) {
            values[time * nodes + node][column] = onGrid[sources[node]];
        }
        landings.forEach(landing -> landing.set(time, column, onGrid));
    }

    /** Adds the weights with which {@link #read} takes one of the times from each node of the grid. */
    void addWeights(Spot spot, int time, double[] onGrid) {
        int from = stateWeights(spot.across());
        timeWeights(spot.elapsed());
        for (int j = 0; j < STENCIL; j++) {
            onGrid[sources[from + j]] += inTime[time] * inState[j];
        }
    }

    private void timeWeights(double elapsed) {
        double a = elapsed * Lattice.TILE_STEPS;
        double b = a - 2;
        double c = a - 6;
        double d = a - 8;
        inTime[0] = b * c * d * (-1.0 / 96);
        inTime[1] = a * c * d * (1.0 / 48);
        inTime[2] = a * b * d * (-1.0 / 48);
        inTime[3] = a * b * c * (1.0 / 96);
    }

    /** Lagrange weights on six nodes, built as products from the left and from the right. Returns the first node. */
    private int stateWeights(double across) {
        double position = left + across * width;
        int from = Math.max(0, Math.min(nodes - STENCIL, (int) position - 2));
        double x = position - from;
        double product = 1;
        double derivative = 0;
        for (int j = 0; j < STENCIL; j++) {
            inState[j] = product * LAGRANGE[j];
            ofSlope[j] = derivative * LAGRANGE[j];
            derivative = derivative * (x - j) + product;
            product *= x - j;
        }
        product = 1;
        derivative = 0;
        for (int j = STENCIL - 1; j >= 0; j--) {
            ofSlope[j] = ofSlope[j] * product + inState[j] * derivative;
            inState[j] *= product;
            derivative = derivative * (x - j) + product;
            product *= x - j;
        }
        return from;
    }
}
