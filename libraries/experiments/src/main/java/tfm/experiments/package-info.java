/** The paper's experiments, with their tables and pictures. */
@NullMarked
package tfm.experiments;

import org.jspecify.annotations.NullMarked;
