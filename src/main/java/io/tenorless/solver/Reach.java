package io.tenorless.solver;

import io.tenorless.model.Market;
import io.tenorless.model.Observable;
import io.tenorless.model.Range;
import io.tenorless.model.Scale;

/** The levels that the payoffs on one observable can read. */
public record Reach(String label, Scale scale, Range range) {
    public static Reach of(Market market, Observable observable) {
        return new Reach(observable.label(), observable.scale(market), observable.range(market));
    }
}
