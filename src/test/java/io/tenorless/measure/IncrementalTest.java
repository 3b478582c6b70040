package io.tenorless.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tenorless.model.Position;
import io.tenorless.model.PositionType;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What ticks and trades cost, by counting work. */
class IncrementalTest {
    private final double[] levels = {20, 100};
    private final Valuation valuation = Valuation.of(Books.vix(2e-7, -0.72));

    IncrementalTest() {
        for (int week = 1; week <= 520; week++) {
            valuation.put(Books.option(
                    "p" + week,
                    "desk" + week % 2,
                    PositionType.CALL,
                    15 + week % 11,
                    Duration.ofDays(7L * week),
                    -1_000));
        }
    }

    @Test
    void nearbyTicksOnlyReadSurfaces() {
        valuation.desks(Books.TIME, levels);
        Work before = valuation.work();
        for (int tick = 1; tick <= 1_000; tick++) {
            double[] moved = {20 + 1e-5 * tick, 100};
            valuation.book(Books.TIME + 1_000L * tick, moved);
            valuation.desks(Books.TIME + 1_000L * tick, moved);
        }
        assertThat(valuation.work()).isEqualTo(before);
    }

    @Test
    void aDayLaterTouchesNoPositionAndLittleOfTheSurface() {
        valuation.book(Books.TIME, levels);
        Work fromScratch = valuation.work();
        valuation.book(Books.TIME + 86_400_000_000L, new double[] {23, 100});
        assertThat(valuation.work().cashFlows()).isEqualTo(fromScratch.cashFlows());
        assertThat(valuation.work().nodeSteps() - fromScratch.nodeSteps()).isLessThan(fromScratch.nodeSteps() / 5);
    }

    @Test
    void aTradeSolvesOnlyTheTimeBeforeItsMaturity() {
        valuation.book(Books.TIME, levels);
        long fromScratch = valuation.work().nodeSteps();
        assertThat(costOfTrade("near", 90)).isPositive().isLessThan(fromScratch / 4);
        assertThat(costOfTrade("middle", 5 * 365)).isBetween(fromScratch * 4 / 10, fromScratch * 7 / 10);
    }

    private long costOfTrade(String id, int days) {
        Work before = valuation.work();
        valuation.put(Books.option(id, "desk0", PositionType.PUT, 18, Duration.ofDays(days), -500));
        valuation.book(Books.TIME, levels);
        assertThat(valuation.work().cashFlows() - before.cashFlows()).isEqualTo(1);
        return valuation.work().nodeSteps() - before.nodeSteps();
    }

    @Test
    void aFurtherWhatIfSweepsOnlyItsOwnDatesAndAgreesWithBookingIt() {
        double before = valuation.book(Books.TIME, levels).risk();
        long fromScratch = valuation.work().nodeSteps();
        valuation.riskChange(
                List.of(Books.option("first", "desk0", PositionType.CALL, 25, Duration.ofDays(300), 100)),
                Books.TIME,
                levels);
        Position trade = Books.option("second", "desk0", PositionType.PUT, 18, Duration.ofDays(1_000), -200_000);
        long ready = valuation.work().nodeSteps();

        double change = valuation.riskChange(List.of(trade), Books.TIME, levels);

        assertThat(valuation.work().nodeSteps() - ready).isLessThan(fromScratch / 20);
        assertThat(valuation.book(Books.TIME, levels).risk()).isEqualTo(before);
        valuation.put(trade);
        assertThat(change).isCloseTo(valuation.book(Books.TIME, levels).risk() - before, within(1e-4 * change));
    }

    @Test
    void deskTotalsAreThoseOfTheDesks() {
        DeskTotals quick = valuation.deskTotals(Books.TIME, levels);
        assertThat(quick).usingRecursiveComparison().isEqualTo(DeskTotals.of(valuation.desks(Books.TIME, levels)));
    }
}
