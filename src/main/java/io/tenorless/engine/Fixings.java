package io.tenorless.engine;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Finds the level that fixes a date: the last tick at or before it, unless an official level is at least as late. */
final class Fixings {
    private static final long OLD = TimeUnit.DAYS.toMicros(7);

    private final EngineStore store;
    private final Feeds feeds;
    private final Map<String, NavigableMap<Long, Double>> official = new HashMap<>();

    Fixings(EngineStore store, Feeds feeds) {
        this.store = store;
        this.feeds = feeds;
    }

    void restore() {
        Table.OFFICIAL.scan(store, in -> officialOf(in.text()).put(in.whole(), in.real()));
    }

    /** Takes an official level, and says whether it is news. */
    boolean declare(String symbol, Print print) {
        Double before = officialOf(symbol).put(print.time(), print.level());
        Table.OFFICIAL.put(store, symbol + "\0" + print.time(), out -> Print.write(out.text(symbol), print));
        return before == null || before != print.level();
    }

    /** The fixing of a date that the symbol has reached, with its caveats; null if no level is known. */
    @Nullable
    Print at(String symbol, long date, Set<Caveat> caveats) {
        Feed.Kept kept = requireNonNull(feeds.of(symbol)).fixingAt(date);
        Print print = kept == null ? null : kept.print();
        Map.Entry<Long, Double> declared = officialOf(symbol).floorEntry(date);
        if (declared != null && (print == null || declared.getKey() >= print.time())) {
            print = new Print(declared.getKey(), declared.getValue());
            caveats.add(Caveat.OFFICIAL_FIXING);
        }
        if (print == null) {
            caveats.add(Caveat.NO_FIXING);
            return null;
        }

        if (kept != null && kept.until() <= date && print.time() < date) {
            caveats.add(Caveat.APPROXIMATE_FIXING);
        }
        if (date - print.time() > OLD) {
            caveats.add(Caveat.OLD_FIXING);
        }
        return print;
    }

    private NavigableMap<Long, Double> officialOf(String symbol) {
        return official.computeIfAbsent(symbol, name -> new TreeMap<>());
    }
}
