package io.tenorless.engine;

import static java.util.Objects.requireNonNull;

import io.tenorless.model.Asset;
import io.tenorless.model.Close;
import io.tenorless.model.Factor;
import io.tenorless.model.InvalidInputException;
import io.tenorless.model.Market;
import io.tenorless.model.Tick;
import io.tenorless.model.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The ticks of every symbol, and the valuation time and levels that follow from them. */
final class Feeds {
    /** The valuation time before any factor has ticked: earlier than every date. */
    static final long NEVER = Long.MIN_VALUE;

    /** Bounds the head record when a host sends ticks of symbols that the model does not name. */
    private static final int MAX_SYMBOLS = 64;

    private final EngineStore store;
    private final Map<String, Feed> feeds = new TreeMap<>();
    private long staleTicks;

    Feeds(EngineStore store) {
        this.store = store;
    }

    void restore(Decoder head) {
        staleTicks = head.whole();
        head.list(in -> Feed.read(store, in)).forEach(feed -> feeds.put(feed.symbol(), feed));
        Table.FIXING.scan(store, in -> requireNonNull(feeds.get(in.text())).restoreFixing(in));
        Table.EARLY_TICK.scan(store, in -> requireNonNull(feeds.get(in.text())).restoreEarlyTick(in));
    }

    void write(Encoder head) {
        head.whole(staleTicks).list(feeds.values(), Feed::write);
    }

    long staleTicks() {
        return staleTicks;
    }

    @Nullable
    Feed of(String symbol) {
        return feeds.get(symbol);
    }

    /**
     * Takes a tick, unless it is older than its symbol's last.
     *
     * @throws InvalidInputException before anything has changed
     */
    boolean accept(Tick tick, @Nullable Market model) {
        String symbol = tick.symbol();
        Print print = new Print(Times.micros(tick.time()), tick.level());
        Feed feed = feeds.get(symbol);
        if (model != null && model.names(symbol)) {
            model.checkLevel(symbol, tick.level());
        } else if (feed == null && feeds.size() >= MAX_SYMBOLS) {
            throw new InvalidInputException("symbol", symbol, "one that the market names");
        }
        if (feed == null) {
            feed = new Feed(store, symbol, print);
            feeds.put(symbol, feed);
        } else if (print.time() < feed.last().time()) {
            staleTicks++;
            return false;
        }
        feed.advance(print, model == null ? Close.DEFAULT : model.close());
        feed.markLast(model == null ? NEVER : valuationTime(model));
        if (model != null) {
            catchUp(model);
        }
        return true;
    }

    void catchUp(Market model) {
        long time = valuationTime(model);
        feeds.values().forEach(feed -> feed.catchUp(time));
    }

    long valuationTime(Market model) {
        long time = NEVER;
        for (Factor factor : model.factors()) {
            Feed feed = feeds.get(factor.symbol());
            time = feed == null ? time : Math.max(time, feed.last().time());
        }
        return time;
    }

    /** The factors without a level, or with one from before this model that its scale cannot take. */
    List<String> missing(Market model) {
        return model.factors().stream()
                .filter(factor -> usable(factor) == null)
                .map(Factor::symbol)
                .toList();
    }

    /** The time and levels to value at, or null while a factor's level is missing. */
    @Nullable
    Moment moment(Market model) {
        List<Double> levels =
                new ArrayList<>(model.factors().size() + model.assets().size());
        long time = NEVER;
        for (Factor factor : model.factors()) {
            Print last = usable(factor);
            if (last == null) {
                return null;
            }
            levels.add(last.level());
            time = Math.max(time, last.time());
        }
        for (Asset asset : model.assets()) {
            Print mark = mark(asset.symbol());
            levels.add(mark == null ? Double.NaN : mark.level());
        }
        return new Moment(time, levels);
    }

    @Nullable
    Print mark(String symbol) {
        Feed feed = feeds.get(symbol);
        return feed == null ? null : feed.mark();
    }

    private @Nullable Print usable(Factor factor) {
        Feed feed = feeds.get(factor.symbol());
        return feed != null && factor.scale().admits(feed.last().level()) ? feed.last() : null;
    }
}
