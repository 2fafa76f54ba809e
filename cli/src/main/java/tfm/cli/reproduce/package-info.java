/** The paper's experiments and ablations, with tables and pictures. */
@NullMarked
package tfm.cli.reproduce;

import org.jspecify.annotations.NullMarked;
