/** A defined stream: its settings together with its domain and basis. */
@NullMarked
package tfm.core.stream;

import org.jspecify.annotations.NullMarked;
