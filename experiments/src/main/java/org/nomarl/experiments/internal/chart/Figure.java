package org.nomarl.experiments.internal.chart;

import org.nomarl.experiments.internal.Table;

/**
 * A drawn chart with its numbers.
 *
 * @param id its files' name, without the ending
 */
public record Figure(String id, String title, String caption, Drawing drawing, Table numbers) {}
