package io.tenorless.engine;

import io.tenorless.measure.Performance;
import io.tenorless.model.Asset;
import io.tenorless.model.Criterion;
import io.tenorless.model.Factor;
import io.tenorless.model.Jump;
import io.tenorless.model.Market;
import io.tenorless.model.Times;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The forward performance of a market view, Y − λt = ∫ −F(V, φ) dt + φ·dW, accumulated along the ticks.
 *
 * <p>The factor's moves reveal B = κ₁W¹ + κ₂W², and the asset's reveal W¹. Since φ·W is linear in the two, each is summed
 * along its own ticks, which need not coincide. Until the asset ticks, its noise is taken at its mean given the factor's.
 */
final class ViewPerformance {
    private @Nullable Walk walk;

    void restore(Decoder head) {
        walk = head.optional(Walk::new);
    }

    void write(Encoder head) {
        head.optional(walk, (out, present) -> present.write(out));
    }

    void clear() {
        walk = null;
    }

    /** A new view goes on from the sum so far, unless the levels now mean something else. */
    void modelChanged(Market model) {
        if (walk != null && !(applies(model) && walk.basis.equals(basis(model)))) {
            walk = null;
        }
    }

    /**
     * Takes in whatever has moved since the last call.
     *
     * @param mark the asset's level, if it has one
     * @param now φ and F at the moment's level; null after a failed solve, when the last F stands in
     */
    void advance(Market model, Moment moment, @Nullable Print mark, @Nullable Performance now) {
        if (walk != null) {
            walk.advance(model, moment, mark, now == null ? walk.rate : now.lambda());
        } else if (applies(model) && now != null && !now.z().isEmpty()) {
            walk = new Walk(model, moment, mark, now.lambda());
        }
    }

    Result.@Nullable Accumulated accumulated(Market model) {
        if (walk == null) {
            return null;
        }
        double sum = walk.sum + Loadings.of(model).onAsset * walk.unobserved;
        return Double.isFinite(sum) ? new Result.Accumulated(Times.instant(walk.since), sum) : null;
    }

    private static boolean applies(Market model) {
        return model.criterion() instanceof Criterion.View
                && model.factors().size() == 1
                && model.assets().size() <= 1;
    }

    private static String basis(Market model) {
        return model.factors().get(0).scale() + " " + model.symbols();
    }

    /** φ·W = onAsset·W¹ + onFactor·B. A noise that moves no level cannot be seen, and is left out. */
    private record Loadings(double correlation, double onAsset, double onFactor) {
        static Loadings of(Market model) {
            List<Double> view = ((Criterion.View) model.criterion()).view();
            double own = view.get(view.size() - 1);
            if (model.assets().isEmpty()) {
                return new Loadings(0, 0, own);
            }
            double correlation =
                    model.correlation(model.symbols().get(0), model.symbols().get(1));
            double onFactor = Math.abs(correlation) == 1 ? 0 : own / Math.sqrt(1 - correlation * correlation);
            return new Loadings(correlation, view.get(0) - correlation * onFactor, onFactor);
        }
    }

    private static final class Walk {
        final String basis;
        final long since;
        long time;
        double state;
        double rate;
        double sum;

        /** The asset's level when its noise was last summed, and what the model has expected of it since. */
        @Nullable
        Print anchor;

        double years;
        double drift;
        double variance;

        /** The mean of the asset's noise since its last tick, given the factor's. */
        double unobserved;

        Walk(Market model, Moment moment, @Nullable Print mark, double rate) {
            basis = basis(model);
            since = moment.time();
            time = since;
            state = model.factors().get(0).scale().state(moment.levels().get(0));
            this.rate = rate;
            // An older level would bring in a move from before the start.
            anchor = mark != null && mark.time() >= since ? mark : null;
        }

        Walk(Decoder in) {
            basis = in.text();
            since = in.whole();
            time = in.whole();
            state = in.real();
            rate = in.real();
            sum = in.real();
            anchor = in.optional(Print::read);
            years = in.real();
            drift = in.real();
            variance = in.real();
            unobserved = in.real();
        }

        void write(Encoder out) {
            out.text(basis).whole(since).whole(time).real(state).real(rate).real(sum);
            out.optional(anchor, Print::write)
                    .real(years)
                    .real(drift)
                    .real(variance)
                    .real(unobserved);
        }

        void advance(Market model, Moment moment, @Nullable Print mark, double nextRate) {
            Loadings loadings = Loadings.of(model);
            double next = model.factors().get(0).scale().state(moment.levels().get(0));
            double step = Times.years(moment.time() - time);
            double noise = factorNoise(model, next, step);
            sum += loadings.onFactor * noise - step * (rate + nextRate) / 2;
            if (!model.assets().isEmpty()) {
                expect(model, next, step);
                if (mark != null && mark.time() >= since && (!mark.equals(anchor) || mark.time() >= moment.time())) {
                    sum += loadings.onAsset * assetNoise(model, mark, next);
                }
                long unseen = moment.time() - Math.max(time, anchor == null ? time : anchor.time());
                double share = unseen <= 0 ? 0 : (double) unseen / (moment.time() - time);
                unobserved += loadings.correlation * noise * share;
            }
            time = moment.time();
            state = next;
            rate = nextRate;
        }

        /** The mean of ΔB given both ends of the step, which is exact as the step shrinks and stays sound over a gap. */
        private double factorNoise(Market model, double next, double step) {
            Factor factor = model.factors().get(0);
            double pull = factor.meanReversion();
            double kept = StrictMath.exp(-pull * step);
            double centre = factor.longRunState() - model.meanJump(factor.symbol()) / pull;
            double surprise = next - centre - (state - centre) * kept;
            double spread = factor.stationaryDeviation() * Math.sqrt(-StrictMath.expm1(-2 * pull * step));
            surprise -=
                    likeliestJump(model, jump -> jump.move(factor.symbol()) * Math.sqrt(kept), surprise, spread, step);
            return 2 * surprise / (factor.volatility() * (1 + kept));
        }

        /** Adds the step to the drift and the variance of the asset's logarithm. */
        private void expect(Market model, double next, double step) {
            Asset asset = model.assets().get(0);
            double middle = (state + next) / 2;
            double volatility = volatility(model, middle);
            double premium =
                    volatility * (asset.priceOfRisk().at(model.factors().get(0), middle) - volatility / 2);
            years += step;
            drift += step * (model.discounting().rate() + premium - model.meanJump(asset.symbol()));
            variance += step * volatility * volatility;
        }

        /** ΔW¹ up to the mark, which becomes the anchor. Before the first one the estimate is all there is. */
        private double assetNoise(Market model, Print mark, double next) {
            double noise = unobserved;
            if (anchor != null) {
                String symbol = model.assets().get(0).symbol();
                double volatility = years > 0 ? Math.sqrt(variance / years) : volatility(model, next);
                double elapsed = Times.years(mark.time() - anchor.time());
                double surprise = StrictMath.log(mark.level()) - StrictMath.log(anchor.level()) - drift;
                surprise -= likeliestJump(
                        model,
                        jump -> StrictMath.log1p(jump.move(symbol)),
                        surprise,
                        volatility * Math.sqrt(elapsed),
                        elapsed);
                noise = surprise / volatility;
            }
            anchor = mark;
            years = 0;
            drift = 0;
            variance = 0;
            unobserved = 0;
            return noise;
        }

        private static double volatility(Market model, double state) {
            return model.assets().get(0).volatilityAt(model.factors().get(0), state);
        }

        /** The move of the one jump that explains a surprise better than noise alone does, or zero. */
        private static double likeliestJump(
                Market model, ToDoubleFunction<Jump> moves, double surprise, double spread, double step) {
            double best = 0;
            double bestOdds = 0;
            for (Jump jump : step > 0 ? model.jumps() : List.<Jump>of()) {
                double move = moves.applyAsDouble(jump);
                double logOdds =
                        StrictMath.log(jump.intensity() * step) + move * (surprise - move / 2) / (spread * spread);
                if (logOdds > bestOdds) {
                    best = move;
                    bestOdds = logOdds;
                }
            }
            return best;
        }
    }
}
