package org.nomarl.agents;

/** A hyperparameter with the value in force and a line of help. */
public record Setting(String name, Object value, String help) {}
