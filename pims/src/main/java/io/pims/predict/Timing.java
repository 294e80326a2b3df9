package io.pims.predict;

/**
 * The periods of prediction, in seconds.
 *
 * @param tick the time between engine steps
 * @param ta the time between an object's APUMs on the admin channel
 * @param ft how far ahead a predicted area of influence (PAI) reaches
 */
public record Timing(double tick, double ta, double ft) {}
