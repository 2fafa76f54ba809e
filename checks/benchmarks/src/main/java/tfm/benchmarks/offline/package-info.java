/** Work on files, beside SciPy and PyTorch. */
@NullMarked
package tfm.benchmarks.offline;

import org.jspecify.annotations.NullMarked;
