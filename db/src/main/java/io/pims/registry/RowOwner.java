package io.pims.registry;

/**
 * The server and run that a row belongs to.
 *
 * @param run the server's logical clock when it started, which tells one start from another
 */
record RowOwner(String identity, long run) {}
