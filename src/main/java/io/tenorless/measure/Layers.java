package io.tenorless.measure;

import io.tenorless.solver.Layer;
import io.tenorless.solver.Meter;
import io.tenorless.solver.Space;

/** The layers of one book at each refinement and each multiple β that has been asked for. */
final class Layers {
    private static final int KEPT = 128;

    private final Space space;
    private final Meter meter;
    private final Recent<Key, Layer> layers = new Recent<>(KEPT);

    private record Key(int refinement, double multiple) {}

    Layers(Space space, Meter meter) {
        this.space = space;
        this.meter = meter;
    }

    Layer get(int refinement, double multiple) {
        return layers.get(new Key(refinement, multiple), key -> space.layer(refinement, multiple, meter));
    }

    void clear() {
        layers.clear();
    }
}
