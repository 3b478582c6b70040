package io.tenorless.measure;

import java.util.Arrays;
import java.util.List;

/** The two figures of each desk that most limits watch, in arrays, because every tick reads them. */
public final class DeskTotals {
    private final List<String> names;
    final double[] values;
    final double[] allocations;

    DeskTotals(List<String> names) {
        this.names = names;
        values = new double[names.size()];
        allocations = new double[names.size()];
    }

    public static DeskTotals of(List<DeskFigures> desks) {
        DeskTotals totals = new DeskTotals(desks.stream().map(DeskFigures::desk).toList());
        Arrays.setAll(totals.values, desk -> desks.get(desk).value());
        Arrays.setAll(totals.allocations, desk -> desks.get(desk).allocation());
        return totals;
    }

    /** In order. */
    public List<String> names() {
        return names;
    }

    public double value(int desk) {
        return values[desk];
    }

    public double allocation(int desk) {
        return allocations[desk];
    }
}
