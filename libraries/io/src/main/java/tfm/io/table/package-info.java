/** The one reader of tables: text in any dialect, and the arrays of NumPy and MATLAB. It knows nothing of their meaning. */
@NullMarked
package tfm.io.table;

import org.jspecify.annotations.NullMarked;
