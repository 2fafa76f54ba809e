/** The files that hold a stream's domain and its fitted models. */
@NullMarked
package tfm.core.model;

import org.jspecify.annotations.NullMarked;
