package io.tenorless.measure;

import io.tenorless.solver.Book;
import io.tenorless.solver.Lattice;
import io.tenorless.solver.Meter;
import io.tenorless.solver.Patch;
import io.tenorless.solver.Schedule;
import io.tenorless.solver.Spot;
import io.tenorless.solver.Tile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Solves one book tile by tile, each at the refinement that its own error estimate asks for. */
final class BookSolver {
    private static final int KEPT_TILES = 16;

    private final Lattice lattice;
    private final boolean coherent;
    private final Layers layers;
    private final Recent<Tile, TileSolution> tiles = new Recent<>(KEPT_TILES);
    private Book book = new Book(Schedule.EMPTY, List.of(Schedule.EMPTY));
    private @Nullable Spot located;
    private long locatedTime;
    private double locatedState;

    /** A coherent measure has one worst case for every multiple of the book, so its allocation is its marginal. */
    BookSolver(Lattice lattice, Meter meter, boolean coherent) {
        this.coherent = coherent;
        this.lattice = lattice;
        layers = new Layers(lattice, meter);
    }

    Spot locate(Schedule schedule, long time, double state) {
        if (schedule != book.whole()) {
            book = new Book(schedule, List.of(schedule));
            tiles.clear();
            located = null;
        }
        if (located == null || time != locatedTime || state != locatedState) {
            located = lattice.locate(schedule, time, state);
            locatedTime = time;
            locatedState = state;
        }
        return located;
    }

    /** The risk or the expected loss of the present book at one refinement, unchecked: for ladders and distributions. */
    Patch layer(Spot spot, int refinement, double multiple) {
        return layers.get(refinement, multiple).solve(book, spot.tile());
    }

    /** The solution around a spot that was located in the present book. */
    TileSolution around(Spot spot) {
        return tiles.get(spot.tile(), tile -> new TileSolution(lattice, layers, book, tile, coherent));
    }
}
