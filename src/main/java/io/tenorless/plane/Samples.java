package io.tenorless.plane;

import io.tenorless.model.Range;
import io.tenorless.solver.LevelLaw;
import io.tenorless.solver.Payment;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How each node reads a payment. Within a piece every position is linear, so a mass and a moment say all. */
final class Samples {
    private int size;
    private int[] nodes = new int[1024];
    private int[] pieces = new int[1024];
    private double[] masses = new double[1024];
    private double[] moments = new double[1024];

    int size() {
        return size;
    }

    void clear() {
        size = 0;
    }

    void add(int node, int piece, double mass, double level) {
        if (size > 0 && nodes[size - 1] == node && pieces[size - 1] == piece) {
            masses[size - 1] += mass;
            moments[size - 1] += mass * level;
            return;
        }
        if (size == nodes.length) {
            nodes = Arrays.copyOf(nodes, 2 * size);
            pieces = Arrays.copyOf(pieces, 2 * size);
            masses = Arrays.copyOf(masses, 2 * size);
            moments = Arrays.copyOf(moments, 2 * size);
        }
        nodes[size] = node;
        pieces[size] = piece;
        masses[size] = mass;
        moments[size++] = mass * level;
    }

    void normalise(int from, double total) {
        for (int s = from; s < size; s++) {
            masses[s] /= total;
            moments[s] /= total;
        }
    }

    /** Adds the expected loss of a part of the payment that was sampled. */
    void addPart(Payment whole, Payment part, double[] target) {
        double[] intercept = new double[whole.pieces()];
        double[] slope = new double[whole.pieces()];
        for (int piece = 0, own = 0; piece < slope.length; piece++) {
            own = piece == 0 ? 0 : part.pieceAt(whole.top(piece - 1), own);
            intercept[piece] = part.loss(own, 0);
            slope[piece] = part.slope(own);
        }
        for (int s = 0; s < size; s++) {
            target[nodes[s]] += intercept[pieces[s]] * masses[s] + slope[pieces[s]] * moments[s];
        }
    }

    /**
     * The level's law, cut at the payment's breaks and at some more levels. Each interval's mass is split between its
     * two ends so as to keep its moment.
     */
    LevelLaw law(Payment payment, DoubleStream knots, double[] probabilities, double clipped) {
        int last = payment.pieces() - 1;
        Range range = new Range(payment.top(0), payment.top(last - 1));
        double[] edges = DoubleStream.concat(
                        knots.map(range::clip).filter(knot -> isClearOfBreaks(payment, knot)),
                        IntStream.range(0, last).mapToDouble(payment::top))
                .sorted()
                .distinct()
                .toArray();
        int[] firstEdge = new int[last];
        Arrays.setAll(firstEdge, piece -> Arrays.binarySearch(edges, payment.top(piece)));

        // Points 2k + 1 and 2k + 2 are the ends of the interval after edge k. The outermost two are beyond the range.
        double[] levels = new double[2 * edges.length];
        double[] law = new double[levels.length];
        double[] losses = new double[levels.length];
        for (int k = 0; k < edges.length; k++) {
            levels[2 * k] = k == 0 ? edges[k] : Math.nextDown(edges[k]);
            levels[2 * k + 1] = k == edges.length - 1 ? edges[k] : Math.nextUp(edges[k]);
        }
        for (int s = 0; s < size; s++) {
            double mass = probabilities[nodes[s]] * masses[s];
            int piece = pieces[s];
            if (piece == 0 || piece == last) {
                law[piece == 0 ? 0 : law.length - 1] += mass;
                continue;
            }
            int found = Arrays.binarySearch(edges, firstEdge[piece - 1] + 1, firstEdge[piece], moments[s] / masses[s]);
            int left = 2 * (found >= 0 ? found : -found - 2) + 1;
            double width = levels[left + 1] - levels[left];
            double right = width > 0 ? (probabilities[nodes[s]] * moments[s] - mass * levels[left]) / width : 0;
            law[left] += mass - right;
            law[left + 1] += right;
        }
        Arrays.setAll(losses, p -> p == 0 ? payment.loss(0, 0) : payment.lossAt(levels[p]));
        return new LevelLaw(levels, law, losses, range, clipped);
    }

    private static boolean isClearOfBreaks(Payment payment, double knot) {
        int piece = payment.pieceAt(knot, 0);
        double margin = 1e-7 * Math.abs(knot) + 1e-12;
        return piece > 0
                && piece < payment.pieces() - 1
                && knot - payment.top(piece - 1) > margin
                && payment.top(piece) - knot > margin;
    }
}
