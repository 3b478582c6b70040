package io.tenorless.engine;

import io.tenorless.model.Times;
import java.time.Instant;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A valuation time in microseconds, and the levels of a market's symbols then. An asset's may be NaN, and a benchmark adds its tolerance ratio. */
final class Moment {
    private final long time;
    private final double[] levels;

    Moment(long time, double[] levels) {
        this.time = time;
        this.levels = levels;
    }

    static Moment read(Decoder in) {
        return new Moment(
                in.whole(),
                in.list(Decoder::real).stream().mapToDouble(Double::doubleValue).toArray());
    }

    static void write(Encoder out, Moment moment) {
        out.whole(moment.time).list(DoubleStream.of(moment.levels).boxed().toList(), Encoder::real);
    }

    long time() {
        return time;
    }

    Instant instant() {
        return Times.instant(time);
    }

    /** Every tick reads them several times, so they are not copied, and must not be changed. */
    double[] levels() {
        return levels;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Moment moment && time == moment.time && Arrays.equals(levels, moment.levels);
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(time) + Arrays.hashCode(levels);
    }
}
