/** Decodes and checks what producers send, in any encoding. */
@NullMarked
package tfm.wire.input;

import org.jspecify.annotations.NullMarked;
