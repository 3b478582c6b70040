package io.tenorless.model;

import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The lower factor of a correlation matrix. A symbol that earlier ones explain fully has a column of zeros. */
public final class Cholesky {
    /** A variance left unexplained that is no larger than this is rounding. */
    private static final double NIL = 1e-12;

    private Cholesky() {}

    /** Each symbol's loadings on the market's independent noises. Rows and columns have the assets first. */
    public static double[][] of(Market market) {
        List<String> symbols = Stream.concat(
                        market.assets().stream().map(Asset::symbol),
                        market.factors().stream().map(Factor::symbol))
                .toList();
        return Objects.requireNonNull(factor(symbols, market.correlations()));
    }

    /** Refuses correlations that cannot all hold, and assets of which one is a mix of the others. */
    static void check(List<Factor> factors, List<Asset> assets, List<Correlation> correlations) {
        List<String> traded = assets.stream().map(Asset::symbol).toList();
        List<String> symbols = Stream.concat(traded.stream(), factors.stream().map(Factor::symbol))
                .toList();
        refuseFewest(
                symbols,
                some -> factor(some, correlations) == null,
                "correlations that can all hold at once: their matrix is not positive semidefinite");
        refuseFewest(
                traded,
                some -> isSingular(factor(some, correlations)),
                "assets that are not perfectly correlated: one of these is redundant");
    }

    private static void refuseFewest(List<String> symbols, Predicate<List<String>> atFault, String expected) {
        if (!atFault.test(symbols)) {
            return;
        }
        List<String> fewest = symbols;
        for (String symbol : symbols) {
            List<String> fewer =
                    fewest.stream().filter(other -> !other.equals(symbol)).toList();
            fewest = atFault.test(fewer) ? fewer : fewest;
        }
        throw new InvalidInputException(
                InvalidInputException.Reason.IMPOSSIBLE_MODEL, "correlations", fewest, expected);
    }

    private static boolean isSingular(double @Nullable [][] lower) {
        return lower == null || IntStream.range(0, lower.length).anyMatch(i -> lower[i][i] * lower[i][i] < 1e-9);
    }

    /** Null unless the matrix is positive semidefinite. */
    private static double @Nullable [][] factor(List<String> symbols, List<Correlation> correlations) {
        double[][] lower = new double[symbols.size()][symbols.size()];
        for (Correlation pair : correlations) {
            int one = symbols.indexOf(pair.first());
            int other = symbols.indexOf(pair.second());
            if (one >= 0 && other >= 0) {
                lower[Math.max(one, other)][Math.min(one, other)] = pair.value();
            }
        }
        for (int i = 0; i < lower.length; i++) {
            lower[i][i] = 1;
            for (int j = 0; j <= i; j++) {
                double rest = lower[i][j];
                for (int k = 0; k < j; k++) {
                    rest -= lower[i][k] * lower[j][k];
                }
                if (j == i ? rest < -1e-9 : lower[j][j] == 0 && Math.abs(rest) > 1e-6) {
                    return null;
                }
                if (j == i) {
                    lower[i][i] = rest > NIL ? Math.sqrt(rest) : 0;
                } else {
                    lower[i][j] = lower[j][j] == 0 ? 0 : rest / lower[j][j];
                }
            }
        }
        return lower;
    }
}
