/**
 * Solves a risk equation on two states, or on one with several assets, by splitting each step between two axes. An
 * {@link io.tenorless.plane.Equation} on a {@link io.tenorless.plane.Frame} states it, and a
 * {@link io.tenorless.plane.PlaneSpace} solves it.
 */
@NullMarked
package io.tenorless.plane;

import org.jspecify.annotations.NullMarked;
