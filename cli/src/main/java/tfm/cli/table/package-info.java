/** The one reader of tables: text in any dialect, and the arrays of NumPy and MATLAB. It knows nothing of their meaning. */
@NullMarked
package tfm.cli.table;

import org.jspecify.annotations.NullMarked;
