package io.tenorless.solver;

import java.util.List;

/** A {@link Portfolio} that reads one factor. */
record Book(Schedule whole, List<Schedule> parts) {
    static Book of(Portfolio portfolio) {
        return new Book(
                portfolio.whole().only(),
                portfolio.parts().stream().map(Flows::only).toList());
    }
}
