package io.tenorless.engine;

import io.tenorless.model.Position;
import io.tenorless.model.Times;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One id in the book: the terms accepted, and the terms that the figures still use. */
final class Entry {
    static final long NO_DATE = Long.MAX_VALUE;

    final String id;

    /** Null once the position is cancelled or has paid its last date. */
    @Nullable
    Position accepted;

    @Nullable
    Position valued;

    @Nullable
    Origin origin;

    boolean movedIn;

    /** Whether these terms, or earlier ones, came from another market. */
    boolean everMoved;

    @Nullable
    Paid paid;

    /** Whether the position has paid its last date, so that taking {@link #valued} out refunds no premium. */
    boolean premiumFinal;

    /** The batch that takes in the accepted terms, while they are pending. */
    long batch;

    /** The first unpaid date of the accepted terms. It is not stored. */
    long nextDate = NO_DATE;

    Entry(String id) {
        this.id = id;
    }

    static Entry read(Decoder in) {
        Entry entry = new Entry(in.text());
        entry.accepted = in.optional(PositionCodec::read);
        boolean pending = in.bit();
        entry.valued = pending ? in.optional(PositionCodec::read) : entry.accepted;
        entry.batch = pending ? in.whole() : 0;
        entry.origin = in.optional(from -> new Origin(from.text(), from.count(), from.whole()));
        entry.movedIn = in.bit();
        entry.everMoved = in.bit();
        entry.paid = in.optional(Paid::read);
        entry.premiumFinal = in.bit();
        return entry;
    }

    void write(Encoder out) {
        out.text(id).optional(accepted, PositionCodec::write).bit(isPending());
        if (isPending()) {
            out.optional(valued, PositionCodec::write).whole(batch);
        }
        out.optional(
                        origin,
                        (to, from) ->
                                to.text(from.topic()).count(from.partition()).whole(from.offset()))
                .bit(movedIn)
                .bit(everMoved)
                .optional(paid, Paid::write)
                .bit(premiumFinal);
    }

    boolean isPending() {
        return !Objects.equals(accepted, valued);
    }

    long paidThrough() {
        return paid == null ? Long.MIN_VALUE : paid.through();
    }

    long[] unpaidDates() {
        return accepted == null
                ? new long[0]
                : accepted.paymentDates().stream()
                        .mapToLong(Times::micros)
                        .filter(date -> date > paidThrough())
                        .toArray();
    }
}
