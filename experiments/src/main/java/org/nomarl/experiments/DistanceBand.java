package org.nomarl.experiments;

/**
 * A policy's score in the episodes that place one user in one band.
 *
 * @param user from 0
 * @param ofDistance whether the band's ends are metres; they are mean SNRs in dB for a user whom only shadowing moves
 * @param share how often the user is placed there
 */
public record DistanceBand(int user, boolean ofDistance, double from, double to, double share, Evaluation evaluation) {}
