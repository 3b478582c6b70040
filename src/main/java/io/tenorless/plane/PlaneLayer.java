package io.tenorless.plane;

import io.tenorless.solver.Flows;
import io.tenorless.solver.Layer;
import io.tenorless.solver.Meter;
import io.tenorless.solver.Patch;
import io.tenorless.solver.Portfolio;
import io.tenorless.solver.Schedule;
import io.tenorless.solver.Spot;
import io.tenorless.solver.Tile;
import io.tenorless.solver.WorstCase;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One multiple of a book at one refinement, on a chain of stages that ends at the tile's own. */
final class PlaneLayer implements Layer {
    /** For each place in the chain, so that a level near the edge of a window costs no solve as it crosses back. */
    private static final int KEPT_STAGES = 3;

    /** What a node costs against one of a one-factor lattice, as far as refining is concerned. */
    private static final double NODE_COST = 4;

    private final PlaneSpace space;
    private final Equation equation;
    private final Geometry geometry;
    private final int refinement;
    private final double multiple;
    private final Meter meter;
    private final Map<Integer, Deque<Stage>> stages = new HashMap<>();

    PlaneLayer(PlaneSpace space, int refinement, double multiple, Meter meter) {
        this.space = space;
        equation = space.equation;
        geometry = space.geometry;
        this.refinement = refinement;
        this.multiple = multiple;
        this.meter = meter;
    }

    @Override
    public Patch solve(Portfolio book, Tile tile) {
        Stage stage = chain(book.whole(), places(book.whole(), tile));
        long time = geometry.time(tile, 4);
        double[][] slice = stage.at(time, book);
        stage.forgetBefore(time);
        Patch patch = patch(stage.sheet, tile, slice.length);
        for (int k = Patch.QUARTERS.size() - 1; k >= 0; k--) {
            long next = geometry.time(tile, Patch.QUARTERS.get(k));
            // Any payment within the tile is already past.
            stage.sweep().back(slice, time, next, Sweep.NOTHING);
            time = next;
            for (int row = 0; row < slice.length; row++) {
                patch.set(k, row, slice[row]);
            }
        }
        return patch;
    }

    @Override
    public void sweepForward(Portfolio book, Spot spot, Observer observer) {
        Tile tile = spot.tile();
        Stage stage = chain(book.whole(), places(book.whole(), tile));
        long time = geometry.time(tile, 4);
        double[] probabilities = acrossTile(stage, stage.at(time, book)[0], spot, observer);
        long last = book.whole().lastDate();
        while (time < last) {
            long to = Math.min(stage.end, last);
            boolean more =
                    stage.sweep().forward(probabilities, time, to, stage.at(to, book)[0], book.whole(), observer);
            stage.rest();
            if (!more || stage.coarser == null) {
                return;
            }
            probabilities = stage.handoff(stage.coarser.at(to, book)[0]).push(probabilities);
            stage = stage.coarser;
            time = to;
        }
    }

    @Override
    public double cost(Portfolio book, Tile tile) {
        Flows flows = book.whole();
        double cost = 0;
        for (Place place : places(flows, tile)) {
            long to = Math.max(geometry.time(tile, 4), Math.min(place.to(), flows.lastDate()));
            double steps = (double) (to - tile.start()) / geometry.step(place.stage(), refinement);
            for (Schedule schedule : flows.schedules().values()) {
                steps += schedule.firstAfter(to) - schedule.firstAfter(tile.nextPayment() - 1);
            }
            cost += steps
                    * space.window(flows, place).sheet(refinement, multiple).size();
        }
        return cost * NODE_COST * (equation.hasFriction() ? 2 : 1);
    }

    @Override
    public boolean holdsWorstCase(Portfolio book, Tile tile) {
        return places(book.whole(), tile).stream()
                .allMatch(place -> space.window(book.whole(), place).holdsWorstCase(multiple));
    }

    @Override
    public Optional<WorstCase> worstCase(Portfolio book, Spot spot) {
        return Optional.empty();
    }

    /** The last stage of a chain over these places, the coarsest first. */
    Stage chain(Flows flows, List<Place> places) {
        Stage stage = null;
        for (Place place : places) {
            stage = stage(place, space.window(flows, place).sheet(refinement, multiple), stage);
        }
        stages.keySet().removeIf(index -> index >= places.size());
        return Objects.requireNonNull(stage);
    }

    private List<Place> places(Flows flows, Tile tile) {
        return IntStream.rangeClosed(0, tile.stage())
                .mapToObj(stage -> geometry.place(flows, tile, stage))
                .toList();
    }

    private Stage stage(Place place, Sheet sheet, @Nullable Stage coarser) {
        long end = coarser == null ? Long.MAX_VALUE : place.to();
        long step = geometry.step(place.stage(), refinement);
        Deque<Stage> kept = stages.computeIfAbsent(place.stage(), index -> new ArrayDeque<>());
        Stage stage = kept.stream()
                .filter(other ->
                        other.end == end && other.sheet.equals(sheet) && Objects.equals(other.coarser, coarser))
                .findFirst()
                .orElseGet(() -> new Stage(
                        equation,
                        sheet,
                        coarser,
                        end,
                        Geometry.TILE_STEPS * geometry.step(place.stage(), 0),
                        () -> new Sweep(equation, sheet, step, multiple, meter)));
        kept.remove(stage);
        kept.forEach(Stage::rest);
        kept.addFirst(stage);
        if (kept.size() > KEPT_STAGES) {
            kept.removeLast();
        }
        return stage;
    }

    /** The probabilities at the tile's end. */
    private double[] acrossTile(Stage stage, double[] riskAtEnd, Spot spot, Observer observer) {
        Tile tile = spot.tile();
        int times = Patch.QUARTERS.size();
        double[][] risk = new double[times][];
        risk[times - 1] = riskAtEnd;
        long[] at = Patch.QUARTERS.stream()
                .mapToLong(quarters -> geometry.time(tile, quarters))
                .toArray();
        for (int k = times - 2; k > 0; k--) {
            risk[k] = risk[k + 1].clone();
            stage.sweep().back(new double[][] {risk[k]}, at[k + 1], at[k], Sweep.NOTHING);
        }
        Patch patch = patch(stage.sheet, tile, 0);
        double[] probabilities = new double[stage.sheet.size()];
        for (int k = 0; k < times; k++) {
            if (k > 0) {
                stage.sweep().forward(probabilities, at[k - 1], at[k], risk[k], Flows.NONE, observer);
            }
            patch.addWeights(spot, k, probabilities);
        }
        return probabilities;
    }

    private Patch patch(Sheet sheet, Tile tile, int columns) {
        List<Patch> landings = Stream.of(equation.frame.moves)
                .map(move -> patch(sheet, tile, move, columns, List.of()))
                .toList();
        return patch(sheet, tile, new double[2], columns, landings);
    }

    private Patch patch(Sheet sheet, Tile tile, double[] move, int columns, List<Patch> landings) {
        double width = geometry.tileWidth(tile.stage(), 0);
        double height = geometry.tileWidth(tile.stage(), 1);
        Patch.Span across = Patch.Span.over((double) tile.column() * width + move[0], width, sheet.spacing());
        Patch.Span along = sheet.axes() == 1
                ? Patch.Span.NONE
                : Patch.Span.over((double) tile.row() * height + move[1], height, sheet.spacing());
        Sheet.Block block = sheet.around(across.first() + across.nodes() / 2, along.first() + along.nodes() / 2);
        int[] sources = new int[across.nodes() * along.nodes()];
        Arrays.setAll(
                sources,
                node -> block.corner(across.first() + node % across.nodes(), along.first() + node / across.nodes(), 1));
        return new Patch(across, along, sources, columns, landings);
    }
}
