package org.nomarl.env.log;

/**
 * One row of a log.
 *
 * @param episode the episode's number, from 1
 * @param slot the slot within the episode, from 1
 * @param acks bit {@code u} is set when user {@code u} acknowledged
 */
public record LoggedSlot(long episode, int slot, int action, long acks) {}
