/** The stage that answers requests for samples, with its queue. */
@NullMarked
package tfm.streamapp.generate;

import org.jspecify.annotations.NullMarked;
