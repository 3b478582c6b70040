package io.tenorless.measure;

import static java.util.Objects.requireNonNull;

import io.tenorless.model.Asset;
import io.tenorless.model.Market;
import io.tenorless.model.Position;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** Net spot holdings of each asset. Sums are exact, so they do not depend on the order of the trades. */
final class Holdings {
    private final List<String> assets;
    private final int firstLevel;
    private final BigDecimal[] exactUnits;
    private final double[] units;
    private BigDecimal exactCost = BigDecimal.ZERO;
    private double cost;
    private boolean any;

    Holdings(Market market) {
        assets = market.assets().stream().map(Asset::symbol).toList();
        firstLevel = market.factors().size();
        exactUnits = new BigDecimal[assets.size()];
        Arrays.fill(exactUnits, BigDecimal.ZERO);
        units = new double[assets.size()];
    }

    Holdings(Holdings source) {
        assets = source.assets;
        firstLevel = source.firstLevel;
        exactUnits = source.exactUnits.clone();
        units = source.units.clone();
        exactCost = source.exactCost;
        cost = source.cost;
        any = source.any;
    }

    void add(Position holding) {
        change(holding, new BigDecimal(holding.quantity()));
    }

    void remove(Position holding) {
        change(holding, new BigDecimal(-holding.quantity()));
    }

    /** Whether any holding counts. */
    boolean any() {
        return any;
    }

    /** The currency held in one asset. */
    double amount(int asset, double[] levels) {
        return units[asset] == 0 ? 0 : units[asset] * levels[firstLevel + asset];
    }

    double value(double[] levels) {
        double value = -cost;
        for (int asset = 0; asset < units.length; asset++) {
            value += amount(asset, levels);
        }
        return value;
    }

    /** The value of one holding. */
    double value(Position holding, double[] levels) {
        return holding.quantity() == 0
                ? 0
                : holding.quantity() * holding.payoff(levels[firstLevel + assets.indexOf(holding.underlying())]);
    }

    private void change(Position holding, BigDecimal quantity) {
        int asset = assets.indexOf(holding.underlying());
        exactUnits[asset] = exactUnits[asset].add(quantity);
        units[asset] = exactUnits[asset].doubleValue();
        exactCost = exactCost.add(quantity.multiply(new BigDecimal(requireNonNull(holding.price()))));
        cost = exactCost.doubleValue();
        any = cost != 0 || DoubleStream.of(units).anyMatch(held -> held != 0);
    }
}
