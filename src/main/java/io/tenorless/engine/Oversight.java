package io.tenorless.engine;

import io.tenorless.measure.DeskFigures;
import io.tenorless.model.Limit;
import io.tenorless.model.Market;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What follows from a market's figures: its limits, the day's changes, and its part in the firm's totals. */
final class Oversight {
    private final String market;
    private final Accounts accounts;
    private final Day day;
    private final RiskReport risk;
    private final DeskReport desks;
    private final MarketLimits limits;
    private boolean outdated;

    Oversight(String market, EngineStore store, Accounts accounts, Day day, RiskReport risk, DeskReport desks) {
        this.market = market;
        this.accounts = accounts;
        this.day = day;
        this.risk = risk;
        this.desks = desks;
        limits = new MarketLimits(store, accounts);
    }

    void restore(Decoder head) {
        outdated = head.bit();
        limits.restore();
    }

    void write(Encoder head) {
        head.bit(outdated);
    }

    void outdate() {
        outdated = true;
    }

    boolean isOutdated() {
        return outdated;
    }

    void setLimit(Limit limit, Instant time, Consumer<Result> output) {
        limits.set(limit, time, notices(output));
        outdated = true;
    }

    void removeLimit(String name, Instant time, Consumer<Result> output) {
        limits.remove(name, time, notices(output));
    }

    /** The book has just been valued. Unless the factors are {@code inStep}, its limits wait for the next beat. */
    void valued(Market model, Moment moment, boolean inStep, Consumer<Result> output) {
        day.valued(moment, risk.risk());
        if (!day.isOpen()) {
            openDay(model, moment.time(), moment, output);
        }
        if (!inStep) {
            return;
        }
        if (limits.needsAllFigures()) {
            limits.check(model, moment.time(), share(), desks.read(model, moment, output), notices(output));
        } else if (!limits.isEmpty()) {
            limits.check(
                    model,
                    moment.time(),
                    share(),
                    limits.watchesDesks() ? desks.totals(model, moment, output) : null,
                    null,
                    notices(output));
        }
    }

    /** Starts a day from the last figures, which are those of {@code moment}. While a solve fails, the old day runs on. */
    void openDay(Market model, long start, Moment moment, Consumer<Result> output) {
        List<DeskFigures> figures = risk.hasFailed() ? null : desks.read(model, moment, output);
        if (figures != null) {
            day.open(model, Math.max(start, moment.time()), moment, risk.risk());
            accounts.openDay(figures);
        }
    }

    /** Publishes at a beat, when the market has figures. */
    void publish(Market model, Moment moment, List<String> flags, Consumer<Result> output) {
        outdated = false;
        if (!day.isOpen()) {
            openDay(model, moment.time(), moment, output);
        }
        Share book = share();
        output.accept(part(model, null, risk.time(), book, flags));
        if (risk.hasFailed()) {
            limits.publishUnchecked(Caveat.SOLVE_FAILED, notices(output));
            return;
        }
        List<DeskFigures> figures = desks.read(model, moment, output);
        limits.check(model, moment.time(), book, figures, notices(output));
        limits.publish(model, moment.instant(), book, figures, flags, notices(output));
        if (day.isOpen()) {
            output.accept(day.explain(model, moment, book.risk(), book.dayProfit(), flags));
            if (figures != null) {
                publishDesks(model, moment.instant(), figures, flags, output);
            }
        }
    }

    /** Publishes at a beat, when the market has no figures. */
    void publishWaiting(boolean hasPositions, Consumer<Result> output) {
        outdated = false;
        limits.publishUnchecked(Caveat.MARKET_WAITING, notices(output));
        output.accept(
                new Result.Part(market, null, null, hasPositions ? List.of(Caveat.MARKET_WAITING.name()) : List.of()));
    }

    void retired(Instant time, Consumer<Result> output) {
        limits.marketRetired(time, notices(output));
        publishWaiting(false, output);
        accounts.desks().forEach(desk -> output.accept(new Result.Part(market, desk, null, List.of())));
        output.accept(new Result.Retired(market, accounts.desks()));
        accounts.clear();
        day.clear();
    }

    private void publishDesks(
            Market model, Instant time, List<DeskFigures> figures, List<String> flags, Consumer<Result> output) {
        Map<String, DeskFigures> holding = figures.stream().collect(Collectors.toMap(DeskFigures::desk, desk -> desk));
        for (String name : accounts.desks()) {
            DeskFigures desk = holding.get(name);
            Profit total = accounts.profit(name, desk == null ? 0 : desk.value());
            Profit today = total.minus(accounts.atClose(name));
            output.accept(
                    new Result.DeskProfit(market, name, time, day.since(), model.currency(), total, today, flags));
            Share share = desk == null
                    ? new Share(0, 0, 0, Map.of(), today.total())
                    : new Share(
                            desk.standalone(),
                            desk.value(),
                            desk.allocation(),
                            Figures.byAsset(model, desk.hedge()),
                            today.total());
            output.accept(part(model, name, time, share, flags));
        }
    }

    private Result part(Market model, @Nullable String desk, Instant time, Share share, List<String> flags) {
        return new Result.Part(
                market, desk, new Result.Stake(time, model.currency(), model.riskAversion(), share), flags);
    }

    private Share share() {
        return new Share(
                risk.risk(),
                risk.value(),
                risk.risk(),
                risk.hedge(),
                day.isOpen() ? accounts.dayProfit(risk.value()) : 0);
    }

    private Consumer<Notice> notices(Consumer<Result> output) {
        return notice -> output.accept(new Result.Noticed(market, notice));
    }
}
