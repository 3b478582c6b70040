package io.tenorless.solver;

/**
 * A small box of time and state, over which a surface is smooth and is solved once.
 *
 * @param start in the space's own units of time
 * @param column which interval of the first axis, counted from the long-run level
 * @param row the same on the second axis, or zero
 * @param nextPayment the date of the first payment still to come, in microseconds
 */
public record Tile(int stage, long start, long column, long row, long nextPayment) {}
