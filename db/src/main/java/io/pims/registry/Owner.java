package io.pims.registry;

/**
 * Whom a row belongs to.
 *
 * @param run the server's logical clock when it started, which tells one start from another
 */
record Owner(String identity, long run) {}
