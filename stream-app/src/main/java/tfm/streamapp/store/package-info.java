/** The versioned key-value layer under every state store. */
@NullMarked
package tfm.streamapp.store;

import org.jspecify.annotations.NullMarked;
