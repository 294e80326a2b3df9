/** Reads users' delimited text files, and writes CSV. */
@NullMarked
package io.pims.lab.table;

import org.jspecify.annotations.NullMarked;
