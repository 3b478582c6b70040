package io.tenorless.measure;

import static java.util.Objects.requireNonNull;

import io.tenorless.model.Market;
import io.tenorless.model.Position;
import io.tenorless.model.PositionType;
import io.tenorless.model.Times;
import io.tenorless.solver.Schedule;
import io.tenorless.solver.Term;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The open positions of one market, and the schedules of the whole book and of each desk, brought up to date lazily. */
final class Ledger implements Valuation.Snapshot {
    private final Market market;
    private final Map<String, Entry> entries;
    private final Part whole;
    private final TreeMap<String, Part> desks = new TreeMap<>();
    private final Map<String, Part> desksByName = new HashMap<>();
    private final Schedule blank;

    /** By owner number. Number 0 is no position's. */
    private @Nullable Position[] positions = new Position[16];

    private Deque<Integer> freeOwners = new ArrayDeque<>();
    private int owners = 1;
    private long cashFlowsRead;
    private Object revision = new Object();
    private @Nullable List<Entry> byId;
    private @Nullable List<Part> deskParts;

    /** A position, with the number that its terms carry. */
    record Entry(Position position, int owner) {}

    /** With a horizon, every schedule ends there in a payment of nothing, which belongs to owner 0. */
    Ledger(Market market, OptionalLong horizon) {
        this.market = market;
        entries = new HashMap<>();
        blank = horizon.isEmpty()
                ? Schedule.EMPTY
                : Schedule.EMPTY.with(
                        Map.of(horizon.getAsLong(), List.of(new Term(0, Term.Side.EVERYWHERE, 0, 0, 0))),
                        new BitSet(),
                        market.factors().get(0));
        whole = new Part();
    }

    /** A copy that shares the payments, so that a solver of either sees what the other has left unchanged. */
    Ledger(Ledger source) {
        market = source.market;
        entries = new HashMap<>(source.entries);
        blank = source.blank;
        positions = source.positions.clone();
        freeOwners = new ArrayDeque<>(source.freeOwners);
        owners = source.owners;
        cashFlowsRead = source.cashFlowsRead;
        whole = new Part(source.whole);
        source.desks.forEach((name, part) -> desks.put(name, new Part(part)));
        desksByName.putAll(desks);
    }

    void put(Position position) {
        Entry entry = new Entry(position, freeOwners.isEmpty() ? owners : freeOwners.element());
        Entry replaced = entries.put(position.id(), entry);
        if (replaced != null && replaced.position.equals(position)) {
            entries.put(position.id(), replaced);
            return;
        }
        if (freeOwners.poll() == null && ++owners > positions.length) {
            positions = Arrays.copyOf(positions, owners + owners / 2);
        }
        positions[entry.owner] = position;
        Part desk = desksByName.get(position.desk());
        if (desk == null) {
            desk = new Part();
            desksByName.put(position.desk(), desk);
            desks.put(position.desk(), desk);
        }
        whole.add(entry);
        desk.add(entry);
        if (replaced != null) {
            drop(replaced);
        }
        revise();
    }

    void remove(String id) {
        Entry entry = entries.remove(id);
        if (entry != null) {
            drop(entry);
            revise();
        }
    }

    boolean holds(String id) {
        return entries.containsKey(id);
    }

    /** Another object whenever the book is another. */
    Object revision() {
        return revision;
    }

    Part whole() {
        return whole;
    }

    SortedMap<String, Part> desks() {
        return desks;
    }

    /** In the order of {@link #desks}. */
    List<Part> deskParts() {
        if (deskParts == null) {
            deskParts = List.copyOf(desks.values());
        }
        return deskParts;
    }

    List<Entry> entriesById() {
        if (byId == null) {
            byId = entries.values().stream()
                    .sorted(Comparator.comparing(entry -> entry.position.id()))
                    .toList();
        }
        return byId;
    }

    /** One more than the highest owner number. */
    int owners() {
        return owners;
    }

    long cashFlowsRead() {
        return cashFlowsRead;
    }

    /** The whole book's schedule with some more cash flows. The book stays as it is. */
    Schedule wholeWith(List<Position> more) {
        Map<Long, List<Term>> added = new HashMap<>();
        more.forEach(position -> addTerms(position, 0, added));
        return whole.schedule().with(added, new BitSet(), market.factors().get(0));
    }

    private void revise() {
        revision = new Object();
        byId = null;
        deskParts = null;
    }

    private void drop(Entry entry) {
        String name = entry.position.desk();
        Part desk = requireNonNull(desksByName.get(name));
        whole.remove(entry);
        desk.remove(entry);
        if (desk.size == 0) {
            desks.remove(name);
            desksByName.remove(name);
        }
        positions[entry.owner] = null;
        freeOwners.push(entry.owner);
    }

    private void addTerms(Position position, int owner, Map<Long, List<Term>> byDate) {
        for (Instant date : position.paymentDates()) {
            long time = Times.micros(date);
            Term.of(
                    position,
                    -position.quantity() / market.discounting().growth(time),
                    owner,
                    termsOn(time, byDate)::add);
            cashFlowsRead++;
        }
    }

    private static List<Term> termsOn(long time, Map<Long, List<Term>> byDate) {
        return byDate.computeIfAbsent(time, date -> new ArrayList<>());
    }

    /** The whole book, or one desk's share of it. */
    final class Part {
        private final Holdings holdings;

        // The owners whose terms have yet to join the schedule, and those whose terms have yet to leave it.
        private final BitSet joining = new BitSet(0);
        private final BitSet leaving = new BitSet(0);

        private Map<Long, List<Term>> changedDates = new HashMap<>();
        private Schedule schedule = blank;
        private int size;

        private Part() {
            holdings = new Holdings(market);
        }

        private Part(Part source) {
            holdings = new Holdings(source.holdings);
            joining.or(source.joining);
            leaving.or(source.leaving);
            source.changedDates.keySet().forEach(date -> termsOn(date, changedDates));
            schedule = source.schedule;
            size = source.size;
        }

        Holdings holdings() {
            return holdings;
        }

        /** Losses are in the epoch's money. */
        Schedule schedule() {
            if (joining.isEmpty() && changedDates.isEmpty()) {
                return schedule;
            }
            for (int owner = joining.nextSetBit(0); owner >= 0; owner = joining.nextSetBit(owner + 1)) {
                addTerms(requireNonNull(positions[owner]), owner, changedDates);
            }
            schedule = schedule.with(changedDates, leaving, market.factors().get(0));
            joining.clear();
            leaving.clear();
            changedDates = new HashMap<>();
            return schedule;
        }

        private void add(Entry entry) {
            size++;
            if (entry.position.type() == PositionType.SPOT) {
                holdings.add(entry.position);
            } else {
                joining.set(entry.owner);
            }
        }

        private void remove(Entry entry) {
            size--;
            if (entry.position.type() == PositionType.SPOT) {
                holdings.remove(entry.position);
            } else if (joining.get(entry.owner)) {
                joining.clear(entry.owner);
            } else {
                leaving.set(entry.owner);
                entry.position.paymentDates().forEach(date -> termsOn(Times.micros(date), changedDates));
            }
        }
    }
}
