package io.tenorless.measure;

import static java.util.Objects.requireNonNull;

import io.tenorless.solver.Schedule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How one measure is computed on schedules of cash flows. {@link LedgerValuation} adds holdings, discounting and names. */
interface Method {
    Reading read(Schedule schedule, long time, double[] levels);

    /** The risk of {@code after}, less that of {@code before}, from which it was made. */
    default double riskChange(Schedule before, Schedule after, long time, double[] levels) {
        double risk = read(before, time, levels).risk();
        return read(after, time, levels).risk() - risk;
    }

    Shares allocate(Schedule schedule, int owners, long time, double[] levels);

    /** One for each of the ledger's desks, in its order. By default they are sums of positions, and have no hedge. */
    default List<DeskShare> desks(Ledger ledger, long time, double[] levels) {
        Shares shares = allocate(ledger.whole().schedule(), ledger.owners(), time, levels);
        Map<String, double[]> sums = new HashMap<>();
        for (Ledger.Entry entry : ledger.entriesById()) {
            double[] sum = sums.computeIfAbsent(entry.position().desk(), desk -> new double[3]);
            sum[0] += shares.expectedLoss[entry.owner()];
            sum[1] += shares.marginal[entry.owner()];
            sum[2] += shares.allocation[entry.owner()];
        }
        List<DeskShare> desks = new ArrayList<>();
        ledger.desks().forEach((name, part) -> {
            double[] sum = requireNonNull(sums.get(name));
            desks.add(new DeskShare(
                    sum[0], sum[1], sum[2], read(part.schedule(), time, levels).risk(), List.of()));
        });
        return desks;
    }

    /** A part of {@link #desks}. */
    default DeskTotals deskTotals(Ledger ledger, long time, double[] levels) {
        List<DeskShare> shares = desks(ledger, time, levels);
        DeskTotals totals = new DeskTotals(List.copyOf(ledger.desks().keySet()));
        for (int desk = 0; desk < shares.size(); desk++) {
            totals.values[desk] = -shares.get(desk).expectedLoss();
            totals.allocations[desk] = shares.get(desk).allocation();
        }
        return totals;
    }

    /** In the epoch's money, without holdings. */
    record DeskShare(double expectedLoss, double marginal, double allocation, double standalone, List<Double> hedge) {}
}
