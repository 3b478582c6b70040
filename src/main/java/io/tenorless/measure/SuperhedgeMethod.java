package io.tenorless.measure;

import io.tenorless.model.Market;
import io.tenorless.solver.Flows;
import io.tenorless.solver.Payment;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The sum over dates of each date's worst net loss, on one group. Its value does not depend on γ. */
record SuperhedgeMethod(Market market, Method pricing) implements Method {
    @Override
    public Reading read(Flows flows, long time, double[] levels) {
        Reading priced = pricing.read(flows, time, levels);
        double worst = roughly(flows, time, levels).risk();
        return new Reading(worst, priced.expectedLoss(), worst, List.of(), priced.flags());
    }

    @Override
    public Reading roughly(Flows flows, long time, double[] levels) {
        double worst = 0;
        for (long date = flows.dateAfter(time); date < Long.MAX_VALUE; date = flows.dateAfter(date)) {
            for (Map.Entry<Payment, Double> payment :
                    WorstLevels.on(market, flows, date).entrySet()) {
                worst += payment.getKey().lossAt(payment.getValue());
            }
        }
        return new Reading(worst, 0, worst, List.of(), Set.of());
    }

    @Override
    public Shares allocate(Flows flows, int owners, long time, double[] levels) {
        Shares shares = new Shares(owners);
        Shares.addMultiple(shares.expectedLoss, 1, pricing.allocate(flows, owners, time, levels).expectedLoss);
        for (long date = flows.dateAfter(time); date < Long.MAX_VALUE; date = flows.dateAfter(date)) {
            WorstLevels.on(market, flows, date).forEach((payment, level) -> {
                payment.addLosses(level, shares.marginal);
                if (payment.isWorstWhereClipped()) {
                    shares.flags.add(Flag.RANGE_SENSITIVE);
                }
            });
        }
        Shares.addMultiple(shares.allocation, 1, shares.marginal);
        return shares;
    }
}
