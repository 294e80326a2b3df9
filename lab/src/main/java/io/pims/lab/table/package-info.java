/** Reads users' delimited text, JSON and XML as tables, and writes CSV. */
@NullMarked
package io.pims.lab.table;

import org.jspecify.annotations.NullMarked;
