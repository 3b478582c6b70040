package io.tenorless.engine;

/** Decides at which beats costly work is done, from counts that are part of the state. */
final class Schedule {
    /** The longest that trades wait while others keep arriving. */
    static final int MAX_WAIT = 100;

    /** A pause this long ends a burst of trades. */
    static final int BURST_END = 10;

    /** After a pause this long in all events, slow work is done whatever it costs. */
    static final int IDLE = 20;

    /** The most beats that a pass takes when idle. Two of them after {@link #IDLE} fit in the beats that a host sends. */
    static final int IDLE_PASS = 8;

    private static final int MAX_PASS_SPACING = 6_000;

    private int sinceEvent = MAX_PASS_SPACING;
    private int sinceTrade = MAX_PASS_SPACING;
    private int sinceSolve = MAX_PASS_SPACING;
    private int sincePass = MAX_PASS_SPACING;

    void restore(Decoder head) {
        sinceEvent = head.count();
        sinceTrade = head.count();
        sinceSolve = head.count();
        sincePass = head.count();
    }

    void write(Encoder head) {
        head.count(sinceEvent).count(sinceTrade).count(sinceSolve).count(sincePass);
    }

    void beat() {
        sinceEvent = next(sinceEvent);
        sinceTrade = next(sinceTrade);
        sinceSolve = next(sinceSolve);
        sincePass = next(sincePass);
    }

    void eventArrived() {
        sinceEvent = 0;
    }

    void tradeArrived() {
        sinceTrade = 0;
    }

    void solved() {
        sinceSolve = 0;
    }

    void passStarted() {
        sincePass = 0;
    }

    boolean isIdle() {
        return sinceEvent >= IDLE;
    }

    /**
     * Solves are spaced by a beat for each 10,000 positions, which bounds their share of the time, and by one for each 20
     * waiting trades, so that a bulk load runs on to the longest wait while a trickle does not.
     */
    boolean isSolveDue(int open, int waiting) {
        int spacing = Math.min(BURST_END, open / 10_000) + waiting / 20;
        return sinceSolve >= Math.min(MAX_WAIT, spacing) || sinceTrade >= BURST_END;
    }

    /** Passes are spaced by a beat for each 250 positions, so that they publish at most 2,500 records a second. */
    boolean isPassDue(int open, Settings settings) {
        return isIdle() || sincePass >= Math.min(MAX_PASS_SPACING, (long) settings.slowBeats() + open / 250);
    }

    private static int next(int beats) {
        return Math.min(beats + 1, MAX_PASS_SPACING);
    }
}
