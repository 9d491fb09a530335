package org.nomarl.agents;

/** A hyperparameter with its current value and a line of help. */
public record Setting(String name, Object value, String help) {}
