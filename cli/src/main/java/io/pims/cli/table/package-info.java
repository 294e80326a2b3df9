/** The one place that reads users' delimited text files and writes CSV. */
@NullMarked
package io.pims.cli.table;

import org.jspecify.annotations.NullMarked;
