package org.nomarl.env.channel.internal;

import java.util.Arrays;
import java.util.function.DoubleFunction;

/**
 * The expectation of a vector function of the SNR, by adaptive Simpson quadrature. It needs only the SNR's CDF, so it
 * suits any fading law, and it refines around the function's jumps.
 *
 *
 * @param tolerance the error allowed in each piece
 * @param sums where the mean is added
 */
record Quadrature(SnrLaw law, DoubleFunction<double[]> function, double tolerance, double[] sums) {
    private record Point(double snr, double below, double[] values) {}

    /** Integrates, halving a piece at most {@code deepest} times, and returns an estimate of the error. */
    double over(double[] edges, int deepest) {
        double error = 0;
        Point from = new Point(edges[0], 0, function.apply(edges[0]));
        for (int edge = 1; edge < edges.length && from.below() < 1; edge++) {
            // Pieces of negligible probability are merged.
            if (edge + 1 == edges.length || law.below(edges[edge + 1]) - from.below() > tolerance) {
                Point to = at(edges[edge]);
                error += refine(from, between(from, to), to, deepest);
                from = to;
            }
        }
        return error + 1 - from.below();
    }

    private Point at(double snr) {
        return new Point(snr, law.below(snr), function.apply(snr));
    }

    private Point between(Point from, Point to) {
        return at((from.snr() + to.snr()) / 2);
    }

    private double refine(Point from, Point middle, Point to, int depth) {
        Point left = between(from, middle);
        Point right = between(middle, to);
        double[] fine = new double[sums.length];
        double error = 0;
        for (int at = 0; at < sums.length; at++) {
            fine[at] = simpson(from, left, middle, at) + simpson(middle, right, to, at);
            error = Math.max(error, Math.abs(fine[at] - simpson(from, middle, to, at)));
        }
        if (error > tolerance && depth > 0) {
            return refine(from, left, middle, depth - 1) + refine(middle, right, to, depth - 1);
        }
        Arrays.setAll(sums, at -> sums[at] + fine[at]);
        return error;
    }

    /** Richardson's extrapolation from the trapezoids over the whole piece and over its halves. */
    private static double simpson(Point from, Point middle, Point to, int at) {
        return (4 * (trapezoid(from, middle, at) + trapezoid(middle, to, at)) - trapezoid(from, to, at)) / 3;
    }

    private static double trapezoid(Point from, Point to, int at) {
        return (from.values()[at] + to.values()[at]) / 2 * (to.below() - from.below());
    }
}
