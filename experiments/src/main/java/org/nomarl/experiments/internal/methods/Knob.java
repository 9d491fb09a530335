package org.nomarl.experiments.internal.methods;

/** The values that are tried for one setting of a rule, and the place of the first. One that is not {@code drawn} is only moved from there. */
record Knob(boolean drawn, int first, double... values) {
    Knob(int first, double... values) {
        this(true, first, values);
    }
}
