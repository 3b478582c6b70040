package io.tenorless.engine;

import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The costly work that takes effect at one beat: the trades accepted before it was sealed, and the slow figures.
 *
 * @param moment at which the slow figures are valued; null once a settlement has made it useless
 * @param pass whether it allocates to the positions
 * @param measures whether it values the further measures
 */
record Batch(long number, @Nullable Moment moment, boolean pass, boolean measures) {
    static Batch read(Decoder in) {
        return new Batch(in.whole(), in.optional(Moment::read), in.bit(), in.bit());
    }

    static void write(Encoder out, Batch batch) {
        out.whole(batch.number)
                .optional(batch.moment, Moment::write)
                .bit(batch.pass)
                .bit(batch.measures);
    }

    Batch withoutMoment() {
        return new Batch(number, null, pass, measures);
    }

    /** Its own moment, unless an asset has had its first level since, which a new holding may need. */
    Moment momentOr(Moment now) {
        return moment != null && known(moment) == known(now) ? moment : now;
    }

    private static long known(Moment moment) {
        return DoubleStream.of(moment.levels())
                .filter(level -> !Double.isNaN(level))
                .count();
    }
}
