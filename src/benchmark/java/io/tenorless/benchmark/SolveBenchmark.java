package io.tenorless.benchmark;

import com.opengamma.strata.pricer.impl.option.BlackFormulaRepository;
import io.tenorless.measure.Valuation;
import io.tenorless.model.Market;
import io.tenorless.model.Position;
import io.tenorless.model.PositionType;
import io.tenorless.model.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Solves of the standard book, and Strata's linear prices for it. Each is sampled, and the report takes the median. */
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(
        value = 1,
        jvmArgs = {"-Xmx1g", "-Xms1g", "-XX:+UseG1GC"})
public class SolveBenchmark {
    /** The positions, as objects for us and as plain arrays for Strata. */
    @State(Scope.Benchmark)
    public static class Book {
        @Param("100000")
        public int size;

        List<Position> positions;
        double[] strikes;
        double[] years;
        double[] quantities;
        boolean[] calls;

        @Setup
        public void generate() {
            positions = StandardBook.positions(size);
            strikes = positions.stream().mapToDouble(Position::strike).toArray();
            years = positions.stream()
                    .mapToDouble(position -> Times.years(Times.micros(position.maturity()) - StandardBook.TIME))
                    .toArray();
            quantities = positions.stream().mapToDouble(Position::quantity).toArray();
            calls = new boolean[size];
            for (int i = 0; i < size; i++) {
                calls[i] = positions.get(i).type() != PositionType.PUT;
            }
        }
    }

    /** Ten times the positions. */
    @State(Scope.Benchmark)
    public static class LargeBook {
        List<Position> positions;

        @Setup
        public void generate(Book book) {
            positions = StandardBook.positions(10 * book.size);
        }
    }

    /** A solved book, and trades for it. */
    @State(Scope.Benchmark)
    public static class Solved {
        final List<Position> trades = StandardBook.trades(20_000);
        Valuation valuation;
        int next;

        @Setup(Level.Iteration)
        public void solve(Book book) {
            valuation = loaded(StandardBook.market(), book.positions);
            risk(valuation);
        }

        Position nextTrade() {
            return trades.get(next++ % trades.size());
        }
    }

    @Benchmark
    public double strata(Book book) {
        double sum = 0;
        for (int i = 0; i < book.size; i++) {
            sum += book.quantities[i]
                    * BlackFormulaRepository.price(
                            StandardBook.LEVEL, book.strikes[i], book.years[i], 0.8, book.calls[i]);
        }
        return sum;
    }

    /** From a list of positions and an unsolved model. */
    @Benchmark
    public double fromScratch(Book book) {
        return risk(loaded(StandardBook.market(), book.positions));
    }

    @Benchmark
    public double withLimits(Book book) {
        return risk(loaded(StandardBook.limitedMarket(), book.positions));
    }

    @Benchmark
    public double tenTimesThePositions(LargeBook book) {
        return risk(loaded(StandardBook.market(), book.positions));
    }

    /** The ten are all kept, as a monitor keeps them. */
    @Benchmark
    public List<Valuation> tenMarkets(Book book) {
        List<Valuation> markets = new ArrayList<>();
        for (int market = 0; market < 10; market++) {
            markets.add(loaded(StandardBook.market(), book.positions));
            risk(markets.get(market));
        }
        return markets;
    }

    /** Also from scratch. */
    @Benchmark
    public Valuation.Allocation allocation(Book book) {
        return loaded(StandardBook.market(), book.positions).positions(StandardBook.TIME, StandardBook.levels());
    }

    @Benchmark
    public double trade(Solved book) {
        book.valuation.put(book.nextTrade());
        return risk(book.valuation);
    }

    @Benchmark
    public double whatIf(Solved book) {
        return book.valuation.riskChange(List.of(book.nextTrade()), StandardBook.TIME, StandardBook.levels());
    }

    private static Valuation loaded(Market market, List<Position> positions) {
        Valuation valuation = Valuation.of(market);
        positions.forEach(valuation::put);
        return valuation;
    }

    private static double risk(Valuation valuation) {
        return valuation.book(StandardBook.TIME, StandardBook.levels()).risk();
    }
}
