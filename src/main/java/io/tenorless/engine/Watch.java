package io.tenorless.engine;

import io.tenorless.model.Asset;
import io.tenorless.model.Hours;
import io.tenorless.model.Labels;
import io.tenorless.model.Limit;
import io.tenorless.model.Market;
import io.tenorless.model.Times;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A market's status, and the monitor's own alerts on it. The wall clock is that of the beats. */
final class Watch {
    private final String market;
    private final EngineStore store;
    private final Feeds feeds;
    private final Book book;
    private final Set<Notice.Kind> raised = EnumSet.noneOf(Notice.Kind.class);

    /** For each factor, its last tick and the first beat that saw it. */
    private final Map<String, Heard> heard = new TreeMap<>();

    private Instant now = Instant.EPOCH;
    private @Nullable Instant waitingSince;
    private Health published = Health.NONE;

    private record Heard(String symbol, @Nullable Print last, Instant beat) {}

    private record Health(int waiting, List<String> missing, long staleTicks, boolean silent) {
        static final Health NONE = new Health(0, List.of(), 0, false);
    }

    Watch(String market, EngineStore store, Feeds feeds, Book book) {
        this.market = market;
        this.store = store;
        this.feeds = feeds;
        this.book = book;
    }

    void restore() {
        Table.WATCH.get(store, "").ifPresent(in -> {
            raised.addAll(in.list(from -> from.constant(Notice.Kind.class)));
            in.list(from -> new Heard(from.text(), from.optional(Print::read), from.instant()))
                    .forEach(factor -> heard.put(factor.symbol, factor));
            now = in.instant();
            waitingSince = in.optional(Decoder::instant);
            published = new Health(in.count(), in.list(Decoder::text), in.whole(), in.bit());
        });
    }

    /** The time of the last beat. */
    Instant now() {
        return now;
    }

    void modelChanged(@Nullable Market model, Consumer<Result> output) {
        heard.keySet().removeIf(symbol -> model == null || model.factor(symbol).isEmpty());
        publish(model, health(model), output);
        save();
    }

    void beat(
            @Nullable Market model, Instant wallTime, boolean rangeSensitive, boolean failed, Consumer<Result> output) {
        now = wallTime;
        if (model != null) {
            model.factors().forEach(factor -> listen(factor.symbol()));
        }
        Health health = health(model);
        if (!health.equals(published)) {
            publish(model, health, output);
        }
        waitingSince = health.waiting == 0 ? null : Objects.requireNonNullElse(waitingSince, now);
        Hours hours = model == null ? null : model.hours();
        // Only a tick clears a silent feed: the end of the session does not.
        boolean expected = hours != null
                && (raised.contains(Notice.Kind.SILENT_FEED)
                        || (hours.contains(now) && hours.contains(now.minus(Pacing.SILENCE))));
        long valued = model == null ? Feeds.NEVER : feeds.valuationTime(model);
        Instant time = valued == Feeds.NEVER ? now : Times.instant(valued);
        set(Notice.Kind.SILENT_FEED, health.silent && expected, now, output);
        set(Notice.Kind.POSITIONS_WAITING, waitingSince != null && isLongAgo(waitingSince), now, output);
        set(Notice.Kind.RANGE_SENSITIVE, model != null && rangeSensitive, time, output);
        set(Notice.Kind.SOLVE_FAILED, model != null && failed, time, output);
        save();
    }

    /** The earliest wall time at which a beat could raise an alert or change the status, if no event comes first. */
    Optional<Instant> alarm(@Nullable Market model) {
        List<Instant> starts = new ArrayList<>();
        Hours hours = model == null ? null : model.hours();
        if (!published.silent) {
            heard.values().forEach(factor -> starts.add(factor.beat));
        } else if (hours != null && !raised.contains(Notice.Kind.SILENT_FEED)) {
            starts.add(hours.openingAfter(now.minus(Pacing.SILENCE)));
        }
        if (waitingSince != null && !raised.contains(Notice.Kind.POSITIONS_WAITING)) {
            starts.add(waitingSince);
        }
        return starts.stream().min(Comparator.naturalOrder()).map(start -> start.plus(Pacing.SILENCE));
    }

    private void listen(String symbol) {
        Feed feed = feeds.of(symbol);
        Print last = feed == null ? null : feed.last();
        Heard before = heard.get(symbol);
        if (before == null || !Objects.equals(before.last, last)) {
            heard.put(symbol, new Heard(symbol, last, now));
        }
    }

    private Health health(@Nullable Market model) {
        if (model == null) {
            return new Health(book.open(), List.of(), 0, false);
        }
        List<String> missing = new ArrayList<>(feeds.missing(model));
        int waiting = missing.isEmpty()
                ? book.pending() - book.adoptable(symbol -> feeds.canValue(model, symbol))
                : book.open();
        for (Asset asset : model.assets()) {
            if (feeds.mark(asset.symbol()) == null && book.awaits(asset.symbol())) {
                missing.add(asset.symbol());
            }
        }
        return new Health(
                waiting,
                List.copyOf(missing),
                feeds.staleTicks(),
                !silentFactors().isEmpty());
    }

    private List<String> silentFactors() {
        return heard.values().stream()
                .filter(factor -> isLongAgo(factor.beat))
                .map(Heard::symbol)
                .toList();
    }

    private boolean isLongAgo(Instant time) {
        return !time.plus(Pacing.SILENCE).isAfter(now);
    }

    private void publish(@Nullable Market model, Health health, Consumer<Result> output) {
        published = health;
        output.accept(
                new Result.Status(market, model, health.waiting, health.missing, health.staleTicks, health.silent));
    }

    private void set(Notice.Kind kind, boolean holds, Instant time, Consumer<Result> output) {
        if (holds ? raised.add(kind) : raised.remove(kind)) {
            // A breach says that the figures cannot be relied on at all.
            Standing severity = kind == Notice.Kind.SILENT_FEED || kind == Notice.Kind.SOLVE_FAILED
                    ? Standing.BREACH
                    : Standing.WARNING;
            String name = Limit.RESERVED_PREFIX + Labels.of(kind) + "/" + market;
            String message = holds ? problem(kind) : "The alert " + Labels.of(kind) + " of " + market + " is cleared.";
            output.accept(new Result.Noticed(
                    market,
                    new Notice.Alert(
                            name,
                            kind,
                            holds,
                            severity,
                            holds ? severity : Standing.OK,
                            time,
                            market,
                            null,
                            null,
                            message)));
        }
    }

    private String problem(Notice.Kind kind) {
        return switch (kind) {
            case SILENT_FEED ->
                String.join(" and ", silentFactors()) + " has not ticked for a minute within the hours of " + market
                        + ".";
            case POSITIONS_WAITING ->
                "Positions in " + market + " (" + published.waiting + ") have waited a minute for "
                        + (published.missing.isEmpty()
                                ? "its model"
                                : "a level of " + String.join(" and ", published.missing))
                        + ".";
            case RANGE_SENSITIVE -> "The risk of " + market + " depends on where its factor's range ends.";
            case SOLVE_FAILED ->
                "A solve of " + market
                        + " has failed or has outlasted solve-limit-ms, so figures are missing or out of date.";
            case LIMIT -> throw new IllegalArgumentException("a limit raises its own alerts");
        };
    }

    private void save() {
        Table.WATCH.put(
                store,
                "",
                out -> out.list(raised, Encoder::constant)
                        .list(
                                heard.values(),
                                (to, factor) -> to.text(factor.symbol)
                                        .optional(factor.last, Print::write)
                                        .instant(factor.beat))
                        .instant(now)
                        .optional(waitingSince, Encoder::instant)
                        .count(published.waiting)
                        .list(published.missing, Encoder::text)
                        .whole(published.staleTicks)
                        .bit(published.silent));
    }
}
