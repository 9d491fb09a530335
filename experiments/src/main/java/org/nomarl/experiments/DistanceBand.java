package org.nomarl.experiments;

/**
 * A policy's score in the episodes that place one user in one band of distance or mean SNR.
 *
 * @param user the user's index, from 0
 * @param ofDistance whether the band's ends are metres; they are mean SNRs in dB for a fixed user with shadowing
 * @param share the share of the episodes that place the user in this band
 */
public record DistanceBand(int user, boolean ofDistance, double from, double to, double share, Evaluation evaluation) {}
