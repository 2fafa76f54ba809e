/** A backtest as tables, and as one HTML page that needs no other file. */
@NullMarked
package tfm.cli.report;

import org.jspecify.annotations.NullMarked;
