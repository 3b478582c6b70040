/**
 * Solves a risk equation backwards through every maturity on a trinomial lattice, and sweeps its worst case forwards.
 * A {@link io.tenorless.solver.Driver} states the equation, and a {@link io.tenorless.solver.LineSpace} solves it.
 */
@NullMarked
package io.tenorless.solver;

import org.jspecify.annotations.NullMarked;
