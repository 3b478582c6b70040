package io.tenorless.measure;

import io.tenorless.solver.Portfolio;
import java.util.List;
import java.util.Set;

/** One revision of a ledger, as the cash flows of the whole book and of each desk. */
final class Desks {
    final Ledger ledger;
    final List<String> names;

    /** Its parts follow the names. */
    final Portfolio book;

    Desks(Ledger ledger, List<String> names, Portfolio book) {
        this.ledger = ledger;
        this.names = names;
        this.book = book;
    }

    Desks within(Set<String> symbols) {
        return new Desks(
                ledger,
                names,
                new Portfolio(
                        book.whole().within(symbols),
                        book.parts().stream().map(part -> part.within(symbols)).toList()));
    }
}
