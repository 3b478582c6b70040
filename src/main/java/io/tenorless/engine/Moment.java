package io.tenorless.engine;

import io.tenorless.model.Times;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/** A valuation time in microseconds, and the levels of a market's symbols then. An asset's may be NaN, and a benchmark adds its tolerance ratio. */
record Moment(long time, List<Double> levels) {
    static Moment read(Decoder in) {
        return new Moment(in.whole(), in.list(Decoder::real));
    }

    static void write(Encoder out, Moment moment) {
        out.whole(moment.time).list(moment.levels, Encoder::real);
    }

    Instant instant() {
        return Times.instant(time);
    }

    double[] levelArray() {
        double[] array = new double[levels.size()];
        Arrays.setAll(array, levels::get);
        return array;
    }
}
